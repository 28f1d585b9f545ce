using ChoquetML.Core.Distances;
using ChoquetML.Core.Formats;
using ChoquetML.Core.Neighbors;
using ChoquetML.Core.Votes;

namespace ChoquetML.Core.Models;

/// <summary>A model whose k nearest rows vote: the training rows, their space, the distance and the votes.</summary>
internal sealed class KnnModel(TrainingRows training, FeatureSpace space, PointIndex index, VoteRule votes, FitReport report)
    : IFittedModel
{
    private const int MostShortlists = 4;

    public ModelKind Kind => ModelKind.Knn;

    public TrainingRows Training { get; } = training;

    public FitReport Report => report;

    public int NumberOfNeighbors => votes.Neighbors;

    public TieRule Ties => votes.Ties;

    public IModelDistance Distance { get; } = new KnnDistance(space, index.Metric, index.Shortlists);

    public IRowSearch TrainingSearch => Index;

    public FeatureSpace Space { get; } = space;

    public PointIndex Index { get; } = index;

    public VoteRule Votes => votes;

    public Electorate Electorate { get; } = new(index.RowsOfPoint, training.Outcomes);

    /// <summary>Restores a model. Nothing is fitted again: only the search tree is rebuilt.</summary>
    public static KnnModel Read(ModelReader reader, TrainingRows training)
    {
        var space = FeatureSpace.Read(reader, training.Categorical);
        var metric = MetricFormat.Read(reader, space.Rule);
        Shortlist ReadShortlist() =>
            new(MetricFormat.Read(reader, space.Rule), reader.Int("shortlist size"), reader.Int("shortlist size", 1));
        var shortlists = reader.List("shortlists", MostShortlists, ReadShortlist);
        var votes = training.Outcomes.Task.ReadVoteRule(reader, training.Outcomes.Count);
        var index = new PointIndex(space.Project(training.Values), metric, shortlists);
        return new KnnModel(training, space, index, votes, FitReport.Read(reader));
    }

    public IPredictor CreatePredictor() => new KnnPredictor(this);

    public void Write(ModelWriter writer)
    {
        Space.Write(writer);
        MetricFormat.Write(writer, Index.Metric);
        writer.List(Index.Shortlists, shortlist =>
        {
            MetricFormat.Write(writer, shortlist.Metric);
            writer.Int(shortlist.Spare);
            writer.Int(shortlist.PerNeighbor);
        });
        votes.Write(writer);
        report.Write(writer);
    }
}

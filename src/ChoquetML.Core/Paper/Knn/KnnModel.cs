using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Search;
using ChoquetML.Core.Paper.Serialization;

namespace ChoquetML.Core.Paper.Knn;

/// <summary>A model whose k nearest rows vote: the training rows, their space, the distance and the votes.</summary>
internal sealed class KnnModel(TrainingRows training, FeatureSpace space, PointIndex index, VoteRule votes, FitReport report)
    : IFittedModel
{
    private const int MostShortlists = 4;

    // In nanoseconds.
    private const double CostOfQuery = 2000;
    private const double CostOfScannedValue = 0.2;
    private const double CostOfRankedValue = 30;
    private const double SlowestWithoutStandIn = 3e5;

    // The tree leaves about this many points to scan, times the square of the features.
    private const double ScannedPoints = 200;
    private const int ChainsOfQuery = 30;

    private KnnModel? _standIn;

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

    public PooledVoters PooledVoters { get; } = new(index.RowsOfPoint, training.Outcomes);

    public VoteStability Stability { get; } = new(index.RowsOfPoint, training.Outcomes, votes);

    /// <summary>The k that was asked for, which more rows may allow later.</summary>
    public int WantedNeighbors { get; init; } = votes.Neighbors;

    /// <summary>
    /// For each training row its place among the rows of an on-demand measure, or −1. Empty while the rows are those of the fit.
    /// </summary>
    public int[] PlacesInMeasure { get; init; } = [];

    public QueryCosts Costs
    {
        get
        {
            double features = Index.Points.Columns;
            double scanned = Math.Min(Index.Points.Rows, ScannedPoints * features * features);
            double ranked = Index.Shortlists is [var first, ..] ? first.SizeFor(votes.Neighbors) : 2 * votes.Neighbors;
            double ofMeasure =
                OnDemand is not { } measure ? 0
                : Index.Shortlists.Length == 0 ? DependencyPlan.ExactQueryCost(measure.Dependency, votes.Neighbors)
                : ChainsOfQuery * measure.ChainCost;
            double cost = CostOfQuery + (features * ((scanned * CostOfScannedValue) + (ranked * CostOfRankedValue))) + ofMeasure;
            return new QueryCosts(cost, cost);
        }
    }

    public bool FavorsRareClasses => Votes.ClassFactors.Distinct().Count() > 1;

    public TimeColumn[] TestedTimes =>
        field ??= Array.FindAll(Training.Times, time => RollingOrigin.AllOf(Training.Values, time).Length > 0);

    public IFittedModel StandIn =>
        OnDemand is { } measure && Costs.Prediction > SlowestWithoutStandIn
            ? LazyInitializer.EnsureInitialized(ref _standIn, () => CompactModel(measure))
            : this;

    /// <summary>The measure, if it is evaluated from rows as searches need it.</summary>
    public OnDemandMeasure? OnDemand => Index.Metric.Measures.Parts is [{ Measure: OnDemandMeasure measure }] ? measure : null;

    /// <summary>Restores a model. Nothing is fitted again: only the search tree is rebuilt.</summary>
    public static KnnModel Read(ModelReader reader, TrainingRows training)
    {
        var space = FeatureSpace.Read(reader, training.Categorical);
        var metric = MetricFormat.Read(reader, space.Rule);
        Shortlist ReadShortlist() =>
            new(MetricFormat.Read(reader, space.Rule), reader.Int("shortlist size"), reader.Int("shortlist size", 1))
            {
                Margins = reader.Version == 1 ? [] : reader.Array("shortlist margin", null, 0, ModelReader.Largest),
                TiesAreRare = reader.Version > 1 && reader.Flag("shortlist margin"),
            };
        var shortlists = reader.List("shortlists", MostShortlists, ReadShortlist);
        ModelReader.Require(shortlists.SkipLast(1).All(shortlist => !shortlist.HasMargins), "shortlist margin");
        var votes = VoteRule.Read(reader, training.Count, training.Outcomes.Task is Classification task ? task.ClassCount : 0);
        var index = new PointIndex(space.Project(training.Values), metric, shortlists);
        bool isFormat1 = reader.Version == 1;
        var model = new KnnModel(training, space, index, votes, FitReport.Read(reader))
        {
            WantedNeighbors = isFormat1 ? votes.Neighbors : reader.Int("number of neighbours", votes.Neighbors),
            PlacesInMeasure = isFormat1 ? [] : reader.Array("rows of the measure", null, -1, int.MaxValue),
        };
        int places = model.PlacesInMeasure.Length;
        ModelReader.Require(places == 0 || places == index.RowCount, "rows of the measure");
        return model;
    }

    /// <summary>The earlier rows vote under the measure of the whole fit, so nothing is fitted again.</summary>
    public Backtest BacktestOf(TimeColumn time)
    {
        var backtest = Backtest.Of(time, RollingOrigin.AllOf(Training.Values, time), Training.Outcomes);
        var predictor = StandIn.CreatePredictor();
        foreach (var (place, (row, last)) in backtest.Rows.Zip(backtest.Origins).Index())
        {
            predictor.TryPredictLeftOut(row, other => Training.Values[other, time.Column] <= last, backtest.Scores[place]);
            if (backtest.Probabilities.Columns > 0)
            {
                predictor.Probabilities(backtest.Probabilities[place]);
            }
        }

        return backtest;
    }

    /// <summary>This model with groups, which change what is left out together and no prediction.</summary>
    public KnnModel WithGroups(int[] groups) =>
        new(Training with { Outcomes = Training.Outcomes with { Groups = groups } }, Space, Index, votes, report)
        {
            WantedNeighbors = WantedNeighbors,
            PlacesInMeasure = PlacesInMeasure,
        };

    public bool CanLeaveOut(int row) => true;

    public double[] EffectsOf(ReadOnlySpan<float> row, int column) => [];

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
            writer.Array<double>(shortlist.Margins);
            writer.Flag(shortlist.TiesAreRare);
        });
        votes.Write(writer);
        report.Write(writer);
        writer.Int(WantedNeighbors);
        writer.Array<int>(PlacesInMeasure);
    }

    private KnnModel CompactModel(OnDemandMeasure measure)
    {
        double alpha = Index.Metric.Measures.Parts[0].Alpha;
        var metric = Index.Shortlists is [.., var last]
            ? last.Metric
            : Index.Metric.With(MeasurePart.Normalized(CompactMeasure.Fit(measure, seed: 0, new Execution()), alpha));
        var compact = new PointIndex(Space.Project(Training.Values), metric, [.. Index.Shortlists.SkipLast(1)]);
        return new KnnModel(Training, Space, compact, votes, report);
    }
}

/// <summary>The distance of a <see cref="KnnModel"/>, with the shortlists that its searches go through.</summary>
internal sealed class KnnDistance(FeatureSpace space, Metric metric, Shortlist[] shortlists) : IModelDistance
{
    public MonotoneMeasure Measure => metric.Measures.Fitted;

    public double[] PointOf(ReadOnlySpan<float> row) => space.Project(row);

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => metric.Distance(x, y);

    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound) => metric.Similarity(x, y, bound);

    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => metric.Contributions(x, y);

    public IRowSearch Index(RowMatrix<double> points) => new PointIndex(points, metric, shortlists);
}

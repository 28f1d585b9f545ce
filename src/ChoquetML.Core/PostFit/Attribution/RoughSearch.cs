using ChoquetML.Core.Common.Distances;
using ChoquetML.Core.Common.Measures;
using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Neighbors;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// Where rows fill many dimensions, an exact search under a table measure is slow. Ranking them by a weighted Manhattan distance
/// first is several times quicker, and mostly finds the same neighbours.
/// </summary>
internal static class RoughSearch
{
    private const int FewestFeatures = 7;
    private const int Spare = 10;
    private const int PerNeighbor = 2;
    private const int TrialRows = 400;
    private const double LeastShareAlike = 0.8;

    /// <summary>The model with that search, if it has such a measure and a trial shows it to score alike; else the model itself.</summary>
    public static IFittedModel For(IFittedModel model, Players players, Execution execution)
    {
        if (
            model is not KnnModel { Index: { Shortlists: [], Metric: var metric } } knn
            || metric.Measures.Reduced is not TableMeasure { FeatureCount: >= FewestFeatures } table
        )
        {
            return model;
        }

        var weights = new AdditiveMeasure([.. ShapleyIndices.FromTable(table.Tabulate()).Select(value => Math.Max(0, value))]);
        var shortlist = new Shortlist(metric.With(new MeasurePart(weights, Weight: 1, Alpha: 0)), Spare, PerNeighbor);
        var index = new PointIndex(knn.Space.Project(knn.Training.Values), metric, [shortlist]);
        var rough = new KnnModel(knn.Training, knn.Space, index, knn.Votes, knn.Report);
        var (rows, scores) = HybridRows.Draw(model, players, TrialRows, execution);
        var roughScores = Background.ScoresOf(rough, rows, execution);
        int alike = Enumerable.Range(0, rows.Rows).Count(row => scores[row].SequenceEqual(roughScores[row]));
        return alike >= LeastShareAlike * rows.Rows ? rough : model;
    }
}

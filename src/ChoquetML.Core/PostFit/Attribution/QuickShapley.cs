using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// The values of <see cref="ShapleySampling"/>, quickly enough for every row of a file. A <see cref="Surrogate"/> is the control
/// variate: it gives most of each value, and only what it misses is sampled from the model. Thread-safe.
/// </summary>
/// <remarks>
/// It needs only predictions, so it covers every part of every model. Auto's effects and kernel have closed forms, but those are not
/// the Shapley values of the score that its blend makes of them.
/// </remarks>
internal sealed class QuickShapley
{
    private readonly IFittedModel _quick;
    private readonly Players _players;
    private readonly double[] _baseScores;
    private readonly Lazy<Surrogate>[] _surrogates;

    public QuickShapley(IFittedModel model, Execution execution)
    {
        _players = new Players(model.Training, execution);
        _quick = ApproximateSearch.For(model.StandIn, _players, execution);
        _baseScores = Background.BaseScores(model, execution);
        var starts = model.Training.Values.TakeRows(Background.RowsOf(model.StandIn));
        var background = new ScoredRows(starts, Background.ScoresOf(_quick, starts, execution));
        var sample = HybridRows.Draw(_quick, _players, HybridRows.CountFor(_quick), execution);
        Surrogate SurrogateOf(int slot) => new(sample, background, slot, _players, model.Training);
        _surrogates = [.. _baseScores.Select((_, slot) => new Lazy<Surrogate>(() => SurrogateOf(slot)))];
    }

    /// <summary>One Shapley value for each column. They sum to the score less the base.</summary>
    /// <param name="slot">The place of the score.</param>
    /// <param name="score">The model's score there.</param>
    public double[] Of(float[] query, int slot, double score)
    {
        // The Shapley values of two classes are opposite, so one surrogate serves both.
        var surrogate = _surrogates[_surrogates.Length == 2 ? 1 : slot].Value;
        double sign = surrogate.Slot == slot ? 1 : -1;
        var estimates = new ShapleyRace(_quick, surrogate, query).Run();
        var raced = Array.ConvertAll(estimates, own => own with { Value = sign * own.Value });
        return Array.ConvertAll(_players.Share(ShapleySampling.SummingTo(score - _baseScores[slot], raced)), own => own.Value);
    }
}

/// <summary>
/// Where rows fill many dimensions, an exact search under a table measure is slow. Ranking them by a weighted Manhattan distance
/// first is several times quicker, and mostly finds the same neighbours.
/// </summary>
internal static class ApproximateSearch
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

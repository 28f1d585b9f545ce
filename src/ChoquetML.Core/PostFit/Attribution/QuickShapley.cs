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
    private readonly double _costOfPrediction;
    private readonly Players _players;
    private readonly double[] _baseScores;
    private readonly int[] _backgroundRows;
    private readonly Lazy<ScoreTrees>[] _trees;
    private readonly Lazy<Surrogate>[] _surrogates;

    /// <param name="saved">What <see cref="Write"/> wrote; null to work it out.</param>
    public QuickShapley(IFittedModel model, Execution execution, ModelReader? saved = null)
    {
        var training = model.Training;
        _players = new Players(training, execution);
        _quick = model.StandIn;
        _costOfPrediction = _quick.Costs.Prediction;
        int scores = training.Outcomes.ClassCount;
        _baseScores = saved?.Array("base scores", scores, -ModelReader.Largest, ModelReader.Largest)
            ?? Background.BaseScores(model, execution);
        _backgroundRows = saved?.Array("background", null, 0, training.Count - 1) ?? Background.RowsOf(_quick);
        ModelReader.Require(_backgroundRows.Length is > 0 and <= Background.MostRows, "background");
        var starts = training.Values.TakeRows(_backgroundRows);

        // The Shapley values of two classes are opposite, so one surrogate serves both.
        int[] slots = scores == 2 ? [1] : Sorting.Identity(scores);
        _trees = saved is null
            ? FitTrees(starts, slots, execution)
            : Array.ConvertAll(slots, _ => new Lazy<ScoreTrees>(ScoreTrees.Read(saved, _players.Count, starts.Rows)));
        _surrogates = [.. slots.Zip(_trees, (slot, own) => new Lazy<Surrogate>(() => new(own.Value, starts, slot, _players)))];
    }

    /// <summary>Fits the trees that no query has needed yet, on these threads.</summary>
    public void Write(ModelWriter writer, Execution execution)
    {
        execution.For(_trees.Length, place => _ = _trees[place].Value);
        writer.Array<double>(_baseScores);
        writer.Array<int>(_backgroundRows);
        Array.ForEach(_trees, trees => trees.Value.Write(writer));
    }

    /// <summary>One Shapley value for each column. They sum to the score less the base.</summary>
    /// <param name="slot">The place of the score.</param>
    /// <param name="score">The model's score there.</param>
    public double[] Of(float[] query, int slot, double score)
    {
        var surrogate = _surrogates[Math.Min(slot, _surrogates.Length - 1)].Value;
        double sign = surrogate.Slot == slot ? 1 : -1;
        var estimates = new ShapleyRace(_quick, surrogate, query).Run(_costOfPrediction);
        var raced = Array.ConvertAll(estimates, own => own with { Value = sign * own.Value });
        return Array.ConvertAll(_players.Share(ShapleySampling.SummingTo(score - _baseScores[slot], raced)), own => own.Value);
    }

    private Lazy<ScoreTrees>[] FitTrees(RowMatrix<float> starts, int[] slots, Execution execution)
    {
        var scores = Background.ScoresOf(_quick, starts, execution);
        var sample = HybridRows.Draw(_quick, _players, HybridRows.CountFor(_quick), execution);
        ScoreTrees Fit(int slot) =>
            ScoreTrees.Fit(sample, scores.Column(slot), slot, _players.FirstColumns(), _quick.Training.Categorical);
        return Array.ConvertAll(slots, slot => new Lazy<ScoreTrees>(() => Fit(slot)));
    }
}

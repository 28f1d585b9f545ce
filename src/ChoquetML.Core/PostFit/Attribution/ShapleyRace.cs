namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// A race (Maron and Moore, 1993) for one query's Shapley values, each the surrogate's plus a sampled correction. Walks go on only
/// while several players may have the largest value, and only those are measured.
/// </summary>
internal sealed class ShapleyRace(IFittedModel model, Surrogate surrogate, float[] query)
{
    // In nanoseconds.
    private const double Budget = 4e6;

    private const int WalksOfRound = 4;

    // A player leaves the race when it is this many standard errors behind.
    private const double Margin = 1.2;

    // The surrogate is trusted as far as this many walks, unless the walks contradict it by several standard errors.
    private const double PriorWalks = 24;
    private const double GarroteThreshold = 5;

    // Before any walk, a player's steps are expected to miss by this many times its share of what the surrogate misses of a score.
    private const double ExpectedNoise = 4;

    private readonly PermutationWalker _walker = new(model, surrogate.Slot, surrogate.Players, query);
    private readonly byte[] _leaves = surrogate.LeavesOf(query);
    private readonly double[] _steps = new double[surrogate.Players.Count];
    private readonly double[] _surrogateSteps = new double[surrogate.Players.Count];
    private readonly Moments[] _residuals = new Moments[surrogate.Players.Count];
    private readonly bool[] _isRunning = new bool[surrogate.Players.Count];

    // The trees know a text only as a category, so of a new one they know nothing.
    private readonly bool[] _isText = Array.ConvertAll(surrogate.Columns, column => model.Training.VectorsOf(column) is not null);
    private int _walks;

    /// <param name="costOfPrediction">In nanoseconds.</param>
    public Estimate[] Run(double costOfPrediction)
    {
        double[] ofSurrogate = surrogate.ExactShapleyValues(_leaves);
        double missed = _walker.QueryScore - surrogate.BaseScore - ofSurrogate.Sum();
        double noise = ExpectedNoise * (surrogate.MeanSquaredMiss + (missed * missed)) / _steps.Length;
        if (_isText.Contains(true))
        {
            _isText.CopyTo(_isRunning, 0);
            Walk(2 * WalksOfRound);
        }

        while (true)
        {
            var attributions = Corrected(ofSurrogate, missed, noise);
            Eliminate(attributions);
            bool isSpent = _walker.Predictions * costOfPrediction >= Budget || _walks == surrogate.Starts.Rows;
            if (isSpent || _isRunning.AsSpan().Count(true) < 2)
            {
                return attributions;
            }

            Walk(WalksOfRound);
        }
    }

    /// <summary>Keeps the players that are not clearly behind in the race.</summary>
    private void Eliminate(Estimate[] attributions)
    {
        var leader = attributions.MaxBy(attribution => Math.Abs(attribution.Value));
        for (int player = 0; player < attributions.Length; player++)
        {
            var (value, error) = attributions[player];
            _isRunning[player] = Math.Abs(leader.Value) - Math.Abs(value) < Margin * double.Hypot(leader.StandardError, error);
        }
    }

    private void Walk(int walks)
    {
        for (int end = Math.Min(_walks + walks, surrogate.Starts.Rows); _walks < end; _walks++)
        {
            int start = surrogate.StartOrder[_walks];
            int[] order = ShapleySampling.OrderOf(start, surrogate.Players);
            surrogate.WriteMarginals(start, order, _leaves, _surrogateSteps);
            _walker.WriteMarginals(surrogate.Starts[start], surrogate.StartScores[start], order, _isRunning, _steps);
            for (int player = 0; player < _steps.Length; player++)
            {
                if (_isRunning[player])
                {
                    _residuals[player] = _residuals[player].With(_steps[player] - _surrogateSteps[player]);
                }
            }
        }
    }

    /// <summary>What the surrogate misses in total is known. The part that no walk accounts for goes to the large, uncertain values.</summary>
    private Estimate[] Corrected(double[] ofSurrogate, double missed, double noise)
    {
        Estimate[] corrections = [.. _residuals.Select((residuals, player) => Shrunk(residuals, _isText[player], noise))];
        Estimate[] values = [.. corrections.Zip(ofSurrogate, (each, value) => each with { Value = value + each.Value })];
        static double WeightOf(Estimate each) => each.StandardError * Math.Abs(each.Value);
        double rest = (missed - corrections.Sum(each => each.Value)) / Math.Max(double.Epsilon, values.Sum(WeightOf));
        return Array.ConvertAll(values, each =>
            WeightOf(each) > 0 ? each with { Value = each.Value + (rest * WeightOf(each)) } : each
        );
    }

    private static Estimate Shrunk(Moments residuals, bool isText, double noise)
    {
        double walks = residuals.Count + (isText ? 0 : PriorWalks);
        var (mean, error) = residuals.Count > 0 ? residuals.Mean : default;

        // The garrote (Breiman, 1995) keeps the part of a mean that is beyond chance.
        double beyondChance = Math.Abs(mean) > GarroteThreshold * error ? 1 - Math.Pow(GarroteThreshold * error / mean, 2) : 0;

        // A few walks often miss the rare large steps, so the expected noise counts as a round of its own.
        double meanSquare = (residuals.Squares + (WalksOfRound * noise)) / (residuals.Count + WalksOfRound);
        return new Estimate(Math.Max(beyondChance, residuals.Count / walks) * mean, Math.Sqrt(meanSquare / walks));
    }
}

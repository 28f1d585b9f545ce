namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// A race (Maron and Moore, 1993) for one query's Shapley values, each the surrogate's plus a sampled correction. After a first
/// round, walks go on only while several players may have the largest value, and only those are measured.
/// </summary>
internal sealed class ShapleyRace(IFittedModel model, Surrogate surrogate, float[] query)
{
    // In nanoseconds.
    private const double FirstRoundBudget = 8e5;
    private const double Budget = 5e6;
    private const double CostOfTreeWalk = 20;

    private const int WalksOfRound = 4;
    private const int MostFirstWalks = 64;
    private const int WalksOfSurrogateRound = 128;

    // A player leaves the race when it is this many standard errors behind.
    private const double Margin = 1.2;

    // The surrogate is trusted as far as this many walks, unless the walks contradict it by several standard errors.
    private const double PriorWalks = 16;
    private const double GarroteThreshold = 5;

    private readonly PermutationWalker _walker = new(model, surrogate.Slot, surrogate.Players, query);
    private readonly byte[] _leaves = surrogate.LeavesOf(query);
    private readonly int[] _columns = surrogate.Players.FirstColumns();
    private readonly double[] _steps = new double[surrogate.Players.Count];
    private readonly double[] _surrogateSteps = new double[surrogate.Players.Count];
    private readonly Moments[] _ofSurrogate = new Moments[surrogate.Players.Count];
    private readonly Moments[] _residuals = new Moments[surrogate.Players.Count];
    private readonly bool[] _isRunning = [.. Enumerable.Repeat(true, surrogate.Players.Count)];
    private readonly double _costOfPrediction = model.Costs.Prediction;
    private int _surrogateWalks;
    private int _modelWalks;

    private double Spent =>
        (_walker.Predictions * _costOfPrediction) + ((_surrogateWalks + _modelWalks) * _leaves.Length * CostOfTreeWalk);

    public Estimate[] Run()
    {
        Estimate[] ofSurrogate = surrogate.IsLogistic
            ? SurrogateRound()
            : Array.ConvertAll(surrogate.ExactShapleyValues(_leaves), attribution => new Estimate(attribution, 0));
        ModelRound(QueryCosts.Afford(FirstRoundBudget, 2 * _steps.Length * _costOfPrediction, WalksOfRound, MostFirstWalks));
        double total = _walker.QueryScore - surrogate.StartScores.Average();
        while (true)
        {
            var corrections = Corrections(total - ofSurrogate.Sum(attribution => attribution.Value));
            Estimate[] attributions = [.. ofSurrogate.Zip(corrections, Sum)];
            int leader = Eliminate(attributions);
            if (Spent >= Budget || _modelWalks == surrogate.Starts.Rows || _isRunning.AsSpan().Count(true) < 2)
            {
                return attributions;
            }

            if (ofSurrogate[leader].StandardError > corrections[leader].StandardError && _surrogateWalks < surrogate.Starts.Rows)
            {
                ofSurrogate = SurrogateRound();
            }
            else
            {
                ModelRound(WalksOfRound);
            }
        }
    }

    private static Estimate Sum(Estimate x, Estimate y) => new(x.Value + y.Value, double.Hypot(x.StandardError, y.StandardError));

    /// <summary>Keeps the players that are not clearly behind in the race, and gives the leader.</summary>
    private int Eliminate(Estimate[] attributions)
    {
        int place = Enumerable.Range(0, attributions.Length).MaxBy(player => Math.Abs(attributions[player].Value));
        var leader = attributions[place];
        for (int player = 0; player < attributions.Length; player++)
        {
            var (value, error) = attributions[player];
            _isRunning[player] = Math.Abs(leader.Value) - Math.Abs(value) < Margin * double.Hypot(leader.StandardError, error);
        }

        return place;
    }

    private Estimate[] SurrogateRound()
    {
        int end = Math.Min(_surrogateWalks + WalksOfSurrogateRound, surrogate.Starts.Rows);
        for (; _surrogateWalks < end; _surrogateWalks++)
        {
            WalkSurrogate(_surrogateWalks);
            for (int player = 0; player < _steps.Length; player++)
            {
                _ofSurrogate[player] = _ofSurrogate[player].With(_surrogateSteps[player]);
            }
        }

        return Array.ConvertAll(_ofSurrogate, steps => steps.Mean);
    }

    private void ModelRound(int walks)
    {
        for (int end = Math.Min(_modelWalks + walks, surrogate.Starts.Rows); _modelWalks < end; _modelWalks++)
        {
            var (start, order) = WalkSurrogate(_modelWalks);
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

    /// <summary>Takes a walk under the surrogate, and gives its route.</summary>
    private (int Start, int[] Order) WalkSurrogate(int walk)
    {
        int start = surrogate.StartOrder[walk];
        int[] order = ShapleySampling.OrderOf(start, surrogate.Players);
        surrogate.WriteMarginals(start, order, _leaves, _surrogateSteps);
        return (start, order);
    }

    /// <summary>What the surrogate misses of each value. The total is known, and the rest of it goes to the least certain players.</summary>
    private Estimate[] Corrections(double total)
    {
        Estimate[] corrections = [.. _residuals.Select(Shrunk)];
        double rest = total - corrections.Sum(each => each.Value);
        double errors = corrections.Sum(each => each.StandardError);

        // A few walks often miss the rare large steps, so in the race no player counts as quieter than the mean.
        double noise = _residuals.Average(each => each.MeanSquare);
        Estimate Corrected(Estimate each, Moments residuals) =>
            new(
                each.Value + (errors > 0 ? rest * each.StandardError / errors : 0),
                Math.Max(each.StandardError, Math.Sqrt(noise / (residuals.Count + PriorWalks)))
            );
        return [.. corrections.Zip(_residuals, Corrected)];
    }

    private Estimate Shrunk(Moments residuals, int player)
    {
        // The trees know a text only as a category, so of a new one they know nothing.
        double prior = model.Training.VectorsOf(_columns[player]) is null ? PriorWalks : 0;
        var (mean, error) = residuals.Mean;

        // The garrote (Breiman, 1995) keeps the part of a mean that is beyond chance.
        double beyondChance = Math.Abs(mean) > GarroteThreshold * error ? 1 - Math.Pow(GarroteThreshold * error / mean, 2) : 0;
        double share = Math.Max(beyondChance, residuals.Count / (residuals.Count + prior));
        return new Estimate(share * mean, Math.Sqrt(residuals.MeanSquare / (residuals.Count + prior)));
    }
}

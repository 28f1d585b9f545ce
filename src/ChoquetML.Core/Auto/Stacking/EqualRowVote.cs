namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// Additive smoothing of the labels of the training rows that equal a query, towards the blend's answer. Tuning leaves equal rows
/// out together, so the learners are weighed for new rows; in a table of few, often repeated combinations, queries are not new.
/// </summary>
internal sealed class EqualRowVote
{
    private readonly Dictionary<double[], int> _rows = new(
        EqualityComparer<double[]>.Create((x, y) => x.AsSpan().SequenceEqual(y), HashOf)
    );
    private readonly double[] _totals;
    private readonly double[][] _truth;

    /// <param name="levels">For each feature, the level of each distinct row.</param>
    /// <param name="totals">The example weight of each distinct row.</param>
    /// <param name="truth">For each place of an answer, its mean in each distinct row.</param>
    /// <param name="priorWeight">The other learners together count as this many equal rows.</param>
    public EqualRowVote(double[][] levels, double[] totals, double[][] truth, double priorWeight)
    {
        _totals = totals;
        _truth = truth;
        PriorWeight = priorWeight;
        for (int row = 0; row < totals.Length; row++)
        {
            _rows.TryAdd(Array.ConvertAll(levels, column => column[row]), row);
        }
    }

    public double PriorWeight { get; }

    /// <summary>All that <see cref="Predict"/> can give.</summary>
    public IEnumerable<(double[] Levels, double Share, double[] Answer)> Rows =>
        _rows.Select(row => (row.Key, ShareOf(row.Value), Array.ConvertAll(_truth, place => place[row.Value])));

    /// <summary>The share that the rows equal to a query have, and their answer if there are any.</summary>
    public double Predict(double[] levels, Span<double> answer)
    {
        if (!_rows.TryGetValue(levels, out int row))
        {
            return 0;
        }

        for (int place = 0; place < answer.Length; place++)
        {
            answer[place] = _truth[place][row];
        }

        return ShareOf(row);
    }

    private static int HashOf(double[] levels)
    {
        var hash = default(HashCode);
        foreach (double level in levels)
        {
            hash.Add(level);
        }

        return hash.ToHashCode();
    }

    private double ShareOf(int row) => _totals[row] / (_totals[row] + PriorWeight);
}

/// <summary>Finds how far equal rows can be trusted, by predicting each repeated row from its equals.</summary>
internal static class EqualRowTuner
{
    // A few repeats that happen to agree prove nothing.
    private const int FewestTrials = 20;
    private const int MostTrials = 50_000;
    private const double LeastEvidence = 5;

    private static readonly double[] Candidates = [0.5, 1, 2, 4, 8, 16, 32, 64];

    /// <summary>How many equal rows the other learners are worth; null if equal rows add nothing to them.</summary>
    /// <param name="rows">The distinct rows that were left out.</param>
    /// <param name="blended">For each of those, the blended answer of learners that had not seen it.</param>
    public static double? Tune(DistinctRows distinct, Response response, int[] rows, RowMatrix<double> blended)
    {
        var (members, outcomes) = (distinct.Members, distinct.Training.Outcomes);
        var trials = Enumerable
            .Range(0, rows.Length)
            .Where(place => members.Size(rows[place]) > 1)
            .SelectMany(place => TrialsOf([.. members[rows[place]]], outcomes, response, [.. blended[place]]))
            .Take(MostTrials)
            .ToArray();
        if (trials.Length < FewestTrials)
        {
            return null;
        }

        double LossWith(double priorWeight) =>
            trials.Sum(trial =>
                trial.Weight
                * response.Loss(trial.Value, (trial.EqualSum + (priorWeight * trial.Blended)) / (trial.EqualWeight + priorWeight))
            );
        double best = Candidates.MinBy(LossWith);
        double without = trials.Sum(trial => trial.Weight * response.Loss(trial.Value, trial.Blended));
        return response.Evidence(LossWith(best), without, trials.Length) > LeastEvidence ? best : null;
    }

    /// <summary>A row is tried against its equals in other groups.</summary>
    private static IEnumerable<HeldOutRepeat> TrialsOf(int[] members, Outcomes outcomes, Response response, double[] blended)
    {
        var all = Sum(members, outcomes, response);
        foreach (var group in members.GroupBy(row => outcomes.Groups?[row] ?? row).Where(group => group.Count() < members.Length))
        {
            var own = Sum(group, outcomes, response);
            foreach (int row in group)
            {
                var (place, value) = response.TruthOf(outcomes.Values[row]);
                yield return new HeldOutRepeat(
                    outcomes.Weights[row],
                    value,
                    blended[place],
                    all.Truth[place] - own.Truth[place],
                    Math.Max(0, all.Weight - own.Weight)
                );
            }
        }
    }

    /// <summary>The weighted sum of some rows' truths, and of their weights.</summary>
    public static (double[] Truth, double Weight) Sum(IEnumerable<int> rows, Outcomes outcomes, Response response)
    {
        double[] truth = new double[response.Width];
        foreach (int row in rows)
        {
            var (place, value) = response.TruthOf(outcomes.Values[row]);
            truth[place] += outcomes.Weights[row] * value;
        }

        return (truth, rows.Sum(row => outcomes.Weights[row]));
    }

    private readonly record struct HeldOutRepeat(
        double Weight,
        double Value,
        double Blended,
        double EqualSum,
        double EqualWeight
    );
}

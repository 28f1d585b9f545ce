namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>How well a score puts positive rows above negative ones.</summary>
internal sealed class Ranking
{
    /// <summary>The area of an answer that is the same for every row, so that every pair ties.</summary>
    public const double AreaOfChance = 0.5;

    private readonly List<(float Score, bool IsPositive)> _rows = [];

    public void Add(float score, bool isPositive) => _rows.Add((score, isPositive));

    /// <summary>
    /// The corners of the ROC curve from (0, 0) to (1, 1), or none if one side has no rows. Rows of equal score make one step.
    /// </summary>
    public List<RocPoint> Curve()
    {
        double positives = _rows.Count(row => row.IsPositive);
        double negatives = _rows.Count - positives;
        if (positives == 0 || negatives == 0)
        {
            return [];
        }

        _rows.Sort((first, second) => second.Score.CompareTo(first.Score));
        List<RocPoint> curve = [new(0, 0)];
        int found = 0;
        for (int taken = 1; taken <= _rows.Count; taken++)
        {
            var last = _rows[taken - 1];
            found += last.IsPositive ? 1 : 0;
            if (taken == _rows.Count || _rows[taken].Score != last.Score)
            {
                curve.Add(new RocPoint((taken - found) / negatives, found / positives));
            }
        }

        return curve;
    }

    /// <summary>
    /// The area under the curve: the share of pairs in which the positive row scores higher, a tie counting half. NaN without pairs.
    /// </summary>
    public double Area()
    {
        var curve = Curve();
        return curve.Count == 0
            ? double.NaN
            : curve
                .Zip(curve.Skip(1))
                .Sum(step =>
                    (step.Second.FalsePositiveRate - step.First.FalsePositiveRate)
                    * (step.First.TruePositiveRate + step.Second.TruePositiveRate)
                    / 2
                );
    }
}

internal readonly record struct RocPoint(double FalsePositiveRate, double TruePositiveRate);

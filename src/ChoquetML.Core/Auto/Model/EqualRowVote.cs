namespace ChoquetML.Core.Auto.Model;

/// <summary>
/// Additive smoothing of the labels of the training rows that equal a query, towards the blend's answer. Tuning leaves equal rows out together, so the other opinions are
/// weighed for new rows; in a table of few, often repeated combinations, the queries are not new.
/// </summary>
internal sealed class EqualRowVote
{
    private readonly Dictionary<double[], int> _rows = new(new LevelComparer());
    private readonly double[] _totals;
    private readonly double[][] _truth;

    /// <param name="levels">For each feature, the level of each distinct row.</param>
    /// <param name="totals">The example weight of each distinct row.</param>
    /// <param name="truth">For each place of an answer, its mean in each distinct row.</param>
    /// <param name="others">The other opinions together count as this many equal rows.</param>
    public EqualRowVote(double[][] levels, double[] totals, double[][] truth, double others)
    {
        _totals = totals;
        _truth = truth;
        Others = others;
        for (int row = 0; row < totals.Length; row++)
        {
            _rows.TryAdd(Array.ConvertAll(levels, column => column[row]), row);
        }
    }

    public double Others { get; }

    /// <summary>All that <see cref="Ask"/> can give.</summary>
    public IEnumerable<(double[] Levels, double Share, double[] Answer)> Rows =>
        _rows.Select(row => (row.Key, ShareOf(row.Value), Array.ConvertAll(_truth, place => place[row.Value])));

    /// <summary>The share that the rows equal to a query have, and their answer if there are any.</summary>
    public double Ask(double[] levels, Span<double> answer)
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

    private double ShareOf(int row) => _totals[row] / (_totals[row] + Others);

    private sealed class LevelComparer : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] levels)
        {
            var hash = default(HashCode);
            foreach (double level in levels)
            {
                hash.Add(level);
            }

            return hash.ToHashCode();
        }
    }
}

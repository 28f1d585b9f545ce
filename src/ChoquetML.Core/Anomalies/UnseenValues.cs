namespace ChoquetML.Core.Anomalies;

/// <summary>
/// The Good-Turing surprisal of a new category, or of another value in a constant column, which a distance would hardly notice.
/// </summary>
/// <remarks>
/// The chance of a new value is the share of rows whose value occurs once (Good, 1953), so a new name surprises less than a new
/// country. Numeric columns are pooled, since a wide, sparse table always has some that are constant by chance.
/// </remarks>
internal sealed class UnseenValues
{
    // For each feature, how often each value occurs; null for numbers that vary freely.
    private readonly Dictionary<float, int>?[] _counts;
    private readonly double[] _surprisals;
    private readonly bool[] _categorical;

    /// <param name="rows">The rows that count.</param>
    public UnseenValues(RowMatrix<float> rows, bool[] categorical)
    {
        _categorical = categorical;
        _counts = [.. categorical.Select((isCategory, feature) => CountsOf(rows.Column(feature), isCategory))];
        var numbers = Enumerable.Range(0, rows.Columns).Where(feature => !categorical[feature] && _counts[feature] is not null);
        double SurprisalOfAny(int[] features)
        {
            int alone = Enumerable
                .Range(0, rows.Rows)
                .Count(row => features.Any(feature => IsUnseen(feature, rows[row, feature], isStored: true)));
            return Math.Log((rows.Rows + 1.0) / (alone + 1));
        }

        double ofNumbers = SurprisalOfAny([.. numbers]);
        _surprisals = [.. categorical.Select((isCategory, feature) => isCategory ? SurprisalOfAny([feature]) : ofNumbers)];
    }

    /// <param name="isStored">Whether that row is one of the model's, to be judged without itself.</param>
    public double Surprisal(int feature, float value, bool isStored) =>
        IsUnseen(feature, value, isStored) ? _surprisals[feature] : 0;

    /// <summary>The largest surprisal of a row's values.</summary>
    public double Surprisal(ReadOnlySpan<float> row, bool isStored)
    {
        double largest = 0;
        for (int feature = 0; feature < row.Length; feature++)
        {
            largest = Math.Max(largest, Surprisal(feature, row[feature], isStored));
        }

        return largest;
    }

    private static Dictionary<float, int>? CountsOf(float[] values, bool isCategory)
    {
        var counts = new Dictionary<float, int>();
        foreach (float value in values.Where(value => !float.IsNaN(value)))
        {
            counts[value] = counts.GetValueOrDefault(value) + 1;
            if (!isCategory && counts.Count > 2)
            {
                return null;
            }
        }

        return counts;
    }

    private bool IsUnseen(int feature, float value, bool isStored)
    {
        if (_counts[feature] is not { } counts || float.IsNaN(value))
        {
            return false;
        }

        int own = isStored ? 1 : 0;
        return counts.GetValueOrDefault(value) == own && (_categorical[feature] || counts.Count == own + 1);
    }
}

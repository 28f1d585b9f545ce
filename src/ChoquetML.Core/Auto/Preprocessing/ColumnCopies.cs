namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>How a copy's value becomes the value of the first column of its group: (value − From)·Factor + To.</summary>
internal readonly record struct Conversion(double From, double Factor, double To)
{
    public static Conversion None => new(0, 1, 0);

    public double Apply(double value) => ((value - From) * Factor) + To;
}

/// <summary>
/// Finds the columns that say the same: numbers that differ only in unit, sign or origin, and categories that differ only in
/// their codes.
/// </summary>
internal static class ColumnCopies
{
    // A few roundings of a float.
    public const double Rounding = 1e-6;

    // However coarse the floats are, a copy may not stray by more than this share of the range.
    private const double LargestStray = 1e-3;

    // The order of this many rows sorts most columns apart cheaply.
    private const int SignatureRows = 256;

    /// <summary>The groups of copies, without constant columns, and each number's conversion.</summary>
    public static (Grouping Groups, Conversion[] Conversions) Find(StoredRows training, Execution execution)
    {
        var (rows, categorical) = training;
        int[] groupOf = new int[rows.Columns];
        var conversions = new Conversion[rows.Columns];
        var firstsBySignature = new Dictionary<int, List<int>>();
        int count = 0;
        for (int column = 0; column < rows.Columns; column++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            float[] values = rows.Column(column);
            groupOf[column] = -1;
            conversions[column] = Conversion.None;
            if (Array.TrueForAll(values, value => value.Equals(values[0])))
            {
                continue;
            }

            int signature = Signature(values, categorical[column]);
            firstsBySignature.TryAdd(signature, []);
            foreach (int first in firstsBySignature[signature].Where(first => AreOfOneKind(training, first, column)))
            {
                if (Match(values, rows.Column(first), categorical[column]) is { } conversion)
                {
                    groupOf[column] = groupOf[first];
                    conversions[column] = conversion;
                    break;
                }
            }

            if (groupOf[column] < 0)
            {
                firstsBySignature[signature].Add(column);
                groupOf[column] = count;
                count++;
            }
        }

        return (new Grouping(groupOf, count), conversions);
    }

    /// <summary>Any two columns of texts that are all different would pass for the same category.</summary>
    private static bool AreOfOneKind(StoredRows training, int first, int second) =>
        (training.VectorsOf(first), training.VectorsOf(second)) switch
        {
            (null, null) => training.Categorical[first] == training.Categorical[second],
            ({ } own, { } other) => own.HasSameVectorsAs(other),
            _ => false,
        };

    /// <summary>A hash of how each value compares with the one before, which is the same for a column and its negative.</summary>
    private static int Signature(float[] values, bool isCategorical)
    {
        var hash = default(HashCode);
        int direction = 0;
        for (int row = 1, changes = 0; row < values.Length && changes < SignatureRows; row++)
        {
            int order = Math.Sign(values[row].CompareTo(values[row - 1]));
            if (order == 0)
            {
                continue;
            }

            bool isOrdered = !isCategorical && !float.IsNaN(values[row] - values[row - 1]);
            direction = direction == 0 && isOrdered ? order : direction;
            hash.Add(isOrdered ? row * order * direction : row);
            changes++;
        }

        return hash.ToHashCode();
    }

    private static Conversion? Match(float[] copy, float[] first, bool isCategorical)
    {
        if (!isCategorical)
        {
            return MatchNumbers(copy, first);
        }

        int pairs = copy.Zip(first).Distinct().Count();
        return pairs == copy.Distinct().Count() && pairs == first.Distinct().Count() ? Conversion.None : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Conversion? MatchNumbers(float[] copy, float[] first)
    {
        if (copy.AsSpan().SequenceEqual(first))
        {
            return Conversion.None;
        }

        var known = first.Where(value => !float.IsNaN(value));
        int low = Array.IndexOf(first, known.Min());
        int high = Array.IndexOf(first, known.Max());
        double range = (double)first[high] - first[low];
        var conversion = new Conversion(copy[low], range / ((double)copy[high] - copy[low]), first[low]);
        double size = Math.Max(Math.Abs(first[low]), Math.Abs(first[high]));
        double copySize = Math.Max(Math.Abs(copy[low]), Math.Abs(copy[high])) * Math.Abs(conversion.Factor);
        double tolerance = Math.Min(Rounding * (size + copySize), LargestStray * range);
        for (int row = 0; row < first.Length; row++)
        {
            bool bothMissing = float.IsNaN(copy[row]) && float.IsNaN(first[row]);
            if (!bothMissing && !(Math.Abs(conversion.Apply(copy[row]) - first[row]) <= tolerance))
            {
                return null;
            }
        }

        return Math.Abs(conversion.Factor) <= ModelReader.Largest ? conversion : null;
    }
}

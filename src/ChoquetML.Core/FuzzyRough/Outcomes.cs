namespace ChoquetML;

/// <summary>What is to be predicted for each training row, and how much the row counts.</summary>
/// <param name="Values">The class number, from 0, or the numeric target.</param>
/// <param name="ClassCount">The number of classes, present or not; 0 for a numeric target.</param>
/// <param name="Weights">Each row's positive weight.</param>
internal sealed record Outcomes(double[] Values, int ClassCount, double[] Weights)
{
    private const int TargetBins = 5;

    /// <summary>Each row's group, numbered from 0; null if the user named no groups. A group leaves tuning together.</summary>
    public int[]? Groups { get; init; }

    public bool IsRegression => ClassCount == 0;

    public int Count => Values.Length;

    public bool AreAllEqual => Values.All(value => value == Values[0]);

    public static Outcomes OfClasses(IReadOnlyList<int> classes, int rowCount)
    {
        ArgumentNullException.ThrowIfNull(classes);
        Check.Length(classes.Count, rowCount, nameof(classes));
        int[] distinct = [.. classes.Distinct().Order()];
        return Unweighted([.. classes.Select(value => (double)Array.BinarySearch(distinct, value))], distinct.Length);
    }

    public static Outcomes OfTargets(IReadOnlyList<double> targets, int rowCount)
    {
        ArgumentNullException.ThrowIfNull(targets);
        Check.Length(targets.Count, rowCount, nameof(targets));
        Check.Finite([.. targets], nameof(targets));
        return Unweighted([.. targets], 0);
    }

    public int ClassOf(int row) => IsRegression ? 0 : (int)Values[row];

    public double[] ClassWeights()
    {
        double[] totals = new double[Math.Max(1, ClassCount)];
        for (int row = 0; row < Count; row++)
        {
            totals[ClassOf(row)] += Weights[row];
        }

        return totals;
    }

    /// <summary>The same rows, weighted so that every class counts alike.</summary>
    public Outcomes Balanced()
    {
        double[] totals = ClassWeights();
        return this with { Weights = [.. Weights.Select((weight, row) => weight / totals[ClassOf(row)])] };
    }

    /// <summary>The classes, or for a numeric target its fifths by rank, for methods that are defined on classes only.</summary>
    public Outcomes AsClasses()
    {
        if (!IsRegression)
        {
            return this;
        }

        double[] sorted = [.. Values.Order()];
        double MiddleRank(double value) =>
            (Sorting.FirstWhere(Count, i => sorted[i] >= value) + Sorting.FirstWhere(Count, i => sorted[i] > value)) / 2.0;
        return new Outcomes([.. Values.Select(value => Math.Floor(MiddleRank(value) * TargetBins / Count))], TargetBins, Weights)
        {
            Groups = Groups,
        };
    }

    /// <summary>The targets mapped onto [0, 1]. They must not all be equal.</summary>
    public float[] ScaledTargets()
    {
        (double lowest, double highest) = (Values.Min(), Values.Max());
        return [.. Values.Select(value => (float)((value - lowest) / (highest - lowest)))];
    }

    /// <summary>
    /// About <paramref name="count"/> rows in ascending order, evenly spread over the outcomes and with both extremes.
    /// </summary>
    public int[] SampleRows(int count, int seed)
    {
        if (count >= Count)
        {
            return Sorting.Identity(Count);
        }

        int[] byOutcome = [.. Sorting.Shuffled(Count, new Random(seed)).OrderBy(row => Values[row])];
        return [.. Enumerable.Range(0, count).Select(i => byOutcome[(long)i * (Count - 1) / (count - 1)]).Order()];
    }

    public Outcomes TakeRows(IReadOnlyList<int> rows) =>
        new([.. rows.Select(row => Values[row])], ClassCount, [.. rows.Select(row => Weights[row])])
        {
            Groups = Groups is null ? null : [.. rows.Select(row => Groups[row])],
        };

    private static Outcomes Unweighted(double[] values, int classCount) => new(values, classCount, [.. values.Select(_ => 1.0)]);
}

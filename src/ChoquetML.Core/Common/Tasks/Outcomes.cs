namespace ChoquetML.Core.Common.Tasks;

/// <summary>What is to be predicted for each training row, and how much the row counts.</summary>
/// <param name="Values">The class number, from 0, or the numeric target.</param>
/// <param name="Weights">Each row's positive weight.</param>
internal sealed record Outcomes(double[] Values, LearningTask Task, double[] Weights)
{
    /// <summary>Each row's group, numbered from 0; null if the user named no groups. A group leaves tuning together.</summary>
    public int[]? Groups { get; init; }

    /// <inheritdoc cref="LearningTask.ClassCount"/>
    public int ClassCount => Task.ClassCount;

    public int Count => Values.Length;

    public bool AreAllEqual => Values.All(value => value == Values[0]);

    public static Outcomes OfClasses(IReadOnlyList<int> classes, int rowCount)
    {
        ArgumentNullException.ThrowIfNull(classes);
        Check.Length(classes.Count, rowCount, nameof(classes));
        int[] distinct = [.. classes.Distinct().Order()];
        double[] numbers = [.. classes.Select(value => (double)Array.BinarySearch(distinct, value))];
        return Unweighted(numbers, new Classification(distinct.Length));
    }

    public static Outcomes OfTargets(IReadOnlyList<double> targets, int rowCount)
    {
        ArgumentNullException.ThrowIfNull(targets);
        Check.Length(targets.Count, rowCount, nameof(targets));
        Check.Finite([.. targets], nameof(targets));
        return Unweighted([.. targets], new Regression());
    }

    public static Outcomes Unweighted(double[] values, LearningTask task) => new(values, task, [.. values.Select(_ => 1.0)]);

    public int ClassOf(int row) => Task.ClassOf(Values[row]);

    public double[] ClassWeights()
    {
        double[] totals = new double[ClassCount];
        for (int row = 0; row < Count; row++)
        {
            totals[ClassOf(row)] += Weights[row];
        }

        return totals;
    }

    /// <summary>With a mean of 1, a weight counts rows whatever unit it came in.</summary>
    public Outcomes WithMeanWeightOfOne()
    {
        double heaviest = Weights.Max();
        double mean = Weights.Average(weight => weight / heaviest);
        return this with { Weights = [.. Weights.Select(weight => Math.Max(VoteRule.LeastWeight, weight / heaviest / mean))] };
    }

    /// <summary>The same rows, weighted so that every class counts alike.</summary>
    public Outcomes Balanced()
    {
        double[] totals = ClassWeights();
        return this with { Weights = [.. Weights.Select((weight, row) => weight / totals[ClassOf(row)])] };
    }

    /// <inheritdoc cref="LearningTask.InClasses"/>
    public Outcomes AsClasses() => Task.InClasses(this);

    /// <inheritdoc cref="LearningTask.ScaledTargets"/>
    public float[] ScaledTargets() => Task.ScaledTargets(Values);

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
        new([.. rows.Select(row => Values[row])], Task, [.. rows.Select(row => Weights[row])])
        {
            Groups = Groups is null ? null : [.. rows.Select(row => Groups[row])],
        };
}

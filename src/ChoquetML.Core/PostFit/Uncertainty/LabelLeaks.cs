namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Finds target leakage: features that alone give the label away. Each row of a sample is predicted by the other row that is
/// nearest in one feature, much as in Chatterjee's rank correlation (2021), so a value that only one row has proves nothing.
/// </summary>
internal sealed class LabelLeaks
{
    private const int MostRows = 2000;
    private const int FewestRows = 200;
    private const int MostCells = 1_000_000;
    private const int Deciles = 10;

    // For two even classes this is an accuracy of 99%, and for a number an R² of about 0.998.
    private const double MostShareOfChanceError = 0.04;

    // With fewer errors to avoid, a feature could avoid them all by luck.
    private const double LeastChanceErrors = 12;

    private readonly bool _isRegression;

    // Each sampled row's class, or the rank of its number from 0 to 1.
    private readonly double[] _labels;

    // Each sampled row's mean error if another row, drawn at random, predicts it.
    private readonly double[] _chanceErrors;

    private LabelLeaks(Outcomes sample)
    {
        _isRegression = sample.Task is Regression;
        _labels = _isRegression ? Array.ConvertAll(sample.Values.Ranks(), rank => rank / sample.Count) : sample.Values;
        var rowsOfClass = Enumerable.Range(0, sample.Count).ToLookup(sample.ClassOf);
        double[] ranks = [.. _labels.Order()];
        var deciles = Enumerable.Range(0, Deciles).Select(decile => ranks[((2 * decile) + 1) * ranks.Length / (2 * Deciles)]);
        _chanceErrors = Array.ConvertAll(_labels, label =>
            _isRegression
                ? deciles.Average(other => Math.Abs(label - other))
                : 1 - (rowsOfClass[(int)label].Count() / (double)sample.Count)
        );
    }

    /// <summary>The features that leak. A table of one feature has none, since all that is known must then be in it.</summary>
    public static int[] Find(TrainingRows training, Execution execution)
    {
        int features = training.Values.Columns;
        if (features == 1)
        {
            return [];
        }

        int[] rows = Sample(training, Math.Clamp(MostCells / features, FewestRows, MostRows));
        var leaks = new LabelLeaks(training.Outcomes.TakeRows(rows));
        double chance = leaks._chanceErrors.Sum();
        bool Leaks(int feature)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            float[] values = Array.ConvertAll(rows, row => training.Values[row, feature]);
            return leaks.ErrorBy(values, training.Categorical[feature]) <= MostShareOfChanceError * chance;
        }

        return chance < LeastChanceErrors ? [] : [.. Enumerable.Range(0, features).Where(Leaks)];
    }

    /// <summary>Of some rows, the first of those that are equal in their values and their label.</summary>
    public static int[] WithoutCopies(TrainingRows training, int[] rows) =>
        Rows.Take(rows, training.Values.TakeRows(rows).GroupEqualRows(place => training.Outcomes.Values[rows[place]]).Firsts());

    /// <summary>In random order, with the classes as even as they can be, and with no row that has a copy or a group-mate.</summary>
    private static int[] Sample(TrainingRows training, int count)
    {
        var outcomes = training.Outcomes;
        int[] taken = new int[outcomes.ClassCount];
        int[] shuffled = Sorting.Shuffled(outcomes.Count, new Random(0));
        int quota = Math.Max(2, count / outcomes.ClassCount);
        var drawn = new List<int>();
        foreach (int row in outcomes.Groups is { } groups ? shuffled.DistinctBy(row => groups[row]) : shuffled)
        {
            if (taken[outcomes.ClassOf(row)] < quota)
            {
                taken[outcomes.ClassOf(row)]++;
                drawn.Add(row);
            }
        }

        int[] distinct = WithoutCopies(training, [.. drawn]);

        // A common class fills its quota first, which would leave the rare ones side by side.
        Sorting.Shuffle(distinct, new Random(0));
        return distinct;
    }

    private double ErrorOf(double label, double guess) =>
        _isRegression ? Math.Abs(label - guess)
        : label == guess ? 0
        : 1;

    /// <summary>The summed error of one feature's guesses. Being missing counts as a value, and as a category of its own.</summary>
    private double ErrorBy(float[] values, bool isCategorical)
    {
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(row => values[row])];
        double GapTo(int place, int other) =>
            other < 0 || other == order.Length ? double.PositiveInfinity
            : values[order[place]].Equals(values[order[other]]) ? 0
            : isCategorical || float.IsNaN(values[order[place]]) || float.IsNaN(values[order[other]]) ? double.PositiveInfinity
            : Math.Abs((double)values[order[place]] - values[order[other]]);

        double error = 0;
        for (int place = 0; place < order.Length; place++)
        {
            int nearest = GapTo(place, place - 1) <= GapTo(place, place + 1) ? place - 1 : place + 1;
            error += double.IsFinite(GapTo(place, nearest))
                ? ErrorOf(_labels[order[place]], _labels[order[nearest]])
                : _chanceErrors[order[place]];
        }

        return error;
    }
}

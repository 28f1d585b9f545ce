namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Finds target leakage into one class: a feature that marks most of its rows and hardly any other, as a date of cancellation
/// marks the customers who left. The mark is a single value, or any value but the one that all other rows have. A range of
/// numbers is no mark, since honest measurements part classes that way.
/// </summary>
internal static class ClassLeaks
{
    private const int MostCells = 2_000_000;
    private const int FewestSampled = 2000;
    private const int FewestMarked = 20;
    private const int FewestOthers = 50;
    private const double MostOthersMarked = 0.01;

    // A class of few rows among many classes is often told by one honest symptom.
    private const int MostClasses = 5;

    /// <summary>Each feature that leaks, with its class. A table of one feature has none.</summary>
    public static (int Feature, int Class)[] Find(TrainingRows training, Execution execution)
    {
        var (outcomes, features) = (training.Outcomes, training.Values.Columns);
        if (outcomes.Task is Regression || features == 1 || outcomes.ClassCount > MostClasses)
        {
            return [];
        }

        // Copies of a row, and rows of one group, would count as several proofs.
        int[] drawn = Rows.Draw(outcomes.Count, Math.Max(FewestSampled, MostCells / features), seed: 0);
        drawn = outcomes.Groups is { } groups ? [.. drawn.DistinctBy(row => groups[row])] : drawn;
        int[] rows = LabelLeaks.WithoutCopies(training, drawn);
        return
        [
            .. from label in Enumerable.Range(0, outcomes.ClassCount)
            let inside = Array.FindAll(rows, row => outcomes.ClassOf(row) == label)
            let outside = Array.FindAll(rows, row => outcomes.ClassOf(row) != label)
            where inside.Length >= FewestMarked && outside.Length >= FewestOthers
            from feature in Enumerable.Range(0, features)
            where Marks(ValuesOf(feature, inside), ValuesOf(feature, outside), training.Categorical[feature])
            select (feature, label),
        ];

        float[] ValuesOf(int feature, int[] some)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            return Array.ConvertAll(some, row => training.Values[row, feature]);
        }
    }

    private static bool Marks(float[] inside, float[] outside, bool isCategorical)
    {
        bool IsMark(int marked, int others) =>
            marked >= FewestMarked && 2 * marked > inside.Length && others <= MostOthersMarked * Math.Min(marked, outside.Length);
        float usual = MajorityOf(outside);
        float own = MajorityOf(inside);

        // That one kind of row is never of a rare class is no leak, so only the smaller side can have a value of its own.
        return IsMark(inside.Length - Count(inside, usual), outside.Length - Count(outside, usual))
            || (
                inside.Length <= outside.Length
                && IsMark(Count(inside, own), Count(outside, own))
                && (isCategorical || !IsRange(inside, own, outside))
            );
    }

    /// <summary>Whether the class's other numbers lie beyond those of other rows too, so that its own is only the mode of a measurement.</summary>
    private static bool IsRange(float[] inside, float own, float[] outside)
    {
        float[] rest = Array.FindAll(inside, value => !value.Equals(own));
        float[] known = Array.FindAll(outside, float.IsFinite);
        var (least, most) = (known.DefaultIfEmpty(float.NaN).Min(), known.DefaultIfEmpty(float.NaN).Max());
        return 2 * rest.Count(value => (own < least && value < least) || (own > most && value > most)) > rest.Length;
    }

    // Equals takes NaN for a value.
    private static int Count(float[] values, float wanted) => values.Count(wanted.Equals);

    /// <summary>The value of most rows, if there is one, by Boyer and Moore's vote.</summary>
    private static float MajorityOf(float[] values)
    {
        float candidate = 0;
        int lead = 0;
        foreach (float value in values)
        {
            candidate = lead == 0 ? value : candidate;
            lead += value.Equals(candidate) ? 1 : -1;
        }

        return candidate;
    }
}

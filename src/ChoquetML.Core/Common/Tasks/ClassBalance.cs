namespace ChoquetML.Core.Common.Tasks;

/// <summary>
/// Prior correction for balanced accuracy: the factor that raises each class's probability, where the class of most rows has 1.
/// </summary>
internal static class ClassBalance
{
    // The probabilities of a class with fewer rows are mostly noise, and its factor falls with this power of their share.
    private const double RowsOfFullFactor = 5;
    private const double Steepness = 3;

    /// <summary>The factors of class-balanced votes: one over the rows of each class, unless example weights do that already.</summary>
    public static double[] OfVotes(Outcomes outcomes) =>
        [
            .. Corrections(outcomes, FactorsOf(outcomes, _ => 1))
                .Zip(outcomes.ClassWeights(), (correction, weight) => weight > 0 ? correction / weight : 1),
        ];

    /// <summary>The factors, with a class of very few rows raised less.</summary>
    public static double[] Supported(Outcomes outcomes) => FactorsOf(outcomes, SupportOf);

    /// <summary>
    /// How much each class counts in a balanced loss: 1, or far less for a class of very few rows, which nothing can predict once
    /// one of them is left out.
    /// </summary>
    public static double[] WeightsInLoss(Outcomes outcomes) =>
        Array.ConvertAll(RowsOfClasses(outcomes), rows => SupportOf(rows) * SupportOf(rows));

    /// <summary>What turns one over each class's weight into its factor, up to a constant.</summary>
    public static double[] Corrections(Outcomes outcomes, double[] factors)
    {
        double[] weights = outcomes.ClassWeights();
        double heaviest = weights.Max();
        return [.. weights.Zip(factors, (weight, factor) => weight > 0 ? factor * weight / heaviest : 1)];
    }

    private static double SupportOf(double rows) => Math.Pow(Math.Min(1, rows / RowsOfFullFactor), Steepness);

    private static double[] RowsOfClasses(Outcomes outcomes) =>
        Outcomes.Unweighted(outcomes.Values, outcomes.Task).ClassWeights();

    /// <summary>
    /// Classes are balanced by their rows, so that weights keep their effect. What weights already add to a small class counts
    /// towards its factor, so that weights which balance the classes do not do so twice.
    /// </summary>
    private static double[] FactorsOf(Outcomes outcomes, Func<double, double> supportOf)
    {
        double[] weights = outcomes.ClassWeights();
        double[] rows = RowsOfClasses(outcomes);
        int largest = Array.IndexOf(rows, rows.Max());
        double FactorOf(int label)
        {
            double wanted = rows[largest] / rows[label] * supportOf(rows[label]) / supportOf(rows[largest]);
            double given = weights[label] / rows[label] / (weights[largest] / rows[largest]);
            return Math.Max(1, wanted / Math.Max(1, given));
        }

        return [.. rows.Select((count, label) => count > 0 ? FactorOf(label) : 1)];
    }
}

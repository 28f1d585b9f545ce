using ChoquetML.Core.Paper.Baselines;
using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML;

/// <summary>
/// The weights of the paper's weighted Manhattan baselines. Pass them to <see cref="MonotoneMeasure.Additive"/> to get the
/// distance.
/// </summary>
public static class FeatureWeights
{
    /// <summary>CHI: the χ² statistic of each feature's sum in each class, as scikit-learn's <c>chi2</c> computes it.</summary>
    /// <remarks>
    /// A feature with negative values is first shifted so that its minimum is 0. A feature that is all 0 weighs 0.
    /// </remarks>
    public static double[] ChiSquared(IReadOnlyList<double[]> rows, IReadOnlyList<int> classes) =>
        Of(rows, classes).ChiSquared(fromMinimum: false);

    /// <summary>
    /// MI: each feature's mutual information with the class in nats, by the estimator with 3 neighbours that scikit-learn's
    /// <c>mutual_info_classif</c> uses. The seed fixes the tiny jitter that separates equal values.
    /// </summary>
    public static double[] MutualInformation(IReadOnlyList<double[]> rows, IReadOnlyList<int> classes, int seed = 0) =>
        Of(rows, classes).MutualInformation(seed);

    /// <summary>WFR: γ of each single feature. On discrete data it is often exactly 0.</summary>
    public static double[] SingleFeatureGamma(IReadOnlyList<double[]> rows, IReadOnlyList<int> classes) =>
        Of(rows, classes).SingleFeatureGamma();

    private static FeatureScores Of(IReadOnlyList<double[]> rows, IReadOnlyList<int> classes)
    {
        var points = RowMatrix.FromRows(rows);
        return new(points, GapRule.Unscaled(points.Columns, default), Outcomes.OfClasses(classes, points.Rows), new Execution());
    }
}

/// <summary>Univariate scores: how much each feature alone says of the outcomes. One that is switched off scores 0.</summary>
internal sealed class FeatureScores(RowMatrix<double> points, GapRule rule, Outcomes outcomes, Execution execution)
{
    public double[] ChiSquared(bool fromMinimum)
    {
        var statistic = new ChiSquaredStatistic(outcomes.AsClasses());
        double WeightOf(double[] column, int feature)
        {
            double origin = fromMinimum ? column.Min() : Math.Min(0, column.Min());
            return rule.Categorical[feature]
                ? statistic.OfCategories(column)
                : statistic.OfAmounts([.. column.Select(value => (value - origin) * rule.Scales[feature])]);
        }

        return ForEachFeature(WeightOf);
    }

    public double[] MutualInformation(int seed)
    {
        var classes = outcomes.AsClasses();
        return ForEachFeature(
            (column, feature) =>
                rule.Categorical[feature]
                    ? MutualInformationEstimate.OfCategories(column, classes)
                    : MutualInformationEstimate.OfNumbers(column, classes, new Random(HashSeed(seed, feature)))
        );
    }

    public double[] SingleFeatureGamma() => outcomes.AreAllEqual ? new double[points.Columns] : ForEachFeature(GammaOf);

    // Seeds that differ by 1 give correlated first draws.
    private static int HashSeed(int seed, int feature) =>
        unchecked((int)((seed * 0x9E3779B1L) ^ (feature * 0x85EBCA77L)) & int.MaxValue);

    private double GammaOf(double[] column, int feature)
    {
        double[] categories = rule.Categorical[feature] ? [.. column.Distinct().Order()] : [];
        return rule.Categorical[feature]
            ? OneFeatureGamma.Of([.. column.Select(code => (double)Array.BinarySearch(categories, code))], 1, outcomes)
            : OneFeatureGamma.Of([.. column.Select(value => value * rule.Scales[feature])], double.PositiveInfinity, outcomes);
    }

    private double[] ForEachFeature(Func<double[], int, double> weigh)
    {
        double[] weights = new double[points.Columns];
        execution.For(points.Columns, feature =>
            weights[feature] = rule.Scales[feature] > 0 ? weigh(points.Column(feature), feature) : 0
        );
        return weights;
    }
}

namespace ChoquetML;

public abstract partial class MonotoneMeasure
{
    /// <summary>The counting measure, |B|. Its Choquet distance is the Manhattan distance.</summary>
    public static MonotoneMeasure Counting(int featureCount)
    {
        Limits.CheckFeatures(featureCount, nameof(featureCount));
        return AdditiveMeasure.Uniform(featureCount, 1);
    }

    /// <summary>The sum of the members' weights. Its Choquet distance is the weighted Manhattan distance.</summary>
    public static MonotoneMeasure Additive(params double[] weights) =>
        new AdditiveMeasure(FeatureWeightsOf(weights, nameof(weights)));

    /// <summary>A measure from the weights of all 2^m subsets, indexed as in <see cref="FeatureSet.FromMask"/>.</summary>
    /// <exception cref="ArgumentException">The values are not monotone; the message names two sets that show it.</exception>
    public static MonotoneMeasure FromTable(params double[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        SubsetTables.FeatureCountOf(values.Length, nameof(values));
        Monotonicity.Require(values, nameof(values));
        return new TableMeasure([.. values]);
    }

    /// <summary>A measure given as code.</summary>
    /// <remarks>
    /// Up to 20 features the function is called once for each subset, checked in full, and not kept, so the measure can be saved.
    /// Above that it is called on demand, from any thread, and checked along the chains of subsets that are evaluated.
    /// A model with such a measure cannot be saved.
    /// </remarks>
    /// <exception cref="ArgumentException">The function is not monotone; the message names two sets that show it.</exception>
    public static MonotoneMeasure FromFunction(int featureCount, Func<FeatureSet, double> weight)
    {
        ArgumentNullException.ThrowIfNull(weight);
        Limits.CheckFeatures(featureCount, nameof(featureCount));
        if (featureCount > Limits.SmallTableFeatures)
        {
            return new FunctionMeasure(featureCount, weight);
        }

        double[] table = [.. Enumerable.Range(0, 1 << featureCount).Select(mask => weight(FeatureSet.FromMask((ulong)mask)))];
        Monotonicity.Require(table, nameof(weight));
        return new TableMeasure(table);
    }

    /// <summary>
    /// A measure from its non-zero Möbius coefficients. It is k-additive when the largest set has k members, and needs no table.
    /// </summary>
    /// <exception cref="ArgumentException">The result is not monotone; the message names two sets that show it.</exception>
    public static MonotoneMeasure FromMobius(int featureCount, IReadOnlyDictionary<FeatureSet, double> coefficients)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        Limits.CheckFeatures(featureCount, nameof(featureCount));
        foreach (var (set, value) in coefficients)
        {
            if (set.End > featureCount || !double.IsFinite(value) || (set.Count == 0 && value != 0))
            {
                throw new ArgumentException(
                    Text.Of(
                        $"The coefficient of {set} is {value}. Coefficients must be finite, on non-empty sets of features 0 to {featureCount - 1}."
                    ),
                    nameof(coefficients)
                );
            }
        }

        var terms = coefficients.Where(term => term.Value != 0).Select(term => new MobiusTerm([.. term.Key], term.Value));
        var measure = new MobiusMeasure(featureCount, [.. terms]);
        Monotonicity.Require(measure, nameof(coefficients));
        return measure;
    }

    /// <summary>Sugeno's λ-measure: μ(A ∪ B) = μ(A) + μ(B) + λ·μ(A)·μ(B) for disjoint sets.</summary>
    /// <param name="densities">The weight of each single feature.</param>
    /// <param name="lambda">
    /// Negative for redundant features, positive for complementary ones. When it is left out, the λ is found that makes all
    /// features together weigh 1; that needs densities below 1, at least two of them above 0.
    /// </param>
    public static MonotoneMeasure Sugeno(double[] densities, double? lambda = null) =>
        SugenoMeasure.Create(FeatureWeightsOf(densities, nameof(densities)), lambda);

    /// <summary>The distorted probability P(B)^exponent.</summary>
    /// <param name="weights">The weight of each feature; they are scaled to sum to 1.</param>
    /// <param name="exponent">Below 1 for redundant features, above 1 for complementary ones.</param>
    public static MonotoneMeasure DistortedProbability(double[] weights, double exponent)
    {
        const double Least = DistortedMeasure.LeastExponent;
        return new DistortedMeasure(ProbabilitiesOf(weights), [0, 1], Check.Within(exponent, Least, 1 / Least));
    }

    /// <summary>The distorted probability g(P(B)), with g linear between evenly spaced values.</summary>
    /// <param name="weights">The weight of each feature; they are scaled to sum to 1.</param>
    /// <param name="distortion">
    /// g at evenly spaced points from 0 to 1: at least two values, starting at 0 and never falling.
    /// </param>
    public static MonotoneMeasure DistortedProbability(double[] weights, double[] distortion)
    {
        ArgumentNullException.ThrowIfNull(distortion);
        return DistortedMeasure.IsDistortion(Check.Weights(distortion))
            ? new DistortedMeasure(ProbabilitiesOf(weights), [.. distortion], 1)
            : throw new ArgumentException(
                "distortion needs at least two values that start at 0 and never fall.",
                nameof(distortion)
            );
    }

    private static double[] FeatureWeightsOf(double[] weights, string name)
    {
        ArgumentNullException.ThrowIfNull(weights, name);
        Limits.CheckFeatures(weights.Length, name);
        return Check.Weights(weights, name);
    }

    private static double[] ProbabilitiesOf(double[] weights)
    {
        double sum = FeatureWeightsOf(weights, nameof(weights)).Sum();
        return sum > 0
            ? [.. weights.Select(weight => weight / sum)]
            : throw new ArgumentException("At least one weight must be above 0.", nameof(weights));
    }
}

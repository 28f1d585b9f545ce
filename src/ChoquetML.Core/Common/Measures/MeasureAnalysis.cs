namespace ChoquetML;

/// <summary>What a measure says about its features.</summary>
public static class MeasureAnalysis
{
    private const double SamplingNanoseconds = 2e9;

    /// <summary>
    /// Each feature's mean contribution over all orders of the features. The values sum to the measure's total.
    /// </summary>
    /// <param name="measure">The measure.</param>
    /// <param name="samples">
    /// How many random orders to average, at least 2. When it is left out, the values are exact if the measure fits a table,
    /// and otherwise the number follows the cost of the measure.
    /// </param>
    /// <param name="seed">Seeds the sampling.</param>
    /// <param name="cancellationToken">Stops the sampling.</param>
    public static Estimate[] ShapleyValues(
        this MonotoneMeasure measure,
        int? samples = null,
        int seed = 0,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(measure);
        return samples is null && FitsTable(measure)
            ? [.. ShapleyIndices.FromTable(measure.Tabulate()).Select(value => new Estimate(value, 0))]
            : ShapleyIndices.Sample(measure, SampleCount(measure, samples, 2), seed, Execution.With(null, cancellationToken));
    }

    /// <summary>
    /// The Shapley interaction index of each pair: negative for redundant features, positive for features that work only
    /// together.
    /// </summary>
    /// <remarks>The dual has the opposite indices, so those of a self-dual measure are all 0.</remarks>
    /// <param name="measure">The measure.</param>
    /// <param name="features">The distinct features to pair, at most 200; all of them when left out.</param>
    /// <param name="samples">As for <see cref="ShapleyValues"/>.</param>
    /// <param name="seed">Seeds the sampling.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>A symmetric matrix in the order of <paramref name="features"/>, with 0 on the diagonal.</returns>
    public static Estimate[,] Interactions(
        this MonotoneMeasure measure,
        IReadOnlyList<int>? features = null,
        int? samples = null,
        int seed = 0,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(measure);
        int[] chosen = features is null ? Sorting.Identity(measure.FeatureCount) : [.. features];
        var set = FeatureSet.Of(chosen);
        if (chosen.Length > 200 || set.Count != chosen.Length || set.End > measure.FeatureCount)
        {
            throw new ArgumentException(
                Text.Of($"Name at most 200 distinct features between 0 and {measure.FeatureCount - 1}."),
                nameof(features)
            );
        }

        var execution = Execution.With(null, cancellationToken);
        var result = new Estimate[chosen.Length, chosen.Length];
        double[]? table = samples is null && FitsTable(measure) ? measure.Tabulate() : null;
        int Samples() => SampleCount(measure, samples, 2 * chosen.Length);
        var sampled = table is null ? ShapleyIndices.SampleInteractions(measure, chosen, Samples(), seed, execution) : [];
        execution.For(chosen.Length, i =>
        {
            for (int j = 0; j < i; j++)
            {
                result[i, j] = table is null
                    ? sampled[(i * chosen.Length) + j]
                    : new Estimate(ShapleyIndices.InteractionFromTable(table, chosen[i], chosen[j]), 0);
                result[j, i] = result[i, j];
            }
        });
        return result;
    }

    /// <summary>The smallest set found that keeps a share of the measure's total.</summary>
    /// <remarks>
    /// If the measure fits a table, no smaller set exists. Otherwise features are added by falling Shapley value until the share
    /// is reached, and those that are not needed are then removed.
    /// </remarks>
    internal static FeatureSet SmallestSubset(
        MonotoneMeasure measure,
        double share,
        Func<Estimate[]> importance,
        CancellationToken cancellation
    )
    {
        double needed = Check.Within(share, 0, 1) * measure.Total * (1 - 1e-9);
        if (FitsTable(measure))
        {
            double[] table = measure.Tabulate();
            var sufficient = Enumerable.Range(0, table.Length).Where(mask => table[mask] >= needed);
            return FeatureSet.FromMask((ulong)sufficient.MinBy(mask => (int.PopCount(mask), -table[mask])));
        }

        int[] order = new int[measure.FeatureCount];
        Sorting.OrderDescending([.. importance().Select(estimate => estimate.Value)], order);
        int size = Sorting.FirstWhere(order.Length, count => measure.Evaluate(FeatureSet.Of(order[..count])) >= needed);
        var subset = FeatureSet.Of(order[..size]);
        for (int i = size - 1; i >= 0; i--)
        {
            cancellation.ThrowIfCancellationRequested();
            var smaller = subset.Without(order[i]);
            subset = measure.Evaluate(smaller) >= needed ? smaller : subset;
        }

        return subset;
    }

    private static bool FitsTable(MonotoneMeasure measure) =>
        measure is TableMeasure
        || (
            measure.FeatureCount <= Limits.SmallTableFeatures
            && measure.ChainCost * (1 << measure.FeatureCount) <= SamplingNanoseconds
        );

    private static int SampleCount(MonotoneMeasure measure, int? samples, int chainsPerSample)
    {
        double cost = chainsPerSample * (measure.ChainCost + (100.0 * measure.FeatureCount));
        return samples is { } given
            ? Check.AtLeast(given, 2, nameof(samples))
            : (int)Math.Clamp(SamplingNanoseconds / cost, 16, 2000);
    }
}

/// <summary>A value that is exact or was estimated by sampling.</summary>
/// <param name="Value">The value.</param>
/// <param name="StandardError">The standard error of the sampling; 0 for an exact value.</param>
public readonly record struct Estimate(double Value, double StandardError);

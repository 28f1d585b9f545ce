namespace ChoquetML;

/// <summary>
/// A weight for every set of features: 0 for the empty set, and never less for a larger set (the paper's Definition 2.1).
/// Measures are immutable and thread-safe.
/// </summary>
public abstract partial class MonotoneMeasure
{
    private protected MonotoneMeasure(int featureCount) => FeatureCount = featureCount;

    /// <summary>The number of features that the measure is defined on.</summary>
    public int FeatureCount { get; }

    /// <summary>The weight of all features together.</summary>
    public abstract double Total { get; }

    /// <summary>The measures that this one is built from.</summary>
    internal virtual IEnumerable<MonotoneMeasure> Parts => [];

    /// <summary>Estimated nanoseconds spent on training rows for one chain; 0 for a table or a formula.</summary>
    internal virtual double ChainCost => Parts.Sum(part => part.ChainCost);

    /// <summary>How many ever tighter bounds on a chain are cheaper than its exact values.</summary>
    internal virtual int BoundEfforts => Parts.Select(part => part.BoundEfforts).DefaultIfEmpty().Max();

    /// <summary>Whether <see cref="Integrate"/> gets by without sorting all features.</summary>
    internal virtual bool IntegratesWithoutSorting => false;

    /// <summary>The weight of a set of features.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The set holds a feature that the measure does not have.</exception>
    public double this[FeatureSet features] =>
        features.End <= FeatureCount
            ? Evaluate(features)
            : throw new ArgumentOutOfRangeException(
                nameof(features),
                Text.Of($"The measure has features 0 to {FeatureCount - 1}, but the set is {features}.")
            );

    /// <summary>The dual measure: what is lost without a set, μ(all) − μ(all but the set).</summary>
    public virtual MonotoneMeasure Dual() => new DualMeasure(this);

    /// <summary>The mixture (1 − α)·μ + α·dual behind the α-Choquet distance.</summary>
    /// <param name="alpha">From 0 (this measure) to 1 (its dual).</param>
    public MonotoneMeasure Mix(double alpha)
    {
        Check.Within(alpha, 0, 1);
        return this is AdditiveMeasure ? this : SumMeasure.Of([(1 - alpha, this), (alpha, Dual())]);
    }

    /// <summary>The self-dual measure (μ + dual) / 2, under which distance and similarity mirror each other.</summary>
    public MonotoneMeasure Symmetrize() => Mix(0.5);

    /// <summary>This measure scaled so that all features together weigh 1.</summary>
    /// <exception cref="InvalidOperationException">The measure is 0 everywhere.</exception>
    public MonotoneMeasure Normalize() =>
        Total > 0
            ? Scale(1 / Total)
            : throw new InvalidOperationException("The measure is 0 on every set, so it cannot be scaled to weigh 1.");

    /// <summary>This measure on the subsets of some features only, which are renumbered from 0 in ascending order.</summary>
    public MonotoneMeasure Restrict(FeatureSet features)
    {
        Limits.CheckFeatures(features.Count, nameof(features));
        _ = this[features];
        return new RestrictedMeasure(this, [.. features]);
    }

    /// <summary>The weights of all subsets, indexed as in <see cref="FeatureSet.FromMask"/>.</summary>
    /// <exception cref="InvalidOperationException">The measure has more than 24 features.</exception>
    public double[] ToTable() =>
        FeatureCount <= Limits.TableFeatures
            ? Tabulate()
            : throw new InvalidOperationException(
                Text.Of(
                    $"This needs all subsets, which is possible up to {Limits.TableFeatures} features, but the measure has {FeatureCount}. Restrict it to fewer features first."
                )
            );

    internal abstract double Evaluate(FeatureSet features);

    /// <summary>Sets <c>values[i]</c> to the weight of the first i + 1 features of a permutation of all features.</summary>
    internal abstract void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound);

    internal virtual MonotoneMeasure Scale(double factor) => SumMeasure.Of([(factor, this)]);

    /// <summary>A new array with the weight of every subset.</summary>
    internal virtual double[] Tabulate()
    {
        double[] table = new double[1 << FeatureCount];
        for (int mask = 1; mask < table.Length; mask++)
        {
            table[mask] = Evaluate(FeatureSet.FromMask((ulong)mask));
        }

        return table;
    }

    /// <summary>The Choquet integral by the paper's Proposition 2.4, or a bound on it.</summary>
    internal virtual double Integrate(ReadOnlySpan<double> values, ChainBound bound = default) =>
        IntegrateLargest(values, FeatureCount, bound);

    /// <summary>The integral's terms for so many of the largest values, for which <see cref="EvaluateChain"/> gets room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected double IntegrateLargest(ReadOnlySpan<double> values, int count, ChainBound bound)
    {
        using var order = new Rented<int>(FeatureCount);
        using var weights = new Rented<double>(count);
        Sorting.OrderDescending(values, order.Span);
        EvaluateChain(order.Span, weights.Span, bound);
        double sum = 0;
        for (int i = 0; i < count; i++)
        {
            sum += (values[order.Span[i]] - (i + 1 < FeatureCount ? values[order.Span[i + 1]] : 0)) * weights.Span[i];
        }

        return sum;
    }
}

namespace ChoquetML.Core.Common.Measures;

/// <summary>μ(all) − μ(complement).</summary>
internal sealed class DualMeasure(MonotoneMeasure inner) : MonotoneMeasure(inner.FeatureCount)
{
    public override double Total => inner.Total;

    public MonotoneMeasure Inner => inner;

    internal override IEnumerable<MonotoneMeasure> Parts => [inner];

    public override MonotoneMeasure Dual() => inner;

    internal override double Evaluate(FeatureSet features) =>
        Math.Max(0, Total - inner.Evaluate(features.Complement(FeatureCount)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        // The complements of a chain are the chain of the reversed order.
        using var reversed = new Rented<int>(order.Length);
        order.CopyTo(reversed.Span);
        reversed.Span.Reverse();
        inner.EvaluateChain(reversed.Span, values, bound.Opposite);
        double total = Total;
        values[..^1].Reverse();
        values[^1] = 0;
        foreach (ref double value in values)
        {
            value = Math.Max(0, total - value);
        }
    }

    internal override double[] Tabulate()
    {
        double[] table = inner.Tabulate();
        double total = table[^1];
        Array.Reverse(table);
        foreach (ref double value in table.AsSpan())
        {
            value = Math.Max(0, total - value);
        }

        return table;
    }
}

/// <summary>A measure on some of another measure's features.</summary>
internal sealed class RestrictedMeasure(MonotoneMeasure inner, int[] kept) : MonotoneMeasure(kept.Length)
{
    private readonly int[] _dropped = [.. FeatureSet.Of(kept).Complement(inner.FeatureCount)];

    public override double Total { get; } = inner.Evaluate(FeatureSet.Of(kept));

    public MonotoneMeasure Inner => inner;

    public int[] Kept => kept;

    internal override IEnumerable<MonotoneMeasure> Parts => [inner];

    internal override double Evaluate(FeatureSet features) =>
        inner.Evaluate(FeatureSet.Of(features.Select(feature => kept[feature])));

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var innerOrder = new Rented<int>(inner.FeatureCount);
        using var innerValues = new Rented<double>(inner.FeatureCount);
        for (int i = 0; i < order.Length; i++)
        {
            innerOrder.Span[i] = kept[order[i]];
        }

        _dropped.CopyTo(innerOrder.Span[order.Length..]);
        inner.EvaluateChain(innerOrder.Span, innerValues.Span, bound);
        innerValues.Span[..order.Length].CopyTo(values);
    }
}

/// <summary>The distorted probability g(P(B)^exponent), with g linear between evenly spaced knots.</summary>
internal sealed class DistortedMeasure(double[] probabilities, double[] knots, double exponent)
    : MonotoneMeasure(probabilities.Length)
{
    public const double LeastExponent = 0.01;

    public override double Total => knots[^1];

    public double[] Probabilities => probabilities;

    public double[] Knots => knots;

    public double Exponent => exponent;

    public static bool IsDistortion(double[] knots) =>
        knots is [0, _, ..] && knots.Zip(knots.Skip(1)).All(pair => pair.First <= pair.Second);

    internal override double Evaluate(FeatureSet features) =>
        features.Count == FeatureCount ? Total : Distort(features.Sum(feature => probabilities[feature]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        double probability = 0;
        for (int i = 0; i < order.Length; i++)
        {
            probability += probabilities[order[i]];
            values[i] = Distort(probability);
        }

        values[^1] = Total;
    }

    private double Distort(double probability)
    {
        double place = Math.Min(1, exponent == 1 ? probability : Math.Pow(probability, exponent)) * (knots.Length - 1);
        int knot = Math.Min((int)place, knots.Length - 2);
        return knots[knot] + ((place - knot) * (knots[knot + 1] - knots[knot]));
    }
}

/// <summary>A sum of measures with positive weights.</summary>
internal sealed class SumMeasure((double Weight, MonotoneMeasure Measure)[] terms)
    : MonotoneMeasure(terms[0].Measure.FeatureCount)
{
    public override double Total { get; } = terms.Sum(term => term.Weight * term.Measure.Total);

    public IReadOnlyList<(double Weight, MonotoneMeasure Measure)> Terms => terms;

    internal override bool IntegratesWithoutSorting { get; } = terms.All(term => term.Measure.IntegratesWithoutSorting);

    internal override IEnumerable<MonotoneMeasure> Parts => terms.Select(term => term.Measure);

    /// <summary>At least one weight must be above 0.</summary>
    public static MonotoneMeasure Of(IEnumerable<(double Weight, MonotoneMeasure Measure)> terms)
    {
        var kept = terms.Where(term => term.Weight > 0).ToArray();

        return kept is [{ Weight: 1 } only] ? only.Measure : new SumMeasure(kept);
    }

    internal override double Evaluate(FeatureSet features) => terms.Sum(term => term.Weight * term.Measure.Evaluate(features));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var part = new Rented<double>(order.Length);
        values.Clear();
        foreach (var (weight, measure) in terms)
        {
            measure.EvaluateChain(order, part.Span, bound);
            Vectors.AddScaled(values, weight, part.Span);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default)
    {
        if (!IntegratesWithoutSorting)
        {
            return base.Integrate(values, bound);
        }

        double sum = 0;
        foreach (var (weight, measure) in terms)
        {
            sum += weight * measure.Integrate(values, bound);
        }

        return sum;
    }

    internal override double[] Tabulate() => Combine(1 << FeatureCount, measure => measure.Tabulate());

    /// <summary>The weighted sum of some values of each term.</summary>
    public double[] Combine(int length, Func<MonotoneMeasure, double[]> valuesOf)
    {
        double[] sum = new double[length];
        foreach (var (weight, measure) in terms)
        {
            Vectors.AddScaled(sum, weight, valuesOf(measure));
        }

        return sum;
    }
}

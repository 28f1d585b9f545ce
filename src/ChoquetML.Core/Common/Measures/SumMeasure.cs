using System.Runtime.CompilerServices;

namespace ChoquetML.Core.Common.Measures;

/// <summary>A sum of measures with positive weights.</summary>
internal sealed class SumMeasure : MonotoneMeasure
{
    private readonly (double Weight, MonotoneMeasure Measure)[] _terms;

    private SumMeasure((double Weight, MonotoneMeasure Measure)[] terms)
        : base(terms[0].Measure.FeatureCount)
    {
        _terms = terms;
        IntegratesWithoutSorting = terms.All(term => term.Measure.IntegratesWithoutSorting);
    }

    public override double Total
    {
        get
        {
            double total = 0;
            foreach (var (weight, measure) in _terms)
            {
                total += weight * measure.Total;
            }

            return total;
        }
    }

    public IReadOnlyList<(double Weight, MonotoneMeasure Measure)> Terms => _terms;

    internal override bool IntegratesWithoutSorting { get; }

    internal override IEnumerable<MonotoneMeasure> Parts => _terms.Select(term => term.Measure);

    /// <summary>At least one weight must be above 0.</summary>
    public static MonotoneMeasure Of(IEnumerable<(double Weight, MonotoneMeasure Measure)> terms)
    {
        var kept = terms.Where(term => term.Weight > 0).ToArray();

        return kept is [{ Weight: 1 } only] ? only.Measure : new SumMeasure(kept);
    }

    internal override double Evaluate(FeatureSet features) => _terms.Sum(term => term.Weight * term.Measure.Evaluate(features));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var part = new Rented<double>(order.Length);
        values.Clear();
        foreach (var (weight, measure) in _terms)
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
        foreach (var (weight, measure) in _terms)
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
        foreach (var (weight, measure) in _terms)
        {
            Vectors.AddScaled(sum, weight, valuesOf(measure));
        }

        return sum;
    }
}

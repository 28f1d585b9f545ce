namespace ChoquetML;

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

    internal override bool IntegratesWithoutSorting { get; }

    internal override IEnumerable<MonotoneMeasure> Parts => _terms.Select(term => term.Measure);

    public static MonotoneMeasure Of(IEnumerable<(double Weight, MonotoneMeasure Measure)> terms)
    {
        var kept = terms.Where(term => term.Weight > 0).ToArray();
        ModelReader.Require(kept.Length > 0, "measure weights");
        return kept is [{ Weight: 1 } only] ? only.Measure : new SumMeasure(kept);
    }

    internal override double Evaluate(FeatureSet features) => _terms.Sum(term => term.Weight * term.Measure.Evaluate(features));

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

    internal override double[] AdditiveMinorant(bool ofDual) =>
        Combine(FeatureCount, measure => measure.AdditiveMinorant(ofDual));

    internal override void Write(ModelWriter writer)
    {
        writer.Choice(MeasureTag.Sum);
        writer.List(_terms, term =>
        {
            writer.Number(term.Weight);
            term.Measure.Write(writer);
        });
    }

    private double[] Combine(int length, Func<MonotoneMeasure, double[]> valuesOf)
    {
        double[] sum = new double[length];
        foreach (var (weight, measure) in _terms)
        {
            Vectors.AddScaled(sum, weight, valuesOf(measure));
        }

        return sum;
    }
}

namespace ChoquetML;

/// <summary>The distorted probability g(P(B)^exponent), with g linear between evenly spaced knots.</summary>
internal sealed class DistortedMeasure(double[] probabilities, double[] knots, double exponent)
    : MonotoneMeasure(probabilities.Length)
{
    public const double LeastExponent = 0.01;

    public override double Total => knots[^1];

    public double[] Probabilities => probabilities;

    public static bool IsDistortion(double[] knots) =>
        knots is [0, _, ..] && knots.Zip(knots.Skip(1)).All(pair => pair.First <= pair.Second);

    public static DistortedMeasure Read(ModelReader reader, int featureCount)
    {
        double[] probabilities = reader.Array("probabilities", featureCount, 0.0, 1.0);
        double[] knots = reader.Array("distortion", null, 0, ModelReader.Largest);
        ModelReader.Require(IsDistortion(knots) && Math.Abs(probabilities.Sum() - 1) < 1e-9, "distortion");
        return new DistortedMeasure(probabilities, knots, reader.Number("exponent", LeastExponent, 1 / LeastExponent));
    }

    internal override double Evaluate(FeatureSet features) =>
        features.Count == FeatureCount ? Total : Distort(features.Sum(feature => probabilities[feature]));

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        double probability = 0;
        for (int i = 0; i < order.Length; i++)
        {
            values[i] = Distort(probability += probabilities[order[i]]);
        }

        values[^1] = Total;
    }

    /// <summary>
    /// The probabilities times the slope of the steepest line through the origin that stays under the distortion.
    /// </summary>
    internal override double[] AdditiveMinorant(bool ofDual)
    {
        int last = knots.Length - 1;
        double slope =
            exponent == 1 ? Enumerable.Range(1, last).Min(i => (ofDual ? Total - knots[last - i] : knots[i]) * last / i) : 0;
        return [.. probabilities.Select(probability => probability * slope)];
    }

    internal override void Write(ModelWriter writer)
    {
        writer.Choice(MeasureTag.Distorted);
        writer.Array<double>(probabilities);
        writer.Array<double>(knots);
        writer.Number(exponent);
    }

    private double Distort(double probability)
    {
        double place = Math.Min(1, exponent == 1 ? probability : Math.Pow(probability, exponent)) * (knots.Length - 1);
        int knot = Math.Min((int)place, knots.Length - 2);
        return knots[knot] + ((place - knot) * (knots[knot + 1] - knots[knot]));
    }
}

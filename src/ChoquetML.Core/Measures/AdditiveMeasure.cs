namespace ChoquetML;

/// <summary>The sum of the members' weights.</summary>
internal sealed class AdditiveMeasure(double[] weights) : MonotoneMeasure(weights.Length)
{
    public override double Total { get; } = weights.Sum();

    public static AdditiveMeasure Uniform(int featureCount, double weight) => new([.. Enumerable.Repeat(weight, featureCount)]);

    public static AdditiveMeasure Read(ModelReader reader, int featureCount) =>
        new(reader.Array("feature weights", featureCount, 0, ModelReader.Largest));

    public override MonotoneMeasure Dual() => this;

    internal override double Evaluate(FeatureSet features) => features.Sum(feature => weights[feature]);

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        double sum = 0;
        for (int i = 0; i < order.Length; i++)
        {
            values[i] = sum += weights[order[i]];
        }
    }

    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default) => Vectors.Dot(weights, values);

    internal override MonotoneMeasure Scale(double factor) => new AdditiveMeasure([.. weights.Select(weight => weight * factor)]);

    internal override double[] AdditiveMinorant(bool ofDual) => [.. weights];

    internal override void Write(ModelWriter writer)
    {
        writer.Choice(MeasureTag.Additive);
        writer.Array<double>(weights);
    }
}

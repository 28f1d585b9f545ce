namespace ChoquetML.Core.Common.Measures;

/// <summary>The sum of the members' weights.</summary>
internal sealed class AdditiveMeasure(double[] weights) : MonotoneMeasure(weights.Length)
{
    public override double Total { get; } = weights.Sum();

    public double[] Weights => weights;

    public static AdditiveMeasure Uniform(int featureCount, double weight) => new([.. Enumerable.Repeat(weight, featureCount)]);

    public override MonotoneMeasure Dual() => this;

    internal override double Evaluate(FeatureSet features) => features.Sum(feature => weights[feature]);

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        double sum = 0;
        for (int i = 0; i < order.Length; i++)
        {
            sum += weights[order[i]];
            values[i] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default) => Vectors.Dot(weights, values);

    internal override MonotoneMeasure Scale(double factor) => new AdditiveMeasure([.. weights.Select(weight => weight * factor)]);
}

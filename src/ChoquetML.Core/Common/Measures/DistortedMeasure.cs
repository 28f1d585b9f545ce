using System.Runtime.CompilerServices;

namespace ChoquetML.Core.Common.Measures;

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

using MathNet.Numerics.RootFinding;

namespace ChoquetML.Core.Common.Measures;

/// <summary>Sugeno's λ-measure.</summary>
internal sealed class SugenoMeasure(double[] densities, double lambda) : MonotoneMeasure(densities.Length)
{
    public override double Total { get; } = Union(densities, lambda);

    public double[] Densities => densities;

    public double Lambda => lambda;

    public static SugenoMeasure Create(double[] densities, double? lambda)
    {
        var measure = new SugenoMeasure(densities, lambda ?? NormalizingLambda(densities));
        return measure.Total <= ModelReader.Largest && !(lambda * densities.Max() < -1)
            ? measure
            : throw new ArgumentOutOfRangeException(
                nameof(lambda),
                Text.Of(
                    $"lambda is {lambda}. It must be at least -1 / the largest density, and small enough to keep the measure finite."
                )
            );
    }

    internal override double Evaluate(FeatureSet features) => Union(features.Select(feature => densities[feature]), lambda);

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        double weight = 0;
        for (int i = 0; i < order.Length; i++)
        {
            weight = Join(weight, densities[order[i]], lambda);
            values[i] = weight;
        }
    }

    private static double Join(double x, double y, double lambda) => x + y + (lambda * x * y);

    private static double Union(IEnumerable<double> densities, double lambda) =>
        densities.Aggregate(0.0, (weight, density) => Join(weight, density, lambda));

    private static double NormalizingLambda(double[] densities)
    {
        if (densities.Max() >= 1 || densities.Count(density => density > 0) < 2)
        {
            throw new ArgumentException(
                "To find lambda, every density must be below 1 and at least two above 0. Change them, or give lambda.",
                nameof(densities)
            );
        }

        // The total rises with λ, and is below 1 at λ = -1.
        double high = 1;
        while (Union(densities, high) < 1)
        {
            high *= 2;
        }

        return Bisection.FindRoot(lambda => Math.Min(Union(densities, lambda), 2) - 1, -1, high, 1e-13 * high, 2000);
    }
}

using System.Numerics.Tensors;
using ChoquetML.Core.Auto.Levels;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>Two features that act together, and their weight as a pair.</summary>
internal readonly record struct PairWeight(int First, int Second, double Share)
{
    private const int MostRows = 2000;
    private const int MostPairs = 100;

    /// <summary>Each joint effect with its share of all effects, by standard deviations over the rows and the outputs.</summary>
    public static PairWeight[] Of(Sample sample, AdditiveModel[] effects, int seed)
    {
        double[][] levels = Rows.Take(sample.Levels, Rows.Draw(sample.Count, MostRows, seed));
        double singles = levels
            .Select((column, feature) => Math.Sqrt(effects.Sum(effect => Math.Pow(effect.Curves[feature].SpreadAt(column), 2))))
            .Sum();
        var pairs = effects
            .SelectMany(effect => effect.Joint.GroupBy(PairOf).Select(terms => (terms.Key, Variance: VarianceOf(terms, levels))))
            .GroupBy(pair => pair.Key, (pair, parts) => (Pair: pair, Size: Math.Sqrt(parts.Sum(part => part.Variance))))
            .Where(pair => pair.Size > 0)
            .OrderByDescending(pair => pair.Size)
            .Take(MostPairs)
            .ToArray();
        double total = singles + pairs.Sum(pair => pair.Size);
        return [.. pairs.Select(pair => new PairWeight(pair.Pair.First, pair.Pair.Second, pair.Size / total))];
    }

    public static PairWeight[] Read(ModelReader reader, int features)
    {
        int Feature() => reader.Int("coupled features", 0, features - 1);
        var couplings = reader.List("coupled features", MostPairs, () =>
            new PairWeight(Feature(), Feature(), reader.Number("coupled features", 0, 1))
        );
        ModelReader.Require(couplings.All(coupling => coupling.First < coupling.Second), "coupled features");
        return couplings;
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(First);
        writer.Int(Second);
        writer.Number(Share);
    }

    private static (int First, int Second) PairOf(ProductTerm joint) =>
        (Math.Min(joint.First.Feature, joint.Second.Feature), Math.Max(joint.First.Feature, joint.Second.Feature));

    private static double VarianceOf(IEnumerable<ProductTerm> terms, double[][] levels)
    {
        double[] sums = new double[levels[0].Length];
        foreach (var (first, second, coefficient) in terms)
        {
            double[] products = first.Curve.At(levels[first.Feature]);
            TensorPrimitives.Multiply(products, second.Curve.At(levels[second.Feature]), products);
            Vectors.AddScaled(sums, coefficient, products);
        }

        return ArrayStatistics.PopulationVariance(sums);
    }
}

using System.Runtime.CompilerServices;
using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>A curve of one feature.</summary>
internal sealed record Factor(int Feature, Curve Curve)
{
    public static Factor Read(ModelReader reader, int features) =>
        new(reader.Int("effect features", 0, features - 1), Curve.Read(reader));

    public void Write(ModelWriter writer)
    {
        writer.Int(Feature);
        Curve.Write(writer);
    }
}

/// <summary>What two features do together: a multiple of the product of two curves.</summary>
internal sealed record ProductTerm(Factor First, Factor Second, double Coefficient);

/// <summary>
/// A generalised additive model (Hastie and Tibshirani, 1986) of one output: a constant, a curve for each feature, and a few
/// products of two curves. Users know it as the effects.
/// </summary>
internal sealed record AdditiveModel(double Constant, Curve[] Curves, ProductTerm[] Joint)
{
    public static AdditiveModel Read(ModelReader reader, int features) =>
        new(
            reader.Number("effects", -ModelReader.Largest),
            [.. Enumerable.Range(0, features).Select(_ => Curve.Read(reader))],
            reader.List("joint effects", int.MaxValue, () =>
                new ProductTerm(
                    Factor.Read(reader, features),
                    Factor.Read(reader, features),
                    reader.Number("joint effects", -ModelReader.Largest)
                )
            )
        );

    public void Write(ModelWriter writer)
    {
        writer.Number(Constant);
        Array.ForEach(Curves, curve => curve.Write(writer));
        writer.List(Joint, joint =>
        {
            joint.First.Write(writer);
            joint.Second.Write(writer);
            writer.Number(joint.Coefficient);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(ReadOnlySpan<double> levels)
    {
        double sum = Constant;
        for (int feature = 0; feature < Curves.Length; feature++)
        {
            sum += Curves[feature].At(levels[feature]);
        }

        foreach (var (first, second, coefficient) in Joint)
        {
            sum += coefficient * first.Curve.At(levels[first.Feature]) * second.Curve.At(levels[second.Feature]);
        }

        return sum;
    }
}

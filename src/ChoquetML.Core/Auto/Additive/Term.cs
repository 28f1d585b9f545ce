using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>Families of one kind are expected to be about equally strong.</summary>
internal enum TermKind
{
    /// <summary>A straight line, a category or being missing.</summary>
    Plain,

    /// <summary>A ramp between two knots, which bends the line.</summary>
    Bend,

    /// <summary>A product of two features' curves.</summary>
    Joint,
}

/// <summary>Terms whose coefficients share one prior variance.</summary>
/// <param name="Kind">The kind of the terms.</param>
/// <param name="Feature">Their feature.</param>
/// <param name="Tag">Tells a feature's families of one kind apart.</param>
internal readonly record struct Family(TermKind Kind, int Feature, int Tag = 0);

/// <summary>One building block of an effect: a curve of its family's feature, perhaps times a curve of another.</summary>
internal sealed record Term(Family Family, Curve Curve, Factor? Partner = null)
{
    public int Feature => Family.Feature;

    public static Term Ramp(Family family, NumberCoder coder, double from, double to, double height)
    {
        var ramp = new Curve([from, to], [0, height], 0);
        return new Term(family, ramp with { Unknown = ramp.At(coder.MedianLevel) });
    }

    /// <summary>A curve that has the given height at one category, and is 0 at the others.</summary>
    public static Curve Spike(int level, double height) => new([level - 1, level, level + 1], [0, height, 0], 0);
}

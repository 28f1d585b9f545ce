namespace ChoquetML;

/// <summary>The gap between two values of one attribute (the paper's Remark 3.2).</summary>
public sealed class AttributeDistance
{
    private AttributeDistance(double scale, bool isCategorical, Func<double, double, double>? function)
    {
        Scale = scale;
        IsCategorical = isCategorical;
        Function = function;
    }

    /// <summary>|x − y|.</summary>
    public static AttributeDistance Absolute { get; } = new(1, false, null);

    /// <summary>0 for equal category codes, otherwise 1.</summary>
    public static AttributeDistance Categorical { get; } = new(1, true, null);

    internal double Scale { get; }

    internal bool IsCategorical { get; }

    internal Func<double, double, double>? Function { get; }

    /// <summary>|x − y| / <paramref name="range"/>.</summary>
    public static AttributeDistance Scaled(double range) => new(1 / Check.Within(range, 1e-300, double.MaxValue), false, null);

    /// <summary>
    /// Any thread-safe function with finite results of 0 or more. A <see cref="NeighborIndex"/> then has to look at every row.
    /// </summary>
    public static AttributeDistance FromFunction(Func<double, double, double> distance) =>
        new(1, false, distance ?? throw new ArgumentNullException(nameof(distance)));
}

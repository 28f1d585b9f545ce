namespace ChoquetML.Core.Auto.MetricLearning;

/// <summary>The learned gaps: the axes of all features, sorted by kind. A point has a coordinate on each.</summary>
internal sealed class Space(Axis[] axes)
{
    private const int MostAxesOfFeature = 3;

    public Axis[] Axes => axes;

    public AxisRuns Runs { get; } =
        new(axes.Count(axis => axis.Kind == AxisKind.Square), axes.Count(axis => axis.Kind != AxisKind.Identity));

    public int Count => axes.Length;

    public static Space Read(ModelReader reader, int features)
    {
        var axes = reader.List("axes", MostAxesOfFeature * features, () => Axis.Read(reader, features));
        ModelReader.Require(axes.Length > 0 && axes.Zip(axes.Skip(1)).All(pair => pair.First.Kind <= pair.Second.Kind), "axes");
        return new Space(axes);
    }

    public void Write(ModelWriter writer) => writer.List(axes, axis => axis.Write(writer));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(ReadOnlySpan<double> levels, Span<double> point)
    {
        for (int axis = 0; axis < axes.Length; axis++)
        {
            point[axis] = axes[axis].At(levels[axes[axis].Feature]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowMatrix<double> Place(double[][] levels)
    {
        var points = new RowMatrix<double>(levels[0].Length, axes.Length);
        for (int row = 0; row < points.Rows; row++)
        {
            for (int axis = 0; axis < axes.Length; axis++)
            {
                points[row, axis] = axes[axis].At(levels[axes[axis].Feature][row]);
            }
        }

        return points;
    }
}

/// <summary>A space lists its axes in this order. The numbers are part of the model format.</summary>
internal enum AxisKind
{
    /// <summary>A number's level, with the squared difference for a gap. It suits labels that change smoothly.</summary>
    Square = 0,

    /// <summary>A number's place on a path that is long where its effect changes.</summary>
    Path = 1,

    /// <summary>A category's effect, or whether a number is missing.</summary>
    Effect = 2,

    /// <summary>The category itself: the gap is 0 or 1.</summary>
    Identity = 3,
}

/// <summary>One way in which two values of a feature can differ. A feature's gap is a weighted mean over its axes.</summary>
/// <param name="Feature">The distinct feature.</param>
/// <param name="Curve">The coordinate of each level, except on an identity axis.</param>
/// <param name="Spread">The unit of its gap: a standard deviation over the training rows, or what stands for one.</param>
internal sealed record Axis(int Feature, AxisKind Kind, Curve Curve, double Spread)
{
    public const double UnknownCategory = -1;
    private const double LeastSpread = 1e-30;

    // Outside the training range a path goes on, at about the slope that it has where the effect is flat.
    private const double OuterSlopeOfPath = 1 - SpaceBuilder.ShareOfEffect;

    // Farther out, all training rows would tie.
    private const double FarthestExcess = 1000;

    public static Axis Read(ModelReader reader, int features) =>
        new(
            reader.Int("axes", 0, features - 1),
            reader.Choice<AxisKind>("axes"),
            Curve.Read(reader),
            reader.Number("axes", LeastSpread, 1)
        );

    public void Write(ModelWriter writer)
    {
        writer.Int(Feature);
        writer.Choice(Kind);
        Curve.Write(writer);
        writer.Number(Spread);
    }

    /// <summary>The coordinate, which stays at the edge for a number outside the training range.</summary>
    public double At(double level) =>
        Kind != AxisKind.Identity ? Curve.At(level)
        : double.IsNaN(level) ? UnknownCategory
        : level;

    /// <summary>The coordinate, where a number's axis goes on outside the training range.</summary>
    public double Unbounded(double level)
    {
        double excess = Excess(level);
        bool isStraight = Kind == AxisKind.Square && Curve.Knots.Length > 1;
        double slope = isStraight ? (Curve.Values[^1] - Curve.Values[0]) / (Curve.Knots[^1] - Curve.Knots[0]) : OuterSlopeOfPath;
        return excess == 0 ? At(level) : At(level) + (excess * slope);
    }

    /// <summary>How far a number's level lies outside the training range; negative below it.</summary>
    private double Excess(double level) =>
        Kind is AxisKind.Path or AxisKind.Square && !double.IsNaN(level)
            ? Math.Clamp(level - Math.Clamp(level, Curve.Knots[0], Curve.Knots[^1]), -FarthestExcess, FarthestExcess)
            : 0;
}

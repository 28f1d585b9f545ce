using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Algebra;

namespace ChoquetML.Core.Auto.Gaps;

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
        var space = new Space(reader.List("axes", MostAxesOfFeature * features, () => Axis.Read(reader, features)));
        ModelReader.Require(
            space.Count > 0 && space.Axes.Zip(space.Axes.Skip(1)).All(pair => pair.First.Kind <= pair.Second.Kind),
            "axes"
        );
        return space;
    }

    public void Write(ModelWriter writer) => writer.List(axes, axis => axis.Write(writer));

    /// <inheritdoc cref="Axis.Reaching"/>
    public Space Reaching(double[][] levels) => new(Array.ConvertAll(axes, axis => axis.Reaching(levels[axis.Feature])));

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

using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Core.Auto.Levels;

/// <summary>A function of one feature's level: linear between its knots, and flat outside them.</summary>
/// <param name="Knots">Levels in ascending order, at least one.</param>
/// <param name="Values">The value at each knot.</param>
/// <param name="Unknown">The value at an unknown level.</param>
internal sealed record Curve(double[] Knots, double[] Values, double Unknown)
{
    // Less spread than this is rounding.
    private const double LeastSpread = 1e-12;

    public static Curve Zero { get; } = new([0], [0], 0);

    /// <summary>1 at an unknown level, and else 0.</summary>
    public static Curve Missing { get; } = new([0], [0], 1);

    public static Curve Of(double[] knots, Func<double, double> function) =>
        new(knots, [.. knots.Select(function)], function(double.NaN));

    public static Curve Read(ModelReader reader)
    {
        double[] knots = reader.Array("curve knots", null, -ModelReader.Largest, ModelReader.Largest);
        ModelReader.RequireAscending(knots, fewest: 1, "curve knots");
        double[] values = reader.Array("curve values", knots.Length, -ModelReader.Largest, ModelReader.Largest);
        return new Curve(knots, values, reader.Number("curve values", -ModelReader.Largest));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Knots);
        writer.Array<double>(Values);
        writer.Number(Unknown);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public double At(double level)
    {
        if (!double.IsFinite(level))
        {
            return double.IsNaN(level) ? Unknown : Values[level > 0 ? ^1 : 0];
        }

        // The flat ends take no branch, which would be mispredicted for every other level.
        var (knots, values) = (Knots, Values);
        int knot = Sorting.LastAtMost(knots, level);
        int step = knot < knots.Length - 1 ? 1 : 0;
        double offset = level - knots[knot];
        double beyond = (offset + Math.Abs(offset)) / 2 / (knots[knot + step] - knots[knot] + (1 - step));
        return values[knot] + (beyond * (values[knot + step] - values[knot]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(double[] levels)
    {
        double[] values = new double[levels.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = At(levels[row]);
        }

        return values;
    }

    public Curve Map(Func<double, double> function) => new(Knots, [.. Values.Select(function)], function(Unknown));

    public double SpreadAt(double[] levels) => ArrayStatistics.PopulationStandardDeviation(At(levels));

    /// <summary>This curve with a standard deviation of 1 over the levels, or 0 everywhere if it is flat there.</summary>
    public Curve Standardized(double[] levels)
    {
        double spread = SpreadAt(levels);
        return Map(value => spread > LeastSpread ? value / spread : 0);
    }
}

using MathNet.Numerics.Statistics;

namespace ChoquetML.Trainers;

/// <summary>Decides whether a normalizer has done the scaling already.</summary>
/// <remarks>
/// ML.NET's mark is not enough. By default its normalizers keep 0 at 0, which leaves a feature far from 0, such as a year, almost
/// no span; and those that normalize each row do nothing to even the features out.
/// </remarks>
internal static class AutomaticScaling
{
    // Leaves room for a normalizer that was fitted on more rows than the trainer gets.
    private const double LargestRatio = 1.5;

    // Equal spreads that are smaller than this would be drowned by a category's gap of 1.
    private const double LeastSpread = 0.5;

    public static FeatureScaling Choose(DataViewSchema.Column column, RowMatrix<float> rows, bool[] categorical, IChannel channel)
    {
        if (!column.IsNormalized())
        {
            return FeatureScaling.Range;
        }

        var numbers = Enumerable.Range(0, rows.Columns).Where(feature => !categorical[feature]);
        var spreads = numbers.Select(feature => SpreadOf(rows.Column(feature))).Where(spread => spread.Range > 0).ToArray();
        if (AreEven([.. spreads.Select(spread => spread.Range)]) || AreEven([.. spreads.Select(spread => spread.Deviation)]))
        {
            return FeatureScaling.None;
        }

        channel.Info(
            MessageSensitivity.Schema,
            $"The normalizer left the features of '{column.Name}' on different scales, so each is scaled by its range."
        );
        return FeatureScaling.Range;
    }

    private static (double Range, double Deviation) SpreadOf(float[] values)
    {
        var statistics = new RunningStatistics(values.Where(float.IsFinite).Select(value => (double)value));
        return statistics.Count == 0 ? (0, 0) : (statistics.Maximum - statistics.Minimum, statistics.PopulationStandardDeviation);
    }

    private static bool AreEven(double[] spreads) =>
        spreads.Length == 0 || (spreads.Min() >= LeastSpread && spreads.Max() <= LargestRatio * spreads.Min());
}

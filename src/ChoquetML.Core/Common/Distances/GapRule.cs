namespace ChoquetML.Core.Common.Distances;

/// <summary>How far apart two points are in each feature: a scaled difference, or 0 or 1 for a category.</summary>
/// <param name="scales">Multiplies each difference. A scale of 0 switches the feature off.</param>
/// <param name="custom">A user's function that replaces the rule, for the features that have one.</param>
internal sealed class GapRule(double[] scales, bool[] categorical, Func<double, double, double>?[]? custom = null)
{
    private readonly bool _isAllNumbers = custom is null && Array.IndexOf(categorical, true) < 0;

    public double[] Scales => scales;

    public bool[] Categorical => categorical;

    public bool IsCustom { get; } = custom?.Any(function => function is not null) ?? false;

    public static GapRule Unscaled(int featureCount, FeatureSet categorical) =>
        categorical.End <= featureCount
            ? new([.. Enumerable.Repeat(1.0, featureCount)], [.. Enumerable.Range(0, featureCount).Select(categorical.Contains)])
            : throw new ArgumentException(
                Text.Of($"The categorical features {categorical} must be between 0 and {featureCount - 1}."),
                nameof(categorical)
            );

    /// <summary>The scales, with 0 for each category.</summary>
    public double[] NumericScales() => [.. scales.Select((scale, feature) => categorical[feature] ? 0 : scale)];

    /// <summary>Subtracts before it scales, so that equal differences give equal gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(int feature, double x, double y) =>
        categorical[feature] ? (x == y ? 0 : Math.Sign(scales[feature])) : Math.Abs(x - y) * scales[feature];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gaps)
    {
        int first = 0;
        for (; _isAllNumbers && first + Vector256<double>.Count <= gaps.Length; first += Vector256<double>.Count)
        {
            (Vector256.Abs(Vector256.Create(x[first..]) - Vector256.Create(y[first..])) * Vector256.Create(scales, first)).CopyTo(
                gaps[first..]
            );
        }

        for (int feature = first; feature < gaps.Length; feature++)
        {
            gaps[feature] =
                IsCustom && custom![feature] is { } function
                    ? CustomGap(function, feature, x[feature], y[feature])
                    : Gap(feature, x[feature], y[feature]);
        }
    }

    private static double CustomGap(Func<double, double, double> function, int feature, double x, double y) =>
        function(x, y) is var gap && double.IsFinite(gap) && gap >= 0
            ? gap
            : throw new InvalidOperationException(
                Text.Of($"The distance of attribute {feature} gave {gap} for {x} and {y}. It must be finite and 0 or more.")
            );
}

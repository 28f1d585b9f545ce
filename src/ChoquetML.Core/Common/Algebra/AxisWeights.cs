using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Common.Algebra;

/// <summary>The weight of the larger of the gaps on two axes whose gap is the plain difference.</summary>
internal readonly record struct AxisPair(int First, int Second, double Weight);

/// <summary>Coordinates on two axes.</summary>
internal readonly ref struct TwoAxes(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
{
    public ReadOnlySpan<double> X { get; } = x;

    public ReadOnlySpan<double> Y { get; } = y;
}

/// <summary>
/// The axes come in three runs. The gap is the squared difference on the first, the difference on the second, and on the last
/// the difference up to 1.
/// </summary>
/// <param name="FirstLine">Where the second run starts.</param>
/// <param name="FirstCapped">Where the last run starts.</param>
internal readonly record struct AxisRuns(int FirstLine, int FirstCapped)
{
    public double CapOf(int axis) => axis < FirstCapped ? double.MaxValue : 1;

    public double Gap(int axis, double x, double y) =>
        axis < FirstLine ? (x - y) * (x - y) : Math.Min(CapOf(axis), Math.Abs(x - y));
}

/// <summary>A distance that is a weighted sum of the gaps on all axes, and of the larger gap in some pairs of them.</summary>
internal sealed record AxisWeights(double[] Singles, AxisRuns Runs, AxisPair[] Pairs)
{
    private const int MostPairs = 1000;
    private const double LeastWeight = 1e-30;

    public static AxisWeights Read(ModelReader reader, int axes, AxisRuns runs)
    {
        int Axis() => reader.Int("paired axes", runs.FirstLine, runs.FirstCapped - 1);
        double[] singles = reader.Array("axis weights", axes, LeastWeight, ModelReader.Largest);
        var pairs = reader.List("paired axes", MostPairs, () => new AxisPair(Axis(), Axis(), reader.Number("pair weights")));
        ModelReader.Require(pairs.All(pair => pair.First < pair.Second), "paired axes");
        return new AxisWeights(singles, runs, pairs);
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Singles);
        writer.List(Pairs, pair =>
        {
            writer.Int(pair.First);
            writer.Int(pair.Second);
            writer.Number(pair.Weight);
        });
    }

    public AxisWeights Scaled(double factor) =>
        new(
            [.. Singles.Select(weight => weight * factor)],
            Runs,
            [.. Pairs.Select(pair => pair with { Weight = pair.Weight * factor })]
        );

    /// <summary>The distance from one point to each column of a matrix, padded to whole strips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Distances(ReadOnlySpan<double> point, StripMatrix others, Span<double> distances)
    {
        for (int strip = 0; strip < others.Strips; strip++)
        {
            Best.Distances(point, others.StripAt(strip), this, distances.Slice(strip * Strip, Strip));
        }
    }
}

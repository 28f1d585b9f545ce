using ChoquetML.Core.Auto.MetricLearning;
using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>The rows that answer the queries of one region.</summary>
/// <param name="Rows">Their places among the points.</param>
/// <param name="DualCoefficients">For each output, each row's α, padded with zeros to whole strips.</param>
internal sealed record Region(int[] Rows, double[][] DualCoefficients);

/// <summary>
/// The posterior mean of Gaussian process regression (Rasmussen and Williams, 2006, chapter 2): the sum of each row's dual
/// coefficient times its kernel value, over the rows of the query's region. Users know it as the solved votes.
/// </summary>
internal sealed class GaussianProcess(RowMatrix<double> points, Kernel kernel, RegionTree tree, Region[] regions)
{
    private readonly Lazy<StripMatrix>[] _strips =
    [
        .. regions.Select(region => new Lazy<StripMatrix>(() => Kernel.Arrange(points, region.Rows))),
    ];
    private readonly double[][] _sums =
    [
        .. regions.Select(region => Array.ConvertAll(region.DualCoefficients, alphas => alphas.Sum())),
    ];

    public RowMatrix<double> Points => points;

    public Kernel Kernel => kernel;

    public RegionTree Tree => tree;

    public Region[] Regions => regions;

    public int ScratchLength { get; } = regions.Max(region => Padded(region.Rows.Length));

    public static GaussianProcess Read(ModelReader reader, Space space, RowMatrix<double> points, int outputs)
    {
        var weights = AxisWeights.Read(reader, space.Count, space.Runs);
        var kernel = new Kernel(weights, reader.Number("noise", double.Epsilon), reader.Number("noise"));
        var tree = RegionTree.Read(reader, space.Count);
        var regions = new Region[tree.Count];
        for (int region = 0; region < regions.Length; region++)
        {
            int[] rows = reader.Array("rows of a region", null, 0, points.Rows - 1);
            ModelReader.Require(rows.Length > 0 && rows.Length <= points.Rows, "rows of a region");
            double[][] alphas = [.. Enumerable.Range(0, outputs).Select(_ => ReadDualCoefficients(reader, rows.Length))];
            regions[region] = new Region(rows, alphas);
        }

        return new GaussianProcess(points, kernel, tree, regions);
    }

    public void Write(ModelWriter writer)
    {
        kernel.Weights.Write(writer);
        writer.Number(kernel.Noise);
        writer.Number(kernel.GroupNoise);
        tree.Write(writer);
        foreach (var (rows, alphas) in regions)
        {
            writer.Array<int>(rows);
            Array.ForEach(alphas, output => writer.Array<double>(output.AsSpan(0, rows.Length)));
        }
    }

    /// <param name="scratch">Room for <see cref="ScratchLength"/> values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(ReadOnlySpan<double> point, Span<double> scratch, Span<double> answers)
    {
        int region = tree.RegionOf(point);
        var covariances = scratch[..Padded(regions[region].Rows.Length)];
        kernel.Weights.Distances(point, _strips[region].Value, covariances);
        Best.NegativeExpInplace(covariances);
        for (int output = 0; output < answers.Length; output++)
        {
            answers[output] = Best.Dot(covariances, regions[region].DualCoefficients[output]) + _sums[region][output];
        }
    }

    private static double[] ReadDualCoefficients(ModelReader reader, int count)
    {
        double[] alphas = reader.Array("solved votes", count, -ModelReader.Largest, ModelReader.Largest);
        Array.Resize(ref alphas, Padded(count));
        return alphas;
    }
}

/// <summary>A split of the space. Each side is a later split's number, or for a region the complement of its number.</summary>
internal readonly record struct RegionSplit(int Axis, double Threshold, int Below, int Above);

/// <summary>A k-d tree that finds the region of a point. Without splits there is one region.</summary>
internal sealed class RegionTree(RegionSplit[] splits)
{
    public RegionSplit[] Splits => splits;

    public int Count => splits.Length + 1;

    public static RegionTree Read(ModelReader reader, int axes)
    {
        int Side() => reader.Int("regions", int.MinValue);
        var splits = reader.List("regions", int.MaxValue, () =>
            new RegionSplit(reader.Int("regions", 0, axes - 1), reader.Number("regions", -ModelReader.Largest), Side(), Side())
        );

        // A side may point only to a later split, so that a walk always ends.
        bool IsSide(int side, int split) => side < 0 ? ~side <= splits.Length : side > split && side < splits.Length;
        bool IsSound(int split) => IsSide(splits[split].Below, split) && IsSide(splits[split].Above, split);
        ModelReader.Require(Enumerable.Range(0, splits.Length).All(IsSound), "regions");
        return new RegionTree(splits);
    }

    public void Write(ModelWriter writer) => writer.List(splits, split =>
        {
            writer.Int(split.Axis);
            writer.Number(split.Threshold);
            writer.Int(split.Below);
            writer.Int(split.Above);
        });

    public int RegionOf(ReadOnlySpan<double> point)
    {
        int next = splits.Length == 0 ? ~0 : 0;
        while (next >= 0)
        {
            next = point[splits[next].Axis] <= splits[next].Threshold ? splits[next].Below : splits[next].Above;
        }

        return ~next;
    }
}

/// <summary>
/// Kriging weights: how much the label of each of a query's nearest rows counts in a Gaussian process on those rows alone.
/// </summary>
internal static class KrigingWeights
{
    /// <summary>Shares that sum to 1. A row that is screened by nearer ones can have a negative weight, and is given 0.</summary>
    public static double[] Of(ReadOnlySpan<double> query, RowMatrix<double> points, double[] weights, Kernel kernel)
    {
        int[] rows = Sorting.Identity(points.Rows);
        double[] covariances = new double[WideKernels.Padded(points.Rows)];
        kernel.Weights.Distances(query, Kernel.Arrange(points, rows), covariances);
        WideKernels.Best.NegativeExpInplace(covariances);

        double[] targets = Array.ConvertAll(rows, row => covariances[row] + 1);
        var system = new KernelSystem(Execution.Serial);
        system.Solve(new TrainingPoints(points, weights, Groups: null, [targets]), rows, kernel);
        double[] shares = [.. rows.Select(row => system.DualCoefficients[row, 0] > 0 ? system.DualCoefficients[row, 0] : 0)];
        double total = shares.Sum();
        return double.IsNormal(total) ? [.. shares.Select(share => share / total)] : [.. shares.Select(_ => 1.0 / shares.Length)];
    }
}

using System.Diagnostics;
using ChoquetML.Core.Common.Algebra;
using MathNet.Numerics.LinearAlgebra;
using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.CoreTests;

/// <summary>The vector kernels against plain loops, bit for bit at every width, and the factorisation against Math.NET's.</summary>
[Trait("Category", "Kernel")]
public class AlgebraTests
{
    [Fact]
    public void EveryWidthMultipliesAsThePlainLoopDoes() => Draw.Cases(5, random =>
        {
            int depth = random.Next(200);
            double[] left = random.Row(depth * Strip);
            double[] right = random.Row(depth * Strip);
            double[] start = random.Row(Tile);
            double[] expected =
            [
                .. start.Select(
                    (sum, cell) =>
                        Fused(depth, sum, k => left[(k * Strip) + (cell / Strip)], k => right[(k * Strip) + (cell % Strip)])
                ),
            ];
            double[] columnSums =
            [
                .. Enumerable
                    .Range(0, Strip)
                    .Select(j => Fused(depth, 0, k => left[(k * Strip) + j], k => right[(k * Strip) + j])),
            ];
            foreach (var kernels in Supported())
            {
                double[] tile = [.. start];
                kernels.AddProduct(tile, left, right);
                Assert.Equal(expected, tile);

                double[] sums = new double[Strip];
                kernels.SumProducts(left, right, sums);
                Assert.Equal(columnSums, sums);

                double[] changed = [.. left];
                kernels.AddScaled(changed, 0.3, right);
                Assert.Equal(left.Zip(right, (x, y) => Math.FusedMultiplyAdd(0.3, y, x)), changed);
            }
        });

    [Fact]
    public void EveryWidthMeasuresAsThePlainLoopDoes() => Draw.Cases(20, random =>
        {
            const int Axes = 7;
            var weights = new AxisWeights(
                random.Row(Axes),
                new AxisRuns(2, 5),
                [new(2, 3, random.NextDouble()), new(2, 4, random.NextDouble())]
            );
            double[] point = [.. random.Row(Axes).Select(x => 3 * x)];
            double[] strip = [.. random.Row(Axes * Strip).Select(x => 3 * x)];
            double Plain(int j)
            {
                double Gap(int axis) => weights.Runs.Gap(axis, point[axis], strip[(axis * Strip) + j]);
                double singles = Fused(Axes, 0, axis => weights.Singles[axis], Gap);
                return Fused(
                    2,
                    singles,
                    pair => weights.Pairs[pair].Weight,
                    pair => Math.Max(Gap(weights.Pairs[pair].First), Gap(weights.Pairs[pair].Second))
                );
            }

            foreach (var kernels in Supported())
            {
                double[] distances = new double[Strip];
                kernels.Distances(point, strip, weights, distances);
                Assert.Equal(Enumerable.Range(0, Strip).Select(Plain), distances);
            }
        });

    [Fact]
    public void EveryWidthSumsGapsAsThePlainLoopDoes() => Draw.Cases(10, random =>
        {
            int count = random.Next(40);
            double[][] own = random.Rows(2, Strip);
            double[][] others = random.Rows(2, count);
            double[] weights = random.Row(count * Strip);
            IEnumerable<double> Plain(Func<double, double, double> combine) =>
                Enumerable
                    .Range(0, Strip)
                    .Select(j =>
                        Fused(
                            count,
                            0,
                            i => weights[(i * Strip) + j],
                            i => combine(Math.Abs(own[0][j] - others[0][i]), Math.Abs(own[1][j] - others[1][i]))
                        )
                    );
            foreach (var kernels in Supported())
            {
                double[] sums = new double[Strip];
                kernels.SumGaps(own[0], others[0], weights, 0.4, sums);
                Assert.Equal(Plain((first, _) => Math.Min(first, 0.4)), sums);
                kernels.SumSquaredGaps(own[0], others[0], weights, sums);
                Assert.Equal(Plain((first, _) => first * first), sums);
                kernels.SumLargerGaps(new TwoAxes(own[0], own[1]), new TwoAxes(others[0], others[1]), weights, sums);
                Assert.Equal(Plain(Math.Max), sums);
            }
        });

    [Fact]
    public void TheDecayIsTheExponentialAtEveryWidth()
    {
        double[] distances = [0, 1e-9, 1e300, .. new Random(1).Row((4 * Strip) - 3).Select(x => 50 * x * x * x)];
        double[] first = [.. distances];
        Best.NegativeExpInplace(first);
        Near.Equal(distances.Select(distance => Math.Exp(-distance)), first, absolute: 1e-18, relative: 1e-11);
        foreach (var kernels in Supported())
        {
            double[] values = [.. distances];
            kernels.NegativeExpInplace(values);
            Assert.Equal(first, values);
        }
    }

    [Fact]
    public void AKernelRefusesSpansThatItWouldOverrun()
    {
        Assert.Throws<UnreachableException>(() => Best.AddProduct(new double[Tile], new double[Strip], new double[2 * Strip]));
        Assert.Throws<UnreachableException>(() =>
            Best.Distances([1, 2], new double[Strip], new AxisWeights([1, 1], new AxisRuns(0, 2), []), new double[Strip])
        );
        Assert.Throws<IndexOutOfRangeException>(() =>
            Best.Distances([1], new double[Strip], new AxisWeights([1], new AxisRuns(0, 1), [new(0, 1, 1)]), new double[Strip])
        );
    }

    [Fact]
    public void TheFactorisationAgreesWithAPlainOneAtAnySize()
    {
        // One instance, so that what a larger matrix leaves behind is tried too.
        var cholesky = new Cholesky(Execution.Serial);
        foreach (int size in new[] { 100, 1, 23, 24, 25, 49, 72 })
        {
            var random = new Random(size);
            var matrix = PositiveDefinite(size, random);
            var targets = Matrix<double>.Build.DenseOfRowArrays(random.Rows(size, 26));
            var plain = matrix.Inverse();
            var solved = Factor(cholesky, matrix, targets);
            cholesky.InvertFactor();
            var inverse = new StripMatrix();
            cholesky.WriteInverse(inverse);

            Near.Equal(plain.Diagonal(), cholesky.InverseDiagonal()[..size]);
            Assert.All((plain * targets).EnumerateIndexed(), cell => Near.Equal(cell.Item3, solved[cell.Item1, cell.Item2]));
            Assert.All(plain.EnumerateIndexed().Where(cell => cell.Item1 <= cell.Item2), cell =>
                Near.Equal(cell.Item3, inverse[cell.Item1, cell.Item2])
            );
        }
    }

    [Fact]
    public void ThreadsAndAPartialInverseChangeNoBit()
    {
        const int Size = 490;
        const int First = 400;
        var matrix = PositiveDefinite(Size, new Random(1));
        double[] Diagonal(int threads, int first)
        {
            var cholesky = new Cholesky(new Execution { Threads = threads });
            Factor(cholesky, matrix, Matrix<double>.Build.Dense(Size, 1));
            cholesky.InvertFactor(first);
            return cholesky.InverseDiagonal(first)[First..Size];
        }

        Assert.Equal(Diagonal(threads: 1, first: 0), Diagonal(threads: 3, First));
    }

    [Fact]
    public void ABoundedMinimumMeetsTheConditionsOfOne() => Draw.Cases(30, random =>
        {
            var curvature = PositiveDefinite(5, random);
            double[] slope = [.. random.Row(5).Select(x => (4 * x) - 2)];
            double[] lowest = [.. random.Row(5).Select(x => x - 0.7)];
            double[] point = BoundedQuadratic.Minimize(curvature.ToArray(), slope, lowest);
            var gradient = (curvature * Vector<double>.Build.Dense(point)) + Vector<double>.Build.Dense(slope);
            Assert.All(Enumerable.Range(0, 5), i => Near.Equal(0, Math.Min(gradient[i], point[i] - lowest[i])));
        });

    private static double Fused(int count, double start, Func<int, double> x, Func<int, double> y) =>
        Enumerable.Range(0, count).Aggregate(start, (sum, k) => Math.FusedMultiplyAdd(x(k), y(k), sum));

    private static Matrix<double> PositiveDefinite(int size, Random random)
    {
        double[] places = random.Row(size);
        return Matrix<double>.Build.Dense(size, size, (i, j) => Math.Exp(-Math.Abs(places[i] - places[j])) + (i == j ? 0.1 : 0));
    }

    private static StripMatrix Factor(Cholesky cholesky, Matrix<double> matrix, Matrix<double> targets)
    {
        cholesky.Reset(matrix.RowCount);
        foreach (var (row, column, value) in matrix.EnumerateIndexed().Where(cell => cell.Item1 / Strip <= cell.Item2 / Strip))
        {
            cholesky.Matrix[row, column] = value;
        }

        cholesky.Factor();
        var columns = new StripMatrix(Padded(matrix.RowCount), targets.ColumnCount);
        foreach (var (column, values) in targets.EnumerateColumnsIndexed())
        {
            columns.SetColumn(column, values.ToArray());
        }

        cholesky.SolveInplace(columns);
        return columns;
    }
}

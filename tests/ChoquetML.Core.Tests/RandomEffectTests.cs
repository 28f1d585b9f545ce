using ChoquetML.Core.Auto.MixedEffects;
using ChoquetML.Core.Auto.Preprocessing;
using MathNet.Numerics.LinearAlgebra;

namespace ChoquetML.CoreTests;

/// <summary>The sparse fits, against dense algebra and against the effects that made the data.</summary>
public class RandomEffectTests
{
    private const int Slots = 12;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachLaneIsTheRidgeFitWithoutItsFold(bool isLogistic)
    {
        const double Variance = 0.7;
        var random = new Random(1);
        double[][] rows = [.. random.Rows(90, Slots).Select(row => Array.ConvertAll(row, value => value < 0.7 ? 0 : value))];
        double[] targets = [.. rows.Select(row => row[0] + random.NextDouble() > 0.8 ? 1.0 : 0)];
        double[] offsets = random.Row(rows.Length);
        double[] weights = [.. random.Row(rows.Length).Select(weight => 0.5 + weight)];
        var design = new SparseDesign(new Sample([], [], weights, Groups: null), seed: 0);
        var block = new VarianceComponent(SparseColumns.Of(Array.ConvertAll(rows, SparseOf), Slots), Variance);
        var fit = new CrossFittedRegression(design, targets, offsets, isLogistic);

        Vector<double> NewtonFit(int withoutFold)
        {
            var x = Matrix<double>.Build.DenseOfRowArrays(rows);
            var counted = Vector<double>.Build.Dense(rows.Length, row => design.FoldOf[row] == withoutFold ? 0 : weights[row]);
            var coefficients = Vector<double>.Build.Dense(Slots);
            for (int step = 0; step < 20; step++)
            {
                var means = ((x * coefficients) + Vector<double>.Build.Dense(offsets)).Map(sum =>
                    isLogistic ? 1 / (1 + Math.Exp(-sum)) : sum
                );
                var curvatures = counted.PointwiseMultiply(means.Map(mean => isLogistic ? mean * (1 - mean) : 1));
                var hessian =
                    (x.Transpose() * Matrix<double>.Build.DenseOfDiagonalVector(curvatures) * x)
                    + (Matrix<double>.Build.DenseIdentity(Slots) / Variance);
                coefficients += hessian.Solve(
                    (x.Transpose() * counted.PointwiseMultiply(Vector<double>.Build.Dense(targets) - means))
                        - (coefficients / Variance)
                );
            }

            return coefficients;
        }

        for (int sweep = 0; sweep < 100; sweep++)
        {
            fit.Sweep(block);
        }

        var byFold = Enumerable.Range(0, CrossFittedRegression.Folds).Select(fold => NewtonFit(fold).ToArray()).ToArray();
        Near.Equal(NewtonFit(withoutFold: -1), block.Final().Select(value => (double)value), absolute: 1e-3);
        Near.Equal(
            rows.Select((row, place) => offsets[place] + Vectors.Dot(row, byFold[design.FoldOf[place]])),
            fit.HeldOutFits(),
            absolute: 1e-3
        );
    }

    [Fact]
    public void TuningFindsTheVarianceThatMadeTheEffects()
    {
        // Both are uniform, and the effects are half as wide as the noise.
        var random = new Random(1);
        double[] effects = [.. random.Row(2000).Select(effect => (effect - 0.5) / 2)];
        int[] cellOf = [.. Enumerable.Range(0, 12_000).Select(_ => random.Next(effects.Length))];
        double[] targets = [.. cellOf.Select(cell => effects[cell] + random.NextDouble() - 0.5)];
        var design = new SparseDesign(new Sample([], [], [.. targets.Select(_ => 1.0)], Groups: null), seed: 0);
        var fit = new CrossFittedRegression(design, targets, new double[targets.Length], isLogistic: false);
        var block = new VarianceComponent(SparseColumns.Of(new Grouping(cellOf, effects.Length)), variance: 10);

        for (int sweep = 0; sweep < 12; sweep++)
        {
            fit.SweepAndTune(block);
        }

        Near.Equal(0.25, block.Variance, absolute: 0.05);
    }

    [Fact]
    public void EvidenceIsThatOfSummingEveryPairInEveryCell()
    {
        var random = new Random(1);
        int[] cellOf = [.. Enumerable.Range(0, 400).Select(row => row / 4)];
        double[] targets = [.. cellOf.Select(cell => (cell % 2) + (3 * random.NextDouble()) - 2)];
        var design = new SparseDesign(new Sample([], [], [.. targets.Select(_ => 1.0)], Groups: null), seed: 0);
        var fit = new CrossFittedRegression(design, targets, new double[targets.Length], isLogistic: false);
        double[] scores = [.. targets.Select(target => target / Math.Sqrt(targets.Average(own => own * own)))];
        double OfCell(int[] rows, double variance)
        {
            double pairs =
                rows.Sum(i => rows.Where(j => design.FoldOf[i] != design.FoldOf[j]).Sum(j => scores[i] * scores[j])) * 7 / 6;
            double information = rows.Sum(row => (1 + (scores[row] * scores[row])) / 2);
            return (((pairs + information) * variance / (1 + (variance * information))) - Math.Log(1 + (variance * information)))
                / 2;
        }

        var (evidence, likeliest) = new CellEvidence(targets.Length) { Residuals = fit.ScoresOf(design.Searched) }.Of(
            new long[targets.Length],
            977,
            cellOf
        );

        Assert.InRange(evidence, 5, double.MaxValue);
        Near.Equal(
            Sorting.Identity(targets.Length).Chunk(4).Sum(rows => OfCell(rows, likeliest)),
            evidence,
            absolute: 0.02 * evidence
        );
    }

    [Theory]
    [InlineData(false, "1 3 4")]
    [InlineData(true, "")]
    public void TheSearchFindsTheSubsetUnlessItsCellsAreGroups(bool areGroups, string expected)
    {
        var random = new Random(1);
        double[][] rows =
        [
            .. Enumerable.Range(0, 3000).Select(_ => Enumerable.Range(0, 7).Select(_ => (double)random.Next(8)).ToArray()),
        ];
        int[] cellOf = [.. rows.Select(row => (int)((64 * row[1]) + (8 * row[3]) + row[4]))];
        double[] effects = random.Row(512);
        double[] targets = [.. cellOf.Select(cell => effects[cell] + random.NextDouble() - 1)];
        var sample = Fitted.SampleOf(Fitted.RowsOf(rows, _ => 0) with { Categorical = [.. rows[0].Select(_ => true)] });
        var design = new SparseDesign(sample with { Groups = areGroups ? cellOf : null }, seed: 0);
        var fitter = new RandomEffectFitter(
            design,
            new CrossFittedRegression(design, targets, new double[rows.Length], isLogistic: false),
            Execution.Serial
        );

        fitter.AddSubsets([.. Enumerable.Range(0, 7).SelectMany(feature => Partition.AllOf(sample, feature))]);

        // Without dense main effects, a single feature may rightly take the mean of its cells.
        var found = fitter
            .Finish()
            .Effects.Cells.Where(cells => cells.Partitions.Length > 1)
            .Select(cells => string.Join(' ', cells.Partitions.Select(own => own.Feature)));
        Assert.Equal(expected, string.Join(", ", found));
    }

    [Fact]
    public void PrincipalAxesAreTheEigenvectorsOfTheCovariance()
    {
        double[][] rows =
        [
            .. new Random(1).Rows(300, Slots).Select(row => row.Select((value, slot) => value * Math.Pow(0.6, slot)).ToArray()),
        ];
        var x = Matrix<double>.Build.DenseOfRowArrays(rows);
        var centred = x - (Vector<double>.Build.Dense(rows.Length, 1).OuterProduct(x.ColumnSums()) / rows.Length);
        var directions = centred.Svd().VT;

        float[][] axes = PrincipalAxes.Of(Array.ConvertAll(rows, SparseOf), Slots, Execution.Serial);

        Assert.All(Enumerable.Range(0, 3), axis =>
            Near.Equal(1, Math.Abs(directions.Row(axis).Zip(axes[axis], (exact, found) => exact * found).Sum()), absolute: 1e-3)
        );
    }

    [Fact]
    public void AQueryCarriesOnlyTheVectorsThatTrainingLacks()
    {
        var known = new SparseVector([2], [1]);
        var unknown = new SparseVector([0, 7], [0.5f, 2]);
        VectorColumn[] columns =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(column => new VectorColumn(column, VectorMeaning.Words, Slots, [SparseVector.Empty, known])),
        ];
        SparseVector[] vectors = [unknown, new([2], [1]), SparseVector.Empty, new([5], [3])];
        List<float> query = [0, 0, 0, 0];

        Array.ForEach(columns, column => column.Put(vectors[column.Column], query));

        Assert.Equal([-4, 1, float.NaN, -9], query[..4]);
        Assert.Equal(vectors, columns.Select(column => column.In([.. query])));
    }

    private static SparseVector SparseOf(double[] row)
    {
        int[] slots = Array.FindAll(Sorting.Identity(row.Length), slot => row[slot] != 0);
        return new SparseVector(slots, Array.ConvertAll(slots, slot => (float)row[slot]));
    }
}

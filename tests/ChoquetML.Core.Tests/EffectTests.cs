using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.Preprocessing;

namespace ChoquetML.CoreTests;

/// <summary>Effect curves, against the functions that made the data and against refitting.</summary>
public class EffectTests
{
    private static FitJob Job => new(Execution.Serial, new FitLog(Execution.Serial), Seed: 0, IsExact: false);

    [Fact]
    public void ACurveIsLinearBetweenItsKnotsAndFlatOutside() =>
        Assert.Equal(
            [4, 4, 3, 2, 5, 8, 8, -1],
            new Curve([0, 2, 3], [4, 2, 8], Unknown: -1).At([-9, 0, 1, 2, 2.5, 3, 9, double.NaN])
        );

    [Fact]
    public void EffectsRecoverTheirCurvesAndFlattenNoise()
    {
        var random = new Random(1);
        double[][] rows = [.. random.Rows(1500, 3).Select(row => (double[])[.. row, random.Next(3)])];
        double[] labels =
        [
            .. rows.Select(row => Math.Sin(6 * row[0]) + (row[3] == 1 ? 0.8 : 0) + (0.5 * (random.NextDouble() - 0.5))),
        ];
        var sample = SampleOf(rows, categorical: 3);
        var curves = new AdditiveModelFitter(sample, [labels], Job).FitNumber(labels, Execution.Serial).Model.Curves;
        double Rise(int feature, double from, double to) =>
            curves[feature].At(sample.Coders[feature].LevelOf(to)) - curves[feature].At(sample.Coders[feature].LevelOf(from));

        Near.Equal([Math.Sin(1.5) - Math.Sin(4.5), 0.8, 0], [Rise(0, 0.75, 0.25), Rise(3, 0, 1), Rise(3, 0, 2)], absolute: 0.06);
        Assert.InRange(curves[1].SpreadAt(sample.Levels[1]), 0, 0.015);
    }

    /// <summary>One table says little: by chance, its noise can look like an effect.</summary>
    [Fact]
    public void NoiseKeepsUnderHalfTheSpreadThatLeastSquaresWouldGiveIt()
    {
        const int Rows = 1500;
        const int Pieces = 16;
        const double NoiseWidth = 0.5;
        double ofLeastSquares = NoiseWidth / Math.Sqrt(12) * Math.Sqrt(Pieces / (double)Rows);
        IEnumerable<double> SpreadsOfNoise(int seed)
        {
            var random = new Random(seed);
            double[][] rows = random.Rows(Rows, 3);
            double[] labels = [.. rows.Select(row => Math.Sin(6 * row[0]) + (NoiseWidth * (random.NextDouble() - 0.5)))];
            var sample = SampleOf(rows);
            var curves = new AdditiveModelFitter(sample, [labels], Job).FitNumber(labels, Execution.Serial).Model.Curves;
            return Enumerable.Range(1, 2).Select(feature => curves[feature].SpreadAt(sample.Levels[feature]));
        }

        Assert.InRange(Enumerable.Range(1, 10).SelectMany(SpreadsOfNoise).Average(), 0, ofLeastSquares / 2);
    }

    [Theory]
    [InlineData(false, 1e-3)]
    [InlineData(true, 0.03)]
    public void ALeftOutFitIsThatOfFittingWithoutTheRow(bool isLogistic, double tolerance)
    {
        var random = new Random(2);
        double[][] rows = random.Rows(80, 2);
        double[] targets = [.. rows.Select(row => row[0] + random.NextDouble() > 1 ? 1.0 : 0)];
        var sample = SampleOf(rows);
        var terms = MainEffectTerms.Of(sample, [0, 1], outputs: 1, Execution.Serial);
        PenalizedRegression Fit(Sample part, double[] values)
        {
            var fit = new PenalizedRegression(new DesignMatrix(part, terms), values, isLogistic, Execution.Serial);
            for (int step = 0; step < 10; step++)
            {
                fit.Step();
            }

            return fit;
        }

        double[] leftOut = Fit(sample, targets).LeftOutFits();
        foreach (int row in Enumerable.Range(0, 10))
        {
            int[] others = [.. Enumerable.Range(0, rows.Length).Where(other => other != row)];
            var coded = sample.RowAt(row);
            Near.Equal(Fit(sample.Take(others), Rows.Take(targets, others)).Model.At(coded), leftOut[row], tolerance);
        }
    }

    [Fact]
    public void APairThatActsOnlyTogetherGetsAJointEffect()
    {
        double[][] rows = new Random(3).Rows(800, 6);
        double[] classes = [.. rows.Select(row => row[1] > 0.5 == row[4] > 0.5 ? 1.0 : 0)];
        var fitted = new AdditiveModelFitter(SampleOf(rows), [classes], Job).FitClass(classes, Execution.Serial);
        var strongest = fitted.Model.Joint.MaxBy(joint => Math.Abs(joint.Coefficient))!;

        Assert.Equal([1, 4], new[] { strongest.First.Feature, strongest.Second.Feature }.Order());
        Assert.InRange(fitted.LeftOut.Zip(classes).Average(pair => pair.First > 0 == (pair.Second == 1) ? 1.0 : 0), 0.93, 1);
    }

    [Fact]
    public void CopiesAreFoundWhateverTheirUnitSignOrCodes()
    {
        var random = new Random(4);
        float[] RowOf(int row)
        {
            float x = row % 9 == 0 ? float.NaN : random.NextSingle();
            int code = random.Next(4);
            return [x, 7, (1.8f * x) + 32, -x, x * x, code, (code + 1) % 4, code % 2, code];
        }

        var rows = new RowMatrix<float>(50, 9, [.. Enumerable.Range(0, 50).SelectMany(RowOf)]);
        bool[] categorical = [false, false, false, false, false, true, true, true, false];

        var (groups, _) = ColumnCopies.Find(
            new TrainingRows(rows, categorical, Outcomes.OfTargets(new double[50], 50)),
            Execution.Serial
        );
        Assert.Equal([0, -1, 0, 0, 1, 2, 2, 3, 4], groups.GroupOf);
    }

    private static Sample SampleOf(double[][] rows, int categorical = -1) =>
        Fitted.SampleOf(
            Fitted.RowsOf(rows, _ => 0) with
            {
                Categorical = [.. rows[0].Select((_, feature) => feature == categorical)],
            }
        );
}

using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Tests;

/// <summary>Auto learns from ids, and from columns that identify something only together.</summary>
[Trait("Category", "Statistics")]
public class SubsetTests
{
    private const int Ids = 1500;

    private static readonly double[] OfId = new Random(7).Row(Ids);
    private static readonly double[] OfPerson = new Random(8).Row(6 * 6 * 6);

    private readonly Lab _lab = new();

    /// <summary>The columns are an id, three that make a person, an idle category, and a random id.</summary>
    public static (double[][] Rows, double[] Labels) Draw(int count, int seed, bool isRegression)
    {
        var random = new Random(seed);
        double[][] rows =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    new double[]
                    {
                        random.Next(Ids),
                        random.Next(6),
                        random.Next(6),
                        random.Next(6),
                        random.Next(9),
                        random.Next(1 << 20),
                    }
                ),
        ];
        double[] labels = [.. rows.Select(row => Truth(row) + (0.3 * (random.NextDouble() - 0.5)))];
        return (rows, isRegression ? labels : [.. labels.Select(label => label > 1 ? 1.0 : 0)]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void IdsAndCombinationsAreLearnedAndSurviveSaving(bool isRegression)
    {
        var test = Draw(1000, seed: 2, isRegression);

        var model = Fit(Draw(6000, seed: 1, isRegression), isRegression, threads: 1);

        // Either effect alone would give an R² below 0.5, and an accuracy of 0.75.
        var scored = model.Transform(_lab.View(test.Rows, test.Labels));
        double quality = isRegression
            ? _lab.Context.Regression.Evaluate(scored).RSquared
            : _lab.Context.MulticlassClassification.Evaluate(scored).MicroAccuracy;
        Assert.InRange(quality, 0.8, 1);
        Assert.Equal(_lab.Score(model, test.Rows), _lab.Score(Lab.Reload(model), test.Rows));
        Assert.Equal(
            ModelFormat.PayloadOf(Lab.StepOf(model)),
            ModelFormat.PayloadOf(Lab.StepOf(Fit(Draw(6000, seed: 1, isRegression), isRegression, threads: 3)))
        );
    }

    [Fact]
    public void TheSubsetJoinsTheMeasureAndARandomIdHasNoEffect()
    {
        var model = Fit(Draw(2500, seed: 1, isRegression: true), isRegression: true).GetChoquetKnnModel();

        // Inclusion and exclusion give the Möbius mass of the three.
        double[] table = model.Measure.ToTable();
        double mass = Enumerable.Range(0, 8).Sum(subset => (int.PopCount(subset) % 2 == 1 ? 1 : -1) * table[subset << 1]);
        var cells = ((AutoModel)model.Contents.Fitted).Stack.Learners.Parts.Effects[0].Random.Cells;
        Assert.InRange(mass, 0.1, 1);
        Assert.DoesNotContain(5, cells.SelectMany(own => own.Partitions).Select(partition => partition.Feature));
    }

    [Fact]
    public void ACopyWithOtherCodesChangesNoPrediction()
    {
        static double[][] Widen(double[][] rows) => [.. rows.Select(row => (double[])[.. row, Ids - row[0], 7 * row[2]])];
        var (rows, labels) = Draw(1500, seed: 1, isRegression: true);
        double[][] queries = Draw(50, seed: 2, isRegression: true).Rows;

        Assert.Equal(
            _lab.Score(Fit((rows, labels), isRegression: true), queries),
            _lab.Score(Fit((Widen(rows), labels), isRegression: true), Widen(queries))
        );
    }

    [Fact]
    public void ACheapUpdateLearnsANewIdAndForgetsARemovedOne()
    {
        var (rows, labels) = Draw(3000, seed: 1, isRegression: true);
        var model = Lab.StepOf(Lab.Reload(Fit((rows, labels), isRegression: true)));
        double[][] added = [.. Enumerable.Range(0, 3).Select(idle => new double[] { Ids, 1, 2, 3, idle, idle })];
        double[] query = [Ids, 1, 2, 3, 5, 5];
        float before = _lab.Score(model, query)[0][0];

        var larger = model.WithRows(_lab.View(added, [.. added.Select(_ => before + 0.4)]));
        var smaller = larger.WithoutRows([3000, 3001, 3002]);

        Assert.InRange(_lab.Score(larger, query)[0][0] - before, 0.3, 0.45);
        Near.Equal(before, _lab.Score(smaller, query)[0][0], absolute: 0.03);
    }

    private static double Truth(double[] row) => OfId[(int)row[0]] + OfPerson[(int)((36 * row[1]) + (6 * row[2]) + row[3])];

    private ITransformer Fit((double[][] Rows, double[] Labels) data, bool isRegression, int threads = 2)
    {
        var options = new ChoquetKnnAutoTrainer.Options
        {
            CategoricalFeatures = [.. data.Rows[0].Select((_, slot) => CategoricalFeature.Slots(slot))],
            NumberOfThreads = threads,
        };
        var trainer = isRegression
            ? _lab.Context.Regression.Trainers.ChoquetKnnAuto(options)
            : _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(options));
        return trainer.Fit(_lab.View(data.Rows, data.Labels));
    }
}

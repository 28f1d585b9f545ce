namespace ChoquetML.Tests;

/// <summary>Updates fit a model again when its rows show that it has gone stale, and only then.</summary>
[Trait("Category", "Statistics")]
public class RefitTests
{
    private readonly Lab _lab = new();
    private readonly Random _random = new(1);

    [Fact]
    public void RowsBeyondTheOldRangeAreLearned()
    {
        IDataView Line(int count, double from, double to) =>
            View([.. _random.Row(count).Select(share => new[] { double.Lerp(from, to, share) })], row => row[0], noise: 0.3);

        var updated = Reloaded(FitAuto(Line(600, 0, 10))).WithRows(Line(150, 10, 15));

        Assert.Equal(14, _lab.Score(updated, [14])[0][0], 0.15);
    }

    [Fact]
    public void WeeklyUpdatesFollowATrend()
    {
        static double[][] Days(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(day => new double[] { day, day % 7 })];
        static double Sales(double[] row) => (0.5 * row[0]) + (row[1] > 4 ? 10 : 0);
        var model = FitAuto(View(Days(0, 200), Sales, noise: 3));

        foreach (int week in Enumerable.Range(0, 20))
        {
            model = Reloaded(model).WithRows(View(Days(200 + (7 * week), 7), Sales, noise: 3));
        }

        double ofNewFit = Error(FitAuto(View(Days(0, 340), Sales, noise: 3)), Days(340, 7), Sales);
        Assert.InRange(Error(model, Days(340, 7), Sales), 0, 2 * ofNewFit);
    }

    [Fact]
    public void ANewCategoryIsLearned()
    {
        double[][] Shops(int count, int first, int shops) =>
            [.. _random.Row(count).Select(size => new[] { size, first + _random.Next(shops) })];
        static double Price(double[] row) => row[0] + (row[1] == 3 ? 5 : row[1]);
        var options = new ChoquetKnnAutoTrainer.Options { CategoricalFeatures = [CategoricalFeature.Slots(1)] };
        var model = _lab.Context.Regression.Trainers.ChoquetKnnAuto(options).Fit(View(Shops(600, 0, 3), Price, noise: 0.3));

        var updated = model.WithRows(View(Shops(100, 3, 1), Price, noise: 0.3));

        Assert.InRange(Error(updated, Shops(100, 3, 1), Price), 0, 0.03);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RowsThatAreAllReplacedGiveTheModelOfANewFit(bool isAuto)
    {
        var trainers = _lab.Context.MulticlassClassification.Trainers;
        ChoquetKnnTransformer Fit(double[][] rows, int feature) =>
            _lab.Fit(
                isAuto
                    ? trainers.ChoquetKnnAuto(new ChoquetKnnAutoTrainer.Options { Seed = 3 })
                    : trainers.ChoquetKnn(numberOfNeighbors: 7, alpha: 0.2),
                rows,
                [.. rows.Select(row => row[feature] > 0.5 ? 1 : 0)]
            );
        double[][] later = _random.Rows(600, 4);
        double[][] queries = _random.Rows(50, 4);

        var larger = Reloaded(Fit(_random.Rows(300, 4), feature: 0)).WithRows(View(later, row => row[3] > 0.5 ? 1 : 0, noise: 0));
        var replaced = Reloaded(larger).WithoutRows(Enumerable.Range(0, 300));

        Assert.Equal(_lab.Score(Fit(later, feature: 3), queries), _lab.Score(replaced, queries));
        Assert.Equal(Enumerable.Range(300, 600), replaced.Model.TrainingRows);
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    public void SeveralUpdatesGiveTheModelOfOneFit(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data(900);
        var model = subject.Pipeline(_lab).Fit(_lab.View(rows[..500], labels[..500]));

        var updated = Enumerable
            .Range(5, 4)
            .Select(batch => (100 * batch)..(100 * (batch + 1)))
            .Aggregate(Lab.StepOf(model), (step, batch) => step.WithRows(model.Transform(_lab.View(rows[batch], labels[batch]))));

        Near.Equal(
            subject.Pipeline(_lab).Fit(_lab.View(rows, labels)).GetChoquetKnnModel().Measure.ToTable(),
            updated.Model.Measure.ToTable()
        );
    }

    [Fact]
    public void AutoThatHadTooFewRowsGrowsIntoItsFullMethod()
    {
        double[][] rows = _random.Rows(200, 2);
        static double Sum(double[] row) => row[0] + row[1];

        var updated = Reloaded(FitAuto(View(rows[..10], Sum, noise: 0))).WithRows(View(rows[10..], Sum, noise: 0));

        Assert.Equal(_lab.Score(FitAuto(View(rows, Sum, noise: 0)), [0.3, 0.6]), _lab.Score(updated, [0.3, 0.6]));
    }

    [Fact]
    public void WeightsKeepTheirUnitThroughARefit()
    {
        IDataView Weighted(int count, double weight) =>
            _lab.View(_random.Rows(count, 1), _random.Row(count), [.. Enumerable.Repeat(weight, count)]);
        var model = _lab
            .Context.Regression.Trainers.ChoquetKnnAuto(exampleWeightColumnName: nameof(Example.Weight))
            .Fit(Weighted(30, 2));

        var updated = model.WithRows(Weighted(60, 10)).WithRows(Weighted(1, 2));

        double[] weights = updated.Model.Contents.Fitted.Training.Outcomes.Weights;
        Near.Equal([5, 1], [weights[30] / weights[0], weights[90] / weights[0]]);
    }

    [Fact]
    public void AModelWithoutItsSettingsAsksToBeTrainedAgain()
    {
        var options = new ChoquetKnnTrainer.Options { CustomMeasure = MonotoneMeasure.Sugeno([0.5, 0.3]) };
        var model = _lab.Context.Regression.Trainers.ChoquetKnn(options).Fit(View(_random.Rows(200, 2), row => row[0], noise: 0));

        var updated = model.WithRows(View(_random.Rows(50, 2), row => 5 + row[1], noise: 0));

        Assert.Contains(
            "Train it again",
            Assert.Single(updated.Model.Warnings, warning => warning.Kind == FitWarningKind.Stale).Message
        );
    }

    private static ChoquetKnnTransformer Reloaded(ChoquetKnnTransformer model) => Lab.StepOf(Lab.Reload(model));

    private ChoquetKnnTransformer FitAuto(IDataView data) => _lab.Context.Regression.Trainers.ChoquetKnnAuto().Fit(data);

    private IDataView View(double[][] rows, Func<double[], double> truth, double noise) =>
        _lab.View(rows, [.. rows.Select(row => truth(row) + (noise * (_random.NextDouble() - 0.5)))]);

    private double Error(ITransformer model, double[][] rows, Func<double[], double> truth) =>
        _lab.Score(model, rows).Zip(rows, (score, row) => Math.Abs(score[0] - truth(row))).Average();
}

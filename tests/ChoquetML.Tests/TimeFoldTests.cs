using System.Globalization;
using ChoquetML.Folds;
using ChoquetML.Tests.Featurization;

namespace ChoquetML.Tests;

/// <summary>Training on earlier rows, and testing on later ones.</summary>
public class TimeFoldTests
{
    private static readonly DateTime Start = new(2024, 1, 1);

    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void EveryFoldTrainsOnAllThatCameBeforeItsTest() => Draw.Cases(200, random =>
        {
            int span = random.Next(8, 200);
            double[] times =
            [
                .. Enumerable
                    .Range(0, 100)
                    .Select(_ => random.Next(10) == 0 ? double.NaN : Math.Floor(span * Math.Pow(random.NextDouble(), 2))),
            ];
            int[] timed = [.. Enumerable.Range(0, times.Length).Where(row => !double.IsNaN(times[row]))];

            var folds = TimeFolds.Split(times, numberOfFolds: random.Next(1, 6));

            Assert.All(folds, fold =>
                Assert.Equal(timed.Where(row => times[row] < fold.Test.Min(test => times[test])), fold.Training)
            );
            Assert.Equal(timed, folds.SelectMany(fold => fold.Test).Concat(folds[0].Training).Order());
            Assert.All(folds, fold => Assert.True(fold.Training.Max(row => times[row]) < fold.Test.Min(row => times[row])));
        });

    [Fact]
    public void PeriodsAreAsEvenAsEqualTimesAllow()
    {
        static int[] Sizes(double[] times, int folds) =>
            [.. TimeFolds.Split(times, numberOfFolds: folds).Select(fold => fold.Test.Length)];

        Assert.Equal([2, 2, 2], Sizes([8, 7, 6, 5, 4, 3, 2, 1], 3));
        Assert.Equal([2, 2], Sizes([0, 0, 0, 0, 0, 0, 1, 2, 3, 4], 2));
        Assert.Equal([1, 6], Sizes([0, 1, 2, 2, 2, 2, 2, 2], 2));
        Assert.Contains(
            "need 4 different times",
            Assert.Throws<ArgumentOutOfRangeException>(() => Sizes([0, 1, 2, 2], 3)).Message
        );
    }

    [Fact]
    public void NoFoldTrainsOnAGroupThatItTests()
    {
        double[] times = [1, 2, 3, 4, 5, 6];

        var (training, test) = Assert.Single(TimeFolds.Split(times, ["a", "b", null, "b", "c", null], numberOfFolds: 1));

        Assert.Equal([0, 2], training);
        Assert.Equal([3, 4, 5], test);
        Assert.Throws<ArgumentException>("groups", () => TimeFolds.Split(times, ["a", "b", "a", "b", "a", "b"], 1));
    }

    [Theory]
    [InlineData(nameof(Day.Date))]
    [InlineData(nameof(Day.Number))]
    public void RandomFoldsFlatterATrend(string time)
    {
        var trainer = _ml.Regression.Trainers.ChoquetKnn();

        var inTime = _ml.Regression.CrossValidateInTime(Days(), trainer, time);

        Assert.All(_ml.Regression.CrossValidateStratified(Days(), trainer), fold => Assert.True(fold.Metrics.RSquared > 0.95));
        Assert.All(inTime, fold => Assert.True(fold.Metrics.RSquared < 0));
        Assert.Equal([20, 40, 60, 80, 100], inTime.Select(fold => fold.Model.GetChoquetKnnModel().NumberOfTrainingRows));
        Assert.All(inTime, fold =>
            Assert.Equal(
                Enumerable.Range(20 * (fold.Fold + 1), 20),
                fold.ScoredHoldOutSet.GetColumn<float>("Number").Select(day => (int)day).Order()
            )
        );
    }

    [Theory]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yyyy")]
    [InlineData("yyyy-MM-dd HH:mm")]
    [InlineData("typed")]
    [InlineData("number")]
    public void TextDatesGiveTheSameFoldsAndAGapIsInDays(string form)
    {
        int[] days = [.. Enumerable.Range(0, 120).Select(row => row * 7 % 120)];
        var time = form switch
        {
            "typed" => Frame.Column("when", days.Select(day => Start.AddDays(day))),
            "number" => Frame.Column("when", days),
            _ => Frame.Texts("when", days.Select(day => Start.AddDays(day).ToString(form, CultureInfo.InvariantCulture))),
        };
        var data = Frame.Of(time, Frame.Column("Label", days.Select(day => (float)day)));
        var pipeline = _ml.Transforms.Concatenate("Features", "Label").Append(_ml.Regression.Trainers.ChoquetKnn());

        var folds = _ml.Regression.CrossValidateInTime(data, pipeline, "when", gap: 7);

        Assert.Equal([13, 33, 53, 73, 93], folds.Select(fold => fold.Model.GetChoquetKnnModel().NumberOfTrainingRows));
        Assert.All(folds, fold =>
            Assert.Equal(
                Enumerable.Range(20 * (fold.Fold + 1), 20),
                fold.ScoredHoldOutSet.GetColumn<float>("Label").Select(day => (int)day).Order()
            )
        );
        Assert.All([20, -1, double.NaN], wrong =>
            Assert.Throws<ArgumentOutOfRangeException>("gap", () =>
                _ml.Regression.CrossValidateInTime(data, pipeline, "when", gap: wrong)
            )
        );
    }

    [Fact]
    public void APeriodOfOneClassHasNoAucButItsOtherFigures()
    {
        // Four periods of 20 days: without positives, with some, without, and with nothing else.
        bool[] labels = [.. Enumerable.Range(0, 80).Select(day => day >= 60 || (day / 20 == 1 && day % 2 == 0))];
        var data = Frame.Of(
            Frame.Column("day", Enumerable.Range(0, 80)),
            Frame.Column("x", labels.Select((label, day) => label || day == 45 ? 1f : 0)),
            Frame.Column("Label", labels)
        );
        var pipeline = _ml.Transforms.Concatenate("Features", "x").Append(_ml.BinaryClassification.Trainers.ChoquetKnn());

        var metrics = _ml
            .BinaryClassification.CrossValidateInTime(data, pipeline, "day", 3)
            .Select(fold => fold.Metrics)
            .ToArray();

        Assert.Equal([0.5, double.NaN, double.NaN], metrics.Select(fold => fold.AreaUnderRocCurve));
        Assert.Equal([0.5, 0.95, 1], metrics.Select(fold => fold.Accuracy));
        Assert.Equal([0, double.NaN, 1], metrics.Select(fold => fold.PositiveRecall));
        Assert.Equal([0, 0, 1, 19], metrics[1].ConfusionMatrix.Counts.SelectMany(row => row));
    }

    [Theory]
    [InlineData("table")]
    [InlineData("key")]
    [InlineData("key in place")]
    public void AClassThatTrainingLacksCountsAsErrors(string steps)
    {
        // Three periods of 20 days: a alone; a and b; and a, b, c and a row without a label, five times each.
        string[] kinds =
        [
            .. Enumerable.Range(0, 60).Select(day => "a,a,a,a,a,b,a,b,a,b,c,".Split(',')[(day / 20 * 4) + (day % 4)]),
        ];
        string name = steps == "key in place" ? "Label" : "kind";
        var data = Frame.Of(
            Frame.Column("day", Enumerable.Range(0, 60)),
            Frame.Column("x", kinds.Select(kind => kind == "a" ? 0f : 1)),
            Frame.Texts(name, kinds)
        );
        IEstimator<ITransformer> keyed =
            steps == "table" ? _ml.Transforms.FeaturizeTable(name) : _ml.Transforms.Conversion.MapValueToKey("Label", name);
        var pipeline = keyed
            .Append(_ml.Transforms.Concatenate("Features", "x"))
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn());

        var folds = _ml.MulticlassClassification.CrossValidateInTime(data, pipeline, "day", 2);

        Near.Equal([0.5, 2 / 3.0], folds.Select(fold => fold.Metrics.MicroAccuracy));
        Near.Equal([0.5, 2 / 3.0], folds.Select(fold => fold.Metrics.MacroAccuracy));
        Assert.Equal([0, 5, 0], folds[1].Metrics.ConfusionMatrix.Counts[2]);
    }

    [Fact]
    public void StratifiedFoldsCountAClassOfOneRowToo()
    {
        string[] kinds = [.. Enumerable.Range(0, 50).Select(row => row == 0 ? "rare" : $"kind {row % 2}")];
        var data = Frame.Of(Frame.Column("x", kinds.Select((_, row) => row % 2f)), Frame.Texts("Label", kinds));
        var pipeline = _ml.Transforms.FeaturizeTable().Append(_ml.MulticlassClassification.Trainers.ChoquetKnn());

        var folds = _ml.MulticlassClassification.CrossValidateStratified(data, pipeline);

        Near.Equal(49 / 50.0, folds.Average(fold => fold.Metrics.MicroAccuracy));
    }

    [Fact]
    public void ClassesAreTestedWithAnyTrainerAndScope()
    {
        var keyed = new EstimatorChain<ITransformer>()
            .Append(_ml.Transforms.Conversion.MapValueToKey("Key", nameof(Day.IsHigh)), TransformerScope.TrainTest)
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn("Key", nameof(Day.Level)));
        var stock = _ml.BinaryClassification.Trainers.LbfgsLogisticRegression(nameof(Day.IsHigh), nameof(Day.Level));

        Assert.All(_ml.MulticlassClassification.CrossValidateInTime(Days(), keyed, nameof(Day.Date), 2, "Key"), fold =>
            Assert.Equal(1, fold.Metrics.MicroAccuracy)
        );
        Assert.All(_ml.BinaryClassification.CrossValidateInTime(Days(), stock, nameof(Day.Date), 2, nameof(Day.IsHigh)), fold =>
            Assert.Equal(1, fold.Metrics.AreaUnderRocCurve, 1e-9)
        );
    }

    [Theory]
    [InlineData(nameof(Day.Name), "neither dates nor numbers")]
    [InlineData(nameof(Day.IsHigh), "neither dates nor numbers")]
    [InlineData("Absent", "timeColumnName")]
    public void AWrongTimeColumnIsRefusedWithAdvice(string time, string advice) =>
        Assert.Contains(
            advice,
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    _ml.Regression.CrossValidateInTime(Days(), _ml.Regression.Trainers.ChoquetKnn(), time)
                )
                .Message
        );

    /// <summary>120 days out of order, and one row without a time.</summary>
    private IDataView Days() =>
        _ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 120)
                .Select(row => row * 7 % 120)
                .Select(day => new Day(Start.AddDays(day), day, [day], day, [day % 2], day % 2 == 1))
                .Append(new Day(default, float.NaN, [0], 0, [0], false))
                .ToArray()
        );

    private sealed record Day(
        DateTime Date,
        float Number,
        [property: VectorType(1)] float[] Features,
        float Label,
        [property: VectorType(1)] float[] Level,
        bool IsHigh,
        string Name = "day"
    );
}

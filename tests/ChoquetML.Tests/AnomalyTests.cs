using ChoquetML.Tests.Featurization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;
using static ChoquetML.Tests.Featurization.Frame;
using Options = ChoquetML.ChoquetKnnAnomalyTrainer.Options;

namespace ChoquetML.Tests;

/// <summary>What the anomaly detector promises beyond the contract of all trainers.</summary>
public class AnomalyTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void ScoresFollowTheirDefinition() => Draw.Cases(6, random =>
        {
            int features = random.Next(2, 7);
            double[][] rows = random.Rows(random.OneOf(3, 15, 60, 260), features);
            var knn = Fit(rows);
            (double Near, double Wide, int[] Nearest) Around(double[] query, int own)
            {
                var sorted = rows.Select(
                        (row, place) =>
                            (Place: place, Distance: features * knn.Model.Distance(Lab.Floats(query), Lab.Floats(row)))
                    )
                    .Where(each => each.Place != own)
                    .OrderBy(each => each.Distance)
                    .ToArray();
                double Mean(int count) => sorted.Take(count).Average(each => each.Distance);
                return (Mean(5), Mean(Math.Max(10, rows.Length / 10)), [.. sorted.Take(20).Select(each => each.Place)]);
            }

            var known = rows.Select(Around).ToArray();
            double[] Parts((double Near, double Wide, int[] Nearest) around) =>
                [
                    around.Near
                        / Math.Sqrt(
                            around.Nearest.Average(row => known[row].Near) + (0.1 * known.Average(each => each.Near)) + 0.01
                        ),
                    around.Wide + around.Nearest.Average(row => known[row].Wide),
                ];
            double[][] usual = [.. Enumerable.Range(0, 2).Select(part => known.Select(each => Parts(each)[part]).ToArray())];
            double Score((double, double, int[]) around) =>
                Parts(around)
                    .Zip(usual, (value, all) => (value - all.Median()) / Math.Max(0.05, all.PopulationStandardDeviation()))
                    .Max();

            double[][] queries = random.Rows(10, features);
            double[] expected = [.. queries.Select(query => Score(Around(query, -1))), .. known.Select(each => Score(each))];
            float[] actual = [.. Scores(knn, queries), .. knn.Model.ScoreTrainingRows()];
            Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        });

    [Theory]
    [InlineData(0.05, 1, 0)]
    [InlineData(0.01, 1, 0)]
    [InlineData(0.05, 10, 0)]
    [InlineData(0.05, 1, 0.3)]
    public void TheStatedShareOfNewOrdinaryRowsAreAlarms(double rate, int repeats, double gaps)
    {
        var random = new Random(1);
        double[] Row() =>
            [
                Normal.Sample(random, 0, 1),
                LogNormal.Sample(random, 0, 1),
                random.Next(3),
                random.NextDouble() < gaps ? double.NaN : random.NextDouble(),
            ];
        double[][] Rows(int count) => [.. Enumerable.Range(0, count).Select(_ => Row())];
        double share = Enumerable
            .Range(0, 8)
            .Average(_ =>
            {
                double[][] rows = [.. Rows(400).SelectMany((row, place) => Enumerable.Repeat(row, place % 2 == 0 ? repeats : 1))];
                return Alarms(Fit(rows, new() { FalseAlarmRate = rate }), Rows(1000)).Average(isAlarm => isAlarm ? 1.0 : 0);
            });

        // Three standard errors of the thresholds and of the new rows together.
        Assert.Equal(rate, share, 3 * Math.Sqrt(rate * (1 - rate) * ((1 / 3200.0) + (1 / 8000.0))));
    }

    [Fact]
    public void RepeatedRowsAndColumnsInOtherUnitsChangeNoScore()
    {
        static double[][] Widen(double[][] rows) => [.. rows.Select(row => (double[])[.. row, (1.8 * row[0]) + 32])];
        var random = new Random(2);
        var (rows, queries) = (random.Rows(80, 3), random.Rows(20, 3));
        float[] plain = Scores(Fit(rows), queries);

        Assert.Equal(plain, Scores(Fit([.. Enumerable.Repeat(rows, 7).SelectMany(all => all)]), queries));
        Assert.All(plain.Zip(Scores(Fit(Widen(rows)), Widen(queries))), pair => Assert.Equal(pair.First, pair.Second, 0.01));
    }

    [Fact]
    public void ACommonRowIsOrdinaryAndARepeatedMistakeIsNot()
    {
        double[] idle = [.. Enumerable.Repeat(-3.0, 12)];
        double[] mistake = [.. Enumerable.Repeat(4.0, 12)];
        var knn = Fit([.. new Random(3).Rows(400, 12), .. Enumerable.Repeat(idle, 200), .. Enumerable.Repeat(mistake, 8)]);
        float[] scores = knn.Model.ScoreTrainingRows();

        Assert.Equal([false], Alarms(knn, idle));
        Assert.True(scores[600..].Min() > scores[..600].Max());
    }

    [Fact]
    public void RowsOfCoarseValuesCountAsOftenAsTheyOccurUnlessTheWholeTableWasCopied()
    {
        var random = new Random(13);
        double[][] kinds = random.Rows(150, 14, levels: 2);
        double[][] rows = [.. kinds.SelectMany((row, place) => Enumerable.Repeat(row, place < 100 ? 6 : 1))];
        float[] scores = Scores(Fit(rows), kinds);

        Assert.True(scores[..100].Median() < scores[100..].Min());
        Assert.Equal(scores, Scores(Fit([.. rows, .. rows, .. rows]), kinds));
    }

    [Fact]
    public void AClusterOfAnomaliesInTrainingDoesNotHideItsOwn()
    {
        var random = new Random(4);
        double[][] cluster = [.. random.Rows(16, 4).Select(row => row.Select(value => 2 + (0.05 * value)).ToArray())];
        float[] scores = Fit([.. random.Rows(500, 4), .. cluster]).Model.ScoreTrainingRows();
        Assert.True(scores[500..].Min() > scores[..500].Max());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void AValueInAConstantColumnIsOddHoweverWideTheTable(int features)
    {
        double[][] rows = [.. new Random(5).Rows(300, features).Select(row => (double[])[.. row, 7])];
        var knn = Fit(rows);
        double[] query = [.. Enumerable.Repeat(0.5, features), 7.01];
        var cause = knn.Model.ExplainPrediction(Lab.Floats(query)).OddValues[0];

        Assert.Equal([false, true], Alarms(knn, [.. query[..^1], 7], query));
        Assert.Equal((features, 7f), (cause.Feature.FirstSlot, cause.Usual.Number));
    }

    [Fact]
    public void ANewCategoryIsOddAndABlankThatTrainingHadIsNot()
    {
        var random = new Random(6);
        static IDataView Table(IEnumerable<float> sizes, IEnumerable<string> colours, IEnumerable<string> units) =>
            Of(Column("size", sizes), new StringDataFrameColumn("colour", colours), new StringDataFrameColumn("unit", units));
        var data = Table(
            Enumerable.Range(0, 300).Select(_ => random.NextSingle()),
            Enumerable.Range(0, 300).Select(_ => random.OneOf("red", "blue", "")),
            Enumerable.Repeat("kg", 300)
        );
        var model = Pipeline().Fit(data).Reloaded(data);
        var queries = Table(
            [0.5f, 0.5f, 0.5f, float.NaN, 0.5f, 0.5f],
            ["red", "", "NA", "red", "mauve", "red"],
            ["kg", "kg", "kg", "kg", "kg", "lb"]
        );
        var explained = model.ExplainPredictions(queries).ToArray();

        Assert.Equal([false, false, false, false, true, true], model.Transform(queries).GetColumn<bool>("PredictedLabel"));
        Assert.StartsWith("colour is mauve, where", explained[4].OddValues[0].ToString());
        Assert.Equal("unit is lb, where similar rows have kg", explained[5].OddValues[0].ToString());
    }

    [Fact]
    public void AmongCategoriesAloneAnUnseenCombinationIsOdd()
    {
        var random = new Random(7);
        string[][] rows =
        [
            .. Enumerable.Range(0, 600).Select(_ => random.OneOf<string[]>(["f", "yes"], ["f", "no"], ["m", "no"])),
        ];
        static IDataView Table(params string[][] rows) =>
            Of(
                new StringDataFrameColumn("sex", rows.Select(row => row[0])),
                new StringDataFrameColumn("pregnant", rows.Select(row => row[1]))
            );
        var scored = Pipeline().Fit(Table(rows)).Transform(Table(["f", "yes"], ["f", "no"], ["m", "no"], ["m", "yes"]));
        Assert.Equal([false, false, false, true], scored.GetColumn<bool>("PredictedLabel"));
    }

    [Fact]
    public void AMarriedChildIsFoundAndBothValuesAreNamed()
    {
        var random = new Random(8);
        float[] ages = [.. Enumerable.Range(0, 800).Select(_ => (float)random.Next(1, 80)), 4];
        string[] states = [.. ages[..^1].Select(age => age >= 20 && random.Next(3) > 0 ? "married" : "single"), "married"];
        var data = Of(
            Column("age", ages),
            new StringDataFrameColumn("status", states),
            Column("noise", ages.Select(_ => random.NextSingle()))
        );
        var model = Pipeline().Fit(data).GetChoquetKnnModel();
        float[] scores = model.ScoreTrainingRows();
        var why = model.ExplainTrainingRow(800);
        var usual = why.OddValues.ToDictionary(odd => odd.Feature.Name, odd => odd.Usual);

        Assert.Equal([scores.Max()], why.Scores);
        Assert.Equal(["age", "status"], usual.Keys.Order());
        Assert.Equal("single", usual["status"].Category);
        Assert.InRange(usual["age"].Number, 20, 80);
        Assert.Equal(why.Scores[0], why.BaseScore + why.Pushes.Sum(push => push.Amount), 1e-6);
        Assert.DoesNotContain(800, why.Neighbors.Select(row => row.Row));
    }

    [Fact]
    public void AnUpdatedModelScoresAsANewOneOfItsRows()
    {
        var random = new Random(9);
        var (rows, queries) = (random.Rows(120, 3), random.Rows(20, 3));
        var added = _lab.Context.Transforms.DropColumns("Label").Fit(_lab.View(rows)).Transform(_lab.View(rows[70..]));
        var loaded = Lab.StepOf(Lab.Reload(Fit(rows[..70], new() { FalseAlarmRate = 0.2 })));
        var updated = Lab.StepOf(Lab.Reload(loaded.WithRows(added).WithoutRows([0, 1])));
        var fresh = Fit(rows[2..], new() { FalseAlarmRate = 0.2 });

        Assert.Equal(Scores(fresh, queries), Scores(updated, queries));
        Assert.Equal(fresh.Model.AnomalyThreshold, updated.Model.AnomalyThreshold);
        Assert.Equal(Enumerable.Range(2, 118), updated.Model.TrainingRows);
    }

    [Fact]
    public void AnEngineGivesTheVerdictItsNoveltyAndTheSimilarRows()
    {
        double[][] rows = new Random(10).Rows(100, 2);
        var knn = Fit(rows, new() { OutputNeighbors = true, OutputNovelty = true });
        var engine = _lab.Context.Model.CreatePredictionEngine<Example, Verdict>(
            Lab.Reload(knn),
            inputSchemaDefinition: Lab.SchemaOf(2)
        );
        var verdict = engine.Predict(new Example { Features = [3, 3] });

        Assert.Equal((true, 1), (verdict.PredictedLabel, verdict.Novelty));
        Assert.Equal(
            Enumerable.Range(0, 100).OrderBy(row => knn.Model.Distance([3, 3], Lab.Floats(rows[row]))).Take(5),
            verdict.NeighborRows
        );
    }

    [Fact]
    public void ALongTableIsSampledUnlessExactnessIsAskedFor()
    {
        double[][] rows = [.. new Random(11).Rows(5200, 2), [3, 3]];
        var model = Fit(rows).Model;

        Assert.Contains("5,000 of the 5,201", Assert.Single(model.Approximations));
        Assert.True(model.ExplainTrainingRow(5200).IsAnomaly);
        Assert.True(Fit(rows, new() { Computation = Computation.Exact }).Model.IsExact);
    }

    [Fact]
    public void SettingsThatNeedALabelAreRefusedByName()
    {
        string Refusal(Options options) =>
            Assert.ThrowsAny<ArgumentException>(() => _lab.Context.AnomalyDetection.Trainers.ChoquetKnn(options)).Message;
        Assert.Contains("Coverage", Refusal(new() { Coverage = 0.9 }));
        Assert.Contains("GroupColumnName", Refusal(new() { GroupColumnName = "g" }));
        Assert.Contains("FalseAlarmRate", Refusal(new() { Threshold = 0.5f }));
        Assert.Contains("FalseAlarmRate", Refusal(new() { FalseAlarmRate = 5 }));
        Assert.Throws<ArgumentException>(() => Fit(new Random(12).Rows(30, 2)).WithCoverage(0.9));
    }

    private ChoquetKnnTransformer Fit(double[][] rows, Options? options = null) =>
        _lab.Context.AnomalyDetection.Trainers.ChoquetKnn(options ?? new()).Fit(_lab.View(rows));

    private EstimatorChain<ChoquetKnnTransformer> Pipeline() =>
        _lab.Context.Transforms.FeaturizeTable().Append(_lab.Context.AnomalyDetection.Trainers.ChoquetKnn());

    private float[] Scores(ChoquetKnnTransformer model, double[][] queries) =>
        [.. _lab.Score(model, queries).Select(row => row[0])];

    private List<bool> Alarms(ChoquetKnnTransformer model, params double[][] queries) =>
        [.. model.Transform(_lab.View(queries)).GetColumn<bool>("PredictedLabel")];

    private sealed class Verdict
    {
        public bool PredictedLabel { get; set; }

        public float Novelty { get; set; }

        public int[] NeighborRows { get; set; } = [];
    }
}

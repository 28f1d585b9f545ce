using ChoquetML.Core.Auto.MetricLearning;

namespace ChoquetML.Tests;

[Trait("Category", "Statistics")]
public class AutoTests
{
    private readonly Lab _lab = new();

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    public void ItFindsTheFeaturesThatMatterAndBeatsManhattan(int features)
    {
        var (rows, test) = (new Random(1).Rows(400, features), new Random(2).Rows(400, features));
        static int Class(double[] row) => row[3] + row[7] > 1 ? 1 : 0;
        double Accuracy(ITransformer model) =>
            _lab.Predict(model, test).Zip(test).Average(pair => pair.First == Class(pair.Second) ? 1.0 : 0);
        var auto = _lab.Fit(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(), rows, [.. rows.Select(Class)]);
        var manhattan = _lab.Classify(
            rows,
            [.. rows.Select(Class)],
            new()
            {
                Distance = DistanceKind.Manhattan,
                Scaling = FeatureScaling.RankBlend,
                Votes = VoteWeighting.Tuned,
            }
        );

        Assert.True(Accuracy(auto) > Accuracy(manhattan) + 0.02);
        Assert.Equal([3, 7], auto.Model.Explain().Importance.Take(2).Select(importance => importance.Feature.FirstSlot).Order());
        Assert.Equal(
            ["Opinions", "Objective"],
            Lab.StepOf(Lab.Reload(auto)).Model.Choices.Select(choice => choice.Split(':')[0]).Except(["Combinations"])
        );
    }

    [Fact]
    public void ItLearnsThresholdsCategoriesAndBeingMissingTogether()
    {
        (double[][] Rows, double[] Truth) Sample(int count, int seed)
        {
            var random = new Random(seed);
            double[][] rows =
            [
                .. random
                    .Rows(count, 4)
                    .Select(row => (double[])[Math.Exp(8 * row[0]), random.Next(8), row[2] < 0.2 ? double.NaN : row[1], row[3]]),
            ];
            return (
                rows,
                [.. rows.Select(row => (row[0] > 20 ? 2 : 0) + (row[1] % 3) + (double.IsNaN(row[2]) ? 3 : row[2] * row[3]))]
            );
        }

        var (rows, truth) = Sample(900, seed: 1);
        var noise = new Random(3);
        var options = new ChoquetKnnAutoTrainer.Options { CategoricalFeatures = [CategoricalFeature.Slots(1)] };
        var model = _lab
            .Context.Regression.Trainers.ChoquetKnnAuto(options)
            .Fit(_lab.View(rows, [.. truth.Select(y => y + noise.NextDouble() - 0.5)]));
        var test = Sample(500, seed: 2);

        // The truth has a spread of 1.7, and the noise one of 0.29.
        Assert.InRange(
            _lab.Context.Regression.Evaluate(model.Transform(_lab.View(test.Rows, test.Truth))).RootMeanSquaredError,
            0,
            0.2
        );
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    public void OneMonotoneMeasureGivesTheDistanceAndTheSearchIsExact(string name)
    {
        var random = new Random(1);
        var (plain, labels) = Subject.All[name].Data(150);
        double[][] rows =
        [
            .. plain.Select(row =>
                (double[])[row[0], row[1], random.Next(5), random.Next(4) == 0 ? double.NaN : row[2], row[0], 1]
            ),
        ];
        var fitted = Subject
            .All[name]
            .Pipeline(_lab, options => options.CategoricalFeatures = [CategoricalFeature.Slots(2)])
            .Fit(_lab.View(rows, labels));
        var model = fitted.GetChoquetKnnModel();
        var table = MonotoneMeasure.FromTable(model.IntegratedMeasure().ToTable());
        var distance = (LearnedDistance)model.Contents.Fitted.Distance;

        Assert.Equal([0, 4], Assert.Single(model.Explain().DuplicateGroups).Select(feature => feature.FirstSlot));
        Near.Equal(
            model.Measure.ShapleyValues().Select(value => value.Value),
            table.ShapleyValues().Select(value => value.Value)
        );

        foreach (var (x, y) in rows.Zip(rows.Skip(1), (x, y) => (Lab.Floats(x), Lab.Floats(y))).Take(20))
        {
            Near.Equal(
                Plain.Integral(distance.Gaps(distance.PointOf(x), distance.PointOf(y)), set => table[set]),
                model.Distance(x, y)
            );
        }

        float[] query = [0.4f, 1.2f, 9, float.NaN, 0.4f, 1];
        var byScan = rows.Select((row, place) => (Place: place, Distance: model.Distance(query, Lab.Floats(row))))
            .OrderBy(row => row.Distance);
        Assert.Equal(byScan.Take(10).Select(row => row.Place), model.FindNeighbors(query, 10).Select(neighbor => neighbor.Row));
    }

    [Fact]
    public void ANumberIsTheMeanOfItsOpinionsByTheirShares()
    {
        var subject = Subject.All["regression-auto"];
        var (rows, labels) = subject.Data();
        var why = subject.Pipeline(_lab).Fit(_lab.View(rows, labels)).GetChoquetKnnModel().ExplainPrediction([0.5f, 0.4f, 0, 0]);

        Assert.Equal(
            [OpinionKind.Effects, OpinionKind.Votes, OpinionKind.CorrectedEffects],
            why.Opinions.Select(opinion => opinion.Kind)
        );
        Near.Equal(1, why.Opinions.Sum(opinion => opinion.Share));
        Near.Equal(why.Scores[0], why.Opinions.Sum(opinion => opinion.Share * opinion.Scores[0]), absolute: 1e-5);
        Near.Equal(1.4, why.Neighbors.Sum(neighbor => neighbor.Vote * neighbor.Target!.Value), absolute: 0.1);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("regression-auto")]
    public void ALongTableGivesTheSameModelOnAnyThreadsAndAfterLoading(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data(3600);
        ITransformer Fit(int threads) =>
            subject.Pipeline(_lab, options => options.NumberOfThreads = threads).Fit(_lab.View(rows, labels));
        var model = Fit(1);
        var test = subject.Data(500, seed: 2);

        Assert.Contains("region by region", Assert.Single(model.GetChoquetKnnModel().Approximations));
        Assert.Equal(ModelFormat.PayloadOf(Lab.StepOf(model)), ModelFormat.PayloadOf(Lab.StepOf(Fit(7))));
        Assert.Equal(_lab.Score(model, test.Rows), _lab.Score(Lab.Reload(model), test.Rows));
        Assert.InRange(subject.Quality(_lab, model.Transform(_lab.View(test.Rows, test.Labels))), 0.97, 1);
    }

    [Fact]
    public void CopiesInOtherUnitsChangeNoPrediction()
    {
        static double[][] Widen(double[][] rows) =>
            [.. rows.Select(row => (double[])[.. row, (1.8 * row[0]) + 32, -1000 * row[1]])];
        var subject = Subject.All["auto"];
        var (rows, labels) = subject.Data();
        double[][] queries = subject.Data(30, seed: 2).Rows;
        Assert.Equal(
            _lab.Score(subject.Pipeline(_lab).Fit(_lab.View(rows, labels)), queries),
            _lab.Score(subject.Pipeline(_lab).Fit(_lab.View(Widen(rows), labels)), Widen(queries))
        );
    }

    [Fact]
    public void ManyNoiseFeaturesGiveNoConfidence()
    {
        IDataView Noise(int seed)
        {
            var random = new Random(seed);
            return _lab.View(random.Rows(120, 150), random.Row(120, levels: 2));
        }

        var model = _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(objective: TuningObjective.LogLoss))
            .Fit(Noise(1));
        Assert.InRange(_lab.Context.MulticlassClassification.Evaluate(model.Transform(Noise(2))).LogLoss, 0, Math.Log(2) + 0.06);
    }

    [Fact]
    public void TheSeedChangesOnlyWhatIsSampled()
    {
        var subject = Subject.All["auto"];
        float[][] Scores(int count, int seed)
        {
            var (rows, labels) = subject.Data(count);
            return _lab.Score(
                subject.Pipeline(_lab, options => options.Seed = seed).Fit(_lab.View(rows, labels)),
                subject.Data(seed: 2).Rows
            );
        }

        Assert.Equal(Scores(100, seed: 1), Scores(100, seed: 2));
        Assert.NotEqual(Scores(700, seed: 1), Scores(700, seed: 2));
    }

    [Fact]
    public void TheBlendIsOneMonotoneMeasureThatGivesTheDistance()
    {
        var (rows, labels) = Subject.All["auto"].Data();
        var model = _lab.Classify(
            rows,
            [.. labels.Select(label => (int)label)],
            new() { Measure = MeasureKind.Blend, Scaling = FeatureScaling.None }
        ).Model;
        var table = MonotoneMeasure.FromTable(model.IntegratedMeasure().ToTable());
        Near.Equal(
            Plain.Integral(Plain.Gaps(rows[0], rows[1]), set => table[set]),
            model.Distance(Lab.Floats(rows[0]), Lab.Floats(rows[1]))
        );
        Near.Equal(
            model.Measure.ShapleyValues().Select(value => value.Value),
            table.ShapleyValues().Select(value => value.Value)
        );
    }

    [Fact]
    public void EachObjectiveIsBestAtItsOwnMetric()
    {
        // The rare class is never the likelier one, so accuracy and balanced accuracy pull apart.
        IDataView Sample(int seed)
        {
            var random = new Random(seed);
            double[][] rows = random.Rows(1000, 2);
            return _lab.View(rows, [.. rows.Select(row => random.NextDouble() < 0.4 * row[0] * row[0] ? 1.0 : 0)]);
        }

        var metrics = Enum.GetValues<TuningObjective>()
            .ToDictionary(
                objective => objective,
                objective =>
                    _lab.Context.MulticlassClassification.Evaluate(
                        _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(objective: objective))
                            .Fit(Sample(1))
                            .Transform(Sample(2))
                    )
            );
        Assert.True(
            metrics[TuningObjective.BalancedAccuracy].MacroAccuracy > metrics[TuningObjective.Accuracy].MacroAccuracy + 0.1
        );
        Assert.True(
            metrics[TuningObjective.Accuracy].MicroAccuracy > metrics[TuningObjective.BalancedAccuracy].MicroAccuracy + 0.1
        );
        Assert.True(metrics[TuningObjective.LogLoss].LogLoss < metrics[TuningObjective.BalancedAccuracy].LogLoss - 0.1);
    }
}

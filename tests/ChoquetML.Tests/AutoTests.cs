namespace ChoquetML.Tests;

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
            ["Measure", "Votes", "Objective"],
            Lab.StepOf(Lab.Reload(auto)).Model.Choices.Select(choice => choice.Split(':')[0])
        );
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
        var table = MonotoneMeasure.FromTable(model.DistanceMeasure.ToTable());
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

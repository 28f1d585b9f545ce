namespace ChoquetML.Tests;

/// <summary>The self-tuning trainer on repeated rows, groups of near-copies, wild labels and extreme values.</summary>
[Trait("Category", "Statistics")]
public class DirtyTrainingTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void RowsThatAreAllThereTwiceChangeNothing()
    {
        var (rows, labels, test) = Diabetes();
        var twice = Regress([.. rows, .. rows], [.. labels, .. labels]);

        Assert.Equal(Lab.ScoresOf(Regress(rows, labels).Transform(test)), Lab.ScoresOf(twice.Transform(test)));
        Assert.InRange(RSquared(twice, test), 0.38, 1);
        Assert.Contains(twice.Model.Choices, choice => choice.StartsWith("Repeats:", StringComparison.Ordinal));
    }

    [Fact]
    public void ABootstrapSampleIsTheRowsWithTheirCountsAsWeights()
    {
        var (rows, labels, test) = Diabetes();
        var random = new Random(1);
        int[] drawn = [.. rows.Select(_ => random.Next(rows.Length)).Order()];
        var sampled = Regress([.. drawn.Select(row => rows[row])], [.. drawn.Select(row => labels[row])]);
        var weighted = Regress(rows, labels, [.. rows.Select((_, row) => (double)drawn.Count(other => other == row))]);

        Near.Equal(
            Lab.ScoresOf(weighted.Transform(test)).Select(score => score[0]),
            Lab.ScoresOf(sampled.Transform(test)).Select(score => score[0]),
            absolute: 0.01
        );
        Assert.InRange(RSquared(sampled, test), 0.35, 1);
    }

    [Fact]
    public void AnOversampledClassShiftsTheOddsAndNoMore()
    {
        var random = new Random(1);
        double[][] rows = random.Rows(600, 4);
        double[] classes = [.. rows.Select(row => random.NextDouble() < 0.4 * row[0] ? 1.0 : 0)];
        int[] oversampled =
        [
            .. Enumerable.Range(0, rows.Length).SelectMany(row => Enumerable.Repeat(row, classes[row] == 1 ? 4 : 1)),
        ];
        var model = Classify([.. oversampled.Select(row => rows[row])], [.. oversampled.Select(row => classes[row])]);
        double[][] queries = random.Rows(300, 4);
        var expected = queries.Select(query => 4 * 0.4 * query[0] / (1 + (3 * 0.4 * query[0])));

        Assert.InRange(
            _lab.Score(model, queries).Zip(expected, (scores, truth) => Math.Abs(scores[1] - truth)).Average(),
            0,
            0.08
        );
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(6, OpinionKind.EqualRows)]
    public void ATableOfFewCombinationsIsLearnedFromItsRepeats(int features, OpinionKind? opinionOfMostShare)
    {
        // Parity: no combination says anything about another.
        double[][] rows = new Random(1).Rows(1500, features, levels: 2);
        double[] classes = [.. rows.Select(row => row.Sum() % 2)];
        var model = Lab.Reload(Classify(rows, classes));
        var opinions = model.GetChoquetKnnModel().ExplainPrediction(Lab.Floats(rows[0])).Opinions;

        Assert.All(_lab.Score(model, rows[..100]).Zip(classes), pair => Assert.InRange(pair.First[(int)pair.Second], 0.9, 1));
        Assert.Equal(opinionOfMostShare, opinions.MaxBy(opinion => opinion.Share)?.Kind);
    }

    [Fact]
    public void OneCategoryWithManyValuesPredictsEachOnesMean()
    {
        var random = new Random(1);
        double[] means = [.. random.Row(40).Select(x => 100 * x)];
        double[][] rows = [.. Enumerable.Range(0, 800).Select(row => new double[] { row % 40 })];
        var model = _lab
            .Context.Regression.Trainers.ChoquetKnnAuto(
                new ChoquetKnnAutoTrainer.Options { CategoricalFeatures = [CategoricalFeature.Slots(0)] }
            )
            .Fit(_lab.View(rows, [.. rows.Select(row => means[(int)row[0]] + random.NextDouble() - 0.5)]));

        Near.Equal(means, _lab.Score(model, rows[..40]).Select(score => (double)score[0]), absolute: 1);
    }

    [Fact]
    public void WithAGroupColumnNearCopiesGiveNoConfidenceAboutNewSubjects()
    {
        // The weight column serves as the group column.
        IDataView Subjects(int seed)
        {
            var random = new Random(seed);
            double[][] centres = random.Rows(80, 5);
            int[] subjects = [.. Enumerable.Range(0, 400).Select(row => row / 5)];
            double[] classes = random.Row(80, levels: 2);
            return _lab.View(
                [.. subjects.Select(subject => centres[subject].Select(x => x + (0.002 * random.NextDouble())).ToArray())],
                [.. subjects.Select(subject => classes[subject])],
                [.. subjects.Select(subject => (double)subject)]
            );
        }

        double LogLoss(string? group)
        {
            var options = new ChoquetKnnAutoTrainer.Options { Objective = TuningObjective.LogLoss, GroupColumnName = group };
            var model = _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(options)).Fit(Subjects(1));
            return _lab.Context.MulticlassClassification.Evaluate(model.Transform(Subjects(2))).LogLoss;
        }

        Assert.InRange(LogLoss("Weight"), 0, Math.Log(2) + 0.05);
        Assert.InRange(LogLoss(null), Math.Log(2) + 0.2, 20);
    }

    [Theory]
    [InlineData(100, 5000, 50)]
    [InlineData(100, -1e30, 0)]
    [InlineData(100, 250, 7)]
    [InlineData(400, 50_000, 6, 77)]
    [InlineData(15, 5000, 7)]
    public void WildLabelsAreNamedAndSpoilNothing(int count, double label, params int[] wild)
    {
        double[][] rows = [.. Enumerable.Range(0, count).Select(x => new double[] { x })];
        var model = Regress(rows, [.. rows.Select((row, place) => wild.Contains(place) ? label : row[0])]);

        Near.Equal(
            [5, Math.Max(1, wild[0])],
            _lab.Score(Lab.Reload(model), [5], [wild[0]]).Select(score => (double)score[0]),
            absolute: 1
        );
        Assert.Equal(wild, Assert.Single(model.Model.Warnings, warning => warning.Kind == FitWarningKind.WildLabels).Rows);
    }

    [Theory]
    [InlineData("long tail")]
    [InlineData("mostly zero")]
    [InlineData("rare kind")]
    public void LargeLabelsThatBelongAreKept(string shape)
    {
        var random = new Random(1);
        double[][] rows = [.. random.Rows(500, 6).Select((row, place) => (double[])[.. row, place % 60 == 0 ? 1 : 0])];
        double LabelOf(double[] row) =>
            shape switch
            {
                "long tail" => Math.Exp(3 * (row[0] + row[1] + random.NextDouble())),
                "mostly zero" => random.NextDouble() < 0.04 ? 1000 + (500 * random.NextDouble()) : 0,
                _ => row[0] + (1000 * row[6]),
            };
        Assert.DoesNotContain(Regress(rows, [.. rows.Select(LabelOf)]).Model.Warnings, warning =>
            warning.Kind == FitWarningKind.WildLabels
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RareLargeClaimsCountTowardsTheMeanButAMistypedOneDoesNot(bool isMistyped)
    {
        var random = new Random(1);
        double[][] rows = random.Rows(1500, 3);
        double[] claims =
        [
            .. rows.Select(
                (row, place) => place % 100 == 9 ? random.Next(50_000, 90_000) : 300 + (300 * row[0]) + random.Next(50)
            ),
        ];

        var model = Regress(rows, [.. claims.Select((claim, place) => isMistyped && place == 20 ? 4e8 : claim)]);

        Assert.InRange(_lab.Score(model, random.Rows(1000, 3)).Average(score => score[0]) / claims.Average(), 0.85, 1.15);
        Assert.Equal(isMistyped ? [20] : [], model.Model.Warnings.SelectMany(warning => warning.Rows));
    }

    [Theory]
    [InlineData(-999)]
    [InlineData(9999)]
    [InlineData(-99.9)]
    public void ACodeForAMissingLabelIsNoLabelToAuto(double code)
    {
        double[][] rows = new Random(1).Rows(200, 2);
        double[] Labels(double missing) => [.. rows.Select((row, place) => place % 10 == 0 ? missing : 20 + (60 * row[0]))];
        var expected = Regress(rows, Labels(double.NaN));

        var model = Regress(rows, Labels(code));

        Assert.Equal(_lab.Score(expected, rows), _lab.Score(model, rows));
        Assert.Contains(model.Model.Warnings, warning => warning.Message.Contains(FormattableString.Invariant($"label {code} ")));
        Assert.Equal(
            180 + 27,
            Lab.StepOf(Lab.Reload(model)).WithRows(_lab.View(rows[..30], Labels(code))).Model.NumberOfTrainingRows
        );
        Assert.Equal(
            200,
            _lab.Context.Regression.Trainers.ChoquetKnn().Fit(_lab.View(rows, Labels(code))).Model.NumberOfTrainingRows
        );
    }

    [Fact]
    public void ALabelOfNinesIsKeptAmongItsLikeOrOnRequest()
    {
        double[][] rows = new Random(1).Rows(100, 2);
        var data = _lab.View(rows, [.. rows.Select((row, place) => place % 10 == 0 ? -999 : row[0])]);
        var table = _lab.Context.Transforms.FeaturizeTable(new TableFeaturizingEstimator.Options { NotMissingWords = ["-999"] });

        var asked = table.Append(_lab.Context.Regression.Trainers.ChoquetKnnAuto()).Fit(data);
        var prices = Regress(rows, [.. rows.Select((row, place) => place % 10 == 0 ? 999 : 100 + (700 * row[0]))]);

        Assert.All([asked.LastTransformer, prices], model => Assert.Equal(100, model.Model.NumberOfTrainingRows));
    }

    [Fact]
    public void RowsOfLittleWeightHaveLittleSay()
    {
        var random = new Random(1);
        double[][] rows = random.Rows(300, 2);
        var model = Regress(
            rows,
            [.. rows.Select((row, place) => place % 2 == 0 ? row[0] : 1 - row[0])],
            [.. rows.Select((_, place) => place % 2 == 0 ? 1 : 1e-4)]
        );
        Near.Equal([0.1, 0.9], _lab.Score(model, [0.1, 0.5], [0.9, 0.5]).Select(score => (double)score[0]), absolute: 0.03);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("binary-auto")]
    [InlineData("regression-auto")]
    public void ExtremeTablesFitSaveAndExplain(string name) => Draw.Cases(40, random =>
        {
            double Cell(int kind) =>
                kind switch
                {
                    0 => random.NextDouble(),
                    1 => random.Next(2),
                    2 => random.Next(30) == 0 ? 1 : 0,
                    3 => random.Next(2) == 0 ? double.NaN : 3,
                    4 => random.Next(20) == 0 ? random.NextDouble() : double.NaN,
                    5 => random.OneOf(-3e38, 3e38, 1e-40, 0, random.NextDouble()),
                    _ => 1e-42 * random.Next(1000),
                };
            int[] kinds = [0, .. Enumerable.Range(0, random.Next(5)).Select(_ => random.Next(7))];
            int labelKind = random.OneOf(0, 1, 2, 5, 6);
            double[][] rows = [.. Enumerable.Range(0, random.Next(20, 70)).Select(_ => Array.ConvertAll(kinds, Cell))];
            double[] labels =
            [
                .. rows.Select(_ => name == "regression-auto" ? Cell(labelKind) : Math.Round(3 * Cell(labelKind % 3))),
            ];
            double[] weights = [.. rows.Select(_ => kinds.Length % 2 == 0 ? 1 : random.OneOf(1e-30, 1, 1, 1, 1e6))];
            var pipeline = Subject
                .All[name]
                .Pipeline(_lab, options =>
                {
                    options.ExampleWeightColumnName = "Weight";
                    options.GroupColumnName = random.OneOf(null, null, "Label", "Weight");
                    options.CategoricalFeatures = random.Next(3) == 0 ? [CategoricalFeature.Slots(kinds.Length - 1)] : [];
                });
            var model = Lab.Reload(pipeline.Fit(_lab.View(rows, labels, weights))).GetChoquetKnnModel();
            var why = model.ExplainPrediction(Lab.Floats(kinds.Select(_ => Cell(random.OneOf(0, 5)))));

            Assert.All(why.Scores, score => Assert.True(float.IsFinite(score)));
            Near.Equal(
                [1, 1],
                [
                    why.Neighbors.Sum(neighbor => neighbor.Vote),
                    model.Explain().Importance.Sum(importance => importance.ShapleyValue.Value),
                ],
                absolute: 1e-6
            );
            Assert.All(why.Neighbors, neighbor => Near.Equal(neighbor.Distance, neighbor.Contributions.Sum(), relative: 1e-6));
        });

    private (double[][] Rows, double[] Labels, IDataView Test) Diabetes()
    {
        const int Training = 330;
        var data = NumericCsv.Read(ReferenceData.Example("diabetes.csv"));
        return (data.Rows[..Training], data.Targets[..Training], _lab.View(data.Rows[Training..], data.Targets[Training..]));
    }

    private double RSquared(ChoquetKnnTransformer model, IDataView test) =>
        _lab.Context.Regression.Evaluate(model.Transform(test)).RSquared;

    private ChoquetKnnTransformer Regress(double[][] rows, double[] labels, double[]? weights = null) =>
        _lab.Context.Regression.Trainers.ChoquetKnnAuto(exampleWeightColumnName: "Weight").Fit(_lab.View(rows, labels, weights));

    private ITransformer Classify(double[][] rows, double[] classes) =>
        _lab.Keyed(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(objective: TuningObjective.LogLoss))
            .Fit(_lab.View(rows, classes));
}

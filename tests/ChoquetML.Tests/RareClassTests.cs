using Options = ChoquetML.ChoquetKnnTrainer.Options;

namespace ChoquetML.Tests;

/// <summary>Real probabilities and class sets, where one class is rare.</summary>
[Trait("Category", "Statistics")]
public class RareClassTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void DefaultScoresSumToTheNumberOfRareRows()
    {
        var (rows, labels) = Draw(2500, seed: 1);
        var (queries, truth) = Draw(4000, seed: 2);
        var classes = _lab.Context.MulticlassClassification;
        IEstimator<ITransformer>[] trainers =
        [
            classes.Trainers.ChoquetKnnAuto(),
            classes.Trainers.ChoquetKnnAuto(options: new()),
        ];

        Assert.All(trainers, trainer =>
        {
            var scored = _lab.Keyed(trainer).Fit(_lab.View(rows, labels)).Transform(_lab.View(queries, truth));
            Assert.InRange(Lab.ScoresOf(scored).Sum(scores => scores[1]) / queries.Sum(ChanceOf), 0.85, 1.15);
            Assert.InRange(classes.Evaluate(scored).LogLossReduction, 0.1, 1);
        });
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("manhattan")]
    [InlineData("binary-auto")]
    public void ProbabilitiesAreRealWhereScoresAreBalanced(string name)
    {
        var (queries, _) = Draw(1000, seed: 2);
        var model = Lab.Reload(
            Fit(name, options => (options.Objective, options.OutputProbabilities) = (TuningObjective.BalancedAccuracy, true))
        );

        float[][] probabilities = ProbabilitiesOf(model, queries);

        Assert.InRange(probabilities.Zip(queries, (chances, row) => Math.Abs(chances[1] - ChanceOf(row))).Average(), 0, 0.03);
        Assert.All(probabilities, chances => Assert.Equal(1, chances.Sum(), 1e-5));
        Assert.True(_lab.Score(model, queries).Average(scores => scores[^1]) > 0.25);
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("shortlist")]
    public void BalancedVotesGiveTheProbabilitiesOfEqualVotes(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data(400);
        double[][] queries = subject.Data(seed: 2).Rows;
        ITransformer By(VoteWeighting votes) =>
            subject
                .Pipeline(_lab, options => (((Options)options).Votes, options.OutputProbabilities) = (votes, true))
                .Fit(_lab.View(rows, labels));
        float[][] ofEqual = _lab.Score(By(VoteWeighting.Equal), queries);

        Assert.Equal(ofEqual, ProbabilitiesOf(By(VoteWeighting.Equal), queries));
        Near.Equal(
            ofEqual.SelectMany(row => row),
            ProbabilitiesOf(By(VoteWeighting.ClassBalanced), queries).SelectMany(row => row),
            1e-4
        );
    }

    [Theory]
    [InlineData("format-1/auto.zip")]
    [InlineData("format-2/auto.zip")]
    public void AReleasedModelGivesProbabilities(string fixture)
    {
        string path = Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Tests", "Fixtures", fixture);
        var model = Lab.Load(File.ReadAllBytes(path)).WithChoquetKnn(knn => knn.WithOutputProbabilities());

        float[][] probabilities = ProbabilitiesOf(
            model,
            [
                [0.05, 0.05, 0, 0],
                [double.NaN, double.NaN, double.NaN, double.NaN],
            ]
        );

        Assert.InRange(probabilities[0][0], 0.8, 1);
        Assert.All(probabilities[1], chance => Assert.True(float.IsNaN(chance)));
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("binary-auto")]
    [InlineData("auto")]
    public void SetsHoldForEachClass(string name)
    {
        var (queries, truth) = Draw(8000, seed: 2);
        var model = Lab.Reload(Fit(name, options => options.Coverage = 0.9));
        double[] CoverageOf(ITransformer fitted)
        {
            var names = fitted.GetChoquetKnnModel().ClassNames;
            var held = SetsOf(fitted, queries)
                .Zip(truth)
                .ToLookup(row => row.Second, row => row.First.Contains(names[(int)row.Second]) ? 1 : 0);
            return [held[0].Average(), held[1].Average()];
        }

        Assert.All(CoverageOf(model), coverage => Assert.InRange(coverage, 0.84, 1));
        Assert.InRange(SetsOf(model, queries).Average(set => set.Length), 1, 1.8);
        Assert.InRange(CoverageOf(Lab.Reload(model.WithChoquetKnn(knn => knn.WithCoverEachClass(false))))[1], 0, 0.5);
    }

    [Fact]
    public void ClassesOfFewRowsShareAThreshold()
    {
        // Two common classes, and twelve of six rows each, whose clusters lie among them.
        static (double[][] Rows, int[] Classes) Clusters(int seed, int rowsOfRare)
        {
            var random = new Random(seed);
            int[] classes =
            [
                .. Enumerable.Range(0, 14).SelectMany(label => Enumerable.Repeat(label, label < 2 ? 200 : rowsOfRare)),
            ];
            double[] RowOf(int label) =>
                [label < 2 ? (6 * label) + (6 * random.NextDouble()) : label - 2 + (0.3 * random.NextDouble())];
            return (Array.ConvertAll(classes, RowOf), classes);
        }

        var (rows, classes) = Clusters(1, rowsOfRare: 6);
        var (queries, truth) = Clusters(2, rowsOfRare: 40);
        var model = _lab.Fit(_lab.Context.MulticlassClassification.Trainers.ChoquetKnnAuto(), rows, classes);

        string[][] sets = SetsOf(model.WithCoverage(0.9), queries);

        Assert.InRange(
            sets.Zip(truth).Where(row => row.Second >= 2).Average(row => row.First.Contains($"{row.Second}") ? 1 : 0),
            0.8,
            1
        );
        Assert.InRange(sets.Average(set => set.Length), 1, 4);
    }

    [Theory]
    [InlineData(TuningObjective.LogLoss)]
    [InlineData(TuningObjective.BalancedAccuracy)]
    public void ASavedThresholdGoesByTheProbabilityOfTheRarerClass(TuningObjective objective)
    {
        var (queries, _) = Draw(300, seed: 2);
        var fitted = Fit("auto", options => (options.Objective, options.OutputProbabilities) = (objective, true));
        int[] expected = [.. ProbabilitiesOf(fitted, queries).Select(chances => chances[1] > 0.1f ? 1 : 0)];

        var model = Lab.Reload(fitted.WithChoquetKnn(knn => knn.WithOutputProbabilities(false).WithThreshold(0.1f)));

        Assert.Equal((0.1f, "1"), (Lab.StepOf(model).Threshold, Lab.StepOf(model).PositiveClass));
        Assert.InRange(expected.Average(), 0.1, 0.4);
        Assert.Equal(expected, _lab.Predict(model, queries));
        Assert.Equal(_lab.Score(fitted, queries), _lab.Score(model, queries));
        Assert.Equal(
            expected.Select(label => $"{label}"),
            model.ExplainPredictions(_lab.View(queries)).Select(why => why.PredictedLabel)
        );
    }

    [Theory]
    [InlineData("binary", 0.05f)]
    [InlineData("binary-auto", 0.05f)]
    [InlineData("binary-auto", 0.95f)]
    public void TheThresholdedLabelIsInItsSet(string name, float threshold)
    {
        var (queries, _) = Draw(500, seed: 2);
        var model = Fit(name).WithChoquetKnn(knn => knn.WithCoverage(0.8).WithThreshold(threshold));

        var labels = model.Transform(_lab.View(queries)).GetColumn<bool>("PredictedLabel");

        Assert.All(labels.Zip(SetsOf(model, queries)), row => Assert.Contains($"{row.First}", row.Second));
    }

    [Fact]
    public void WhatCannotBeHadIsRefusedWithAdvice()
    {
        var (rows, labels) = Draw(50, seed: 1);
        var (ml, data) = (_lab.Context, _lab.View(rows, labels));
        var ofNumbers = ml.Regression.Trainers.ChoquetKnn().Fit(data);
        var renamed = _lab.Keyed(
                ml.MulticlassClassification.Trainers.ChoquetKnn(new Options { ScoreColumnName = "Probabilities" })
            )
            .Fit(data);
        var ofClasses = _lab.Keyed(ml.MulticlassClassification.Trainers.ChoquetKnn(new Options { OutputProbabilities = true }))
            .Fit(data);

        Assert.Contains("classes only", Assert.Throws<ArgumentException>(() => ofNumbers.WithOutputProbabilities()).Message);
        Assert.Throws<ArgumentException>(() => renamed.WithChoquetKnn(knn => knn.WithOutputProbabilities()));
        Assert.Contains(
            "WithOutputProbabilities(false)",
            Assert.Throws<NotSupportedException>(() => ml.Model.ConvertToOnnx(ofClasses, data, Stream.Null, "Score")).Message
        );
    }

    /// <summary>About 6% on average.</summary>
    private static double ChanceOf(double[] row) => 0.3 * Math.Pow(row[0], 4);

    private static (double[][] Rows, double[] Labels) Draw(int count, int seed)
    {
        var random = new Random(seed);
        double[][] rows = random.Rows(count, 2);
        return (rows, [.. rows.Select(row => random.NextDouble() < ChanceOf(row) ? 1.0 : 0)]);
    }

    private ITransformer Fit(string name, Action<ChoquetKnnOptionsBase>? change = null)
    {
        var (rows, labels) = Draw(2500, seed: 1);
        return Subject.All[name].Pipeline(_lab, change).Fit(_lab.View(rows, labels));
    }

    private float[][] ProbabilitiesOf(ITransformer model, double[][] queries) =>
        [.. model.Transform(_lab.View(queries)).GetColumn<float[]>("Probabilities")];

    private string[][] SetsOf(ITransformer model, double[][] queries) =>
        [.. model.Transform(_lab.View(queries)).GetColumn<string[]>("PredictionSet")];
}

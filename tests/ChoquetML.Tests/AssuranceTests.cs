namespace ChoquetML.Tests;

/// <summary>How sure an answer is, and whether its row is strange.</summary>
public class AssuranceTests
{
    public static TheoryData<string> Subjects => [.. Subject.Labelled];

    public static TheoryData<string> Regressors => ["regression", "regression-auto"];

    [Theory]
    [MemberData(nameof(Subjects))]
    public void EveryTrainerGivesTheColumnsAndKeepsThemInItsZip(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data(count: 60);
        var queries = lab.View([
            .. subject.Data(count: 5, seed: 2).Rows,
            [.. rows[0].Select(_ => 50.0)],
            [.. rows[0].Select(_ => double.NaN)],
        ]);
        var model = subject
            .Pipeline(lab, options => (options.Coverage, options.OutputNovelty) = (0.8, true))
            .Fit(lab.View(rows, labels));
        var oneThread = Lab.Reload(model).WithChoquetKnn(knn => knn.WithNumberOfThreads(1));
        string[] Answers(ITransformer fitted) =>
            subject.Catalog == Catalog.Regression
                ? [.. Intervals(fitted.Transform(queries)).Select(interval => $"{interval}")]
                : [.. fitted.Transform(queries).GetColumn<string[]>("PredictionSet").Select(set => string.Join(' ', set ?? []))];
        float[] novelty = [.. model.Transform(queries).GetColumn<float>("Novelty")];

        Assert.Equal(Answers(model), Answers(oneThread));
        Assert.Equal(novelty, oneThread.Transform(queries).GetColumn<float>("Novelty"));
        Assert.Equal([1, float.NaN], novelty[^2..]);
        Assert.Equal(subject.Catalog == Catalog.Regression ? "(NaN, NaN)" : "", Answers(model)[^1]);
        Assert.DoesNotContain("", Answers(model)[..^1]);
    }

    [Theory]
    [InlineData("regression", 0.9, 1)]
    [InlineData("regression", 0.5, 1)]
    [InlineData("regression", 0.9, 2)]
    [InlineData("regression-auto", 0.9, 1)]
    [InlineData("regression-auto", 0.9, 2)]
    public void IntervalsCoverAndWidenWhereLabelsDisagree(string name, double coverage, int copies)
    {
        var lab = new Lab();
        var (rows, labels) = Noisy(1000, seed: 1);
        var (queries, truth) = Noisy(2000, seed: 2);
        var model = Subject
            .All[name]
            .Pipeline(lab, options => options.Coverage = coverage)
            .Fit(
                lab.View(
                    [.. Enumerable.Repeat(rows, copies).SelectMany(all => all)],
                    [.. Enumerable.Repeat(labels, copies).SelectMany(all => all)]
                )
            );

        var intervals = Intervals(model.Transform(lab.View(queries)));
        var widths = queries.Zip(intervals).ToLookup(pair => pair.First[0] > 0.5, pair => pair.Second.Upper - pair.Second.Lower);

        Assert.Equal(coverage, CoverageOf(intervals, truth), 0.04);
        Assert.True(widths[true].Average() > 2 * widths[false].Average());
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("auto")]
    public void ClassSetsCoverAndStartWithTheTopClass(string name)
    {
        var lab = new Lab();
        static double[] Classes(double[] labels) => [.. labels.Select(label => Math.Clamp(Math.Floor(2 * label), 0, 4))];
        var (rows, labels) = Noisy(1000, seed: 1);
        var (queries, truth) = Noisy(2000, seed: 2);
        var model = Subject.All[name].Pipeline(lab, options => options.Coverage = 0.9).Fit(lab.View(rows, Classes(labels)));

        string[][] sets = [.. model.Transform(lab.View(queries)).GetColumn<string[]>("PredictionSet")];

        Assert.Equal(0.9, sets.Zip(Classes(truth)).Count(pair => pair.First.Contains($"{pair.Second}")) / 2000.0, 0.03);
        Assert.Equal(lab.Predict(model, queries).Select(label => $"{label}"), sets.Select(set => set[0]));
        Assert.InRange(sets.Average(set => set.Length), 1.2, 3.5);
    }

    [Theory]
    [MemberData(nameof(Regressors))]
    public void GroupsLeaveTogether(string name)
    {
        var lab = new Lab();
        (double[][] Rows, double[] Labels, double[] Groups) Visits(int subjects, int seed)
        {
            var random = new Random(seed);
            double[][] people = random.Rows(subjects, 4);
            var visits = people.SelectMany((person, group) => Enumerable.Repeat((person, group), 6)).ToArray();
            return (
                [.. visits.Select(visit => visit.person[..3].Select(x => x + (random.NextDouble() / 1000)).ToArray())],
                [.. visits.Select(visit => visit.person[3])],
                [.. visits.Select(visit => (double)visit.group)]
            );
        }

        var (rows, labels, groups) = Visits(200, seed: 1);
        var (queries, truth, _) = Visits(400, seed: 2);
        IDataView Scored(string? group) =>
            Lab.Reload(
                    Subject
                        .All[name]
                        .Pipeline(lab, options => options.GroupColumnName = group)
                        .Fit(lab.View(rows, labels, weights: groups))
                )
                .WithChoquetKnn(knn => knn.WithCoverage(0.9).WithOutputNovelty())
                .Transform(lab.View(queries));
        var grouped = Scored(nameof(Example.Weight));

        Assert.Equal(0.9, CoverageOf(Intervals(grouped), truth), 0.06);
        Assert.True(grouped.GetColumn<float>("Novelty").Count(novelty => novelty > 0.95) < 0.12 * queries.Length);
        Assert.True(CoverageOf(Intervals(Scored(null)), truth) < 0.7);
    }

    [Theory]
    [MemberData(nameof(Regressors))]
    public void CommonCombinationsGetNarrowIntervals(string name)
    {
        var (lab, random) = (new Lab(), new Random(1));
        double[] levels = random.Rows(1, 25)[0];
        double[][] rows = [.. Enumerable.Range(0, 3000).Select(_ => new double[] { random.Next(5), random.Next(5) })];
        double[] labels = [.. rows.Select(row => (100 * levels[(int)((5 * row[0]) + row[1])]) + random.NextDouble())];
        var model = Subject
            .All[name]
            .Pipeline(lab, options => options.Coverage = 0.9)
            .Fit(lab.View(rows[..2000], labels[..2000]));

        var intervals = Intervals(model.Transform(lab.View(rows[2000..])));

        Assert.True(CoverageOf(intervals, labels[2000..]) > 0.86);
        Assert.True(intervals.Average(interval => interval.Upper - interval.Lower) < 3);
    }

    [Fact]
    public void TooFewRowsGiveNoFalseAssurance()
    {
        var lab = new Lab();
        double[][] rows =
        [
            [0],
            [1],
            [2],
            [3],
            [4],
            [5],
        ];
        var ofNumbers = lab.Context.Regression.Trainers.ChoquetKnn().Fit(lab.View(rows, [-1, 2, 3, 5, 4, 6])).WithCoverage(0.9);
        var ofClasses = lab.Classify(rows, [0, 0, 0, 0, 1, 2]).WithCoverage(0.9);

        Assert.Equal(
            [(float.NegativeInfinity, float.PositiveInfinity)],
            Intervals(
                ofNumbers.Transform(
                    lab.View([
                        [0.5],
                    ])
                )
            )
        );
        Assert.Equal(
            3,
            ofClasses
                .Transform(
                    lab.View([
                        [0.5],
                    ])
                )
                .GetColumn<string[]>("PredictionSet")
                .Single()
                .Length
        );
    }

    [Fact]
    public void NoveltyRanksTheDistanceToTheFifthNeighbor()
    {
        var lab = new Lab();
        var (rows, labels) = Noisy(80, seed: 1);
        var model = lab.Context.Regression.Trainers.ChoquetKnn().Fit(lab.View(rows, labels)).WithOutputNovelty();
        double Fifth(double[] query) =>
            rows.Where(row => row != query)
                .Select(row => model.Model.Distance(Lab.Floats(query), Lab.Floats(row)))
                .Order()
                .ElementAt(4);
        double[] ofRows = [.. rows.Select(Fifth)];
        double[][] queries = Noisy(30, seed: 2).Rows;

        Assert.Equal(
            queries.Select(query => ofRows.Count(own => own < Fifth(query)) / 80f),
            model.Transform(lab.View(queries)).GetColumn<float>("Novelty")
        );
    }

    [Theory]
    [MemberData(nameof(Regressors))]
    public void OneOrdinaryRowInTwentyIsStrangeAndAChangeOfUnitIsNamed(string name)
    {
        var lab = new Lab();
        var (rows, labels) = Noisy(2000, seed: 1);
        double[][] queries = Noisy(2000, seed: 2).Rows;
        var fitted = Lab.StepOf(
            Subject.All[name].Pipeline(lab, options => options.OutputNovelty = true).Fit(lab.View(rows, labels))
        );
        float[][] changed = [.. queries.Select(query => Lab.Floats([query[0], 100 * query[1]]))];

        Assert.Equal(
            0.05,
            fitted.Transform(lab.View(queries)).GetColumn<float>("Novelty").Count(novelty => novelty > 0.95) / 2000.0,
            0.025
        );
        Assert.Null(fitted.Model.CheckBatch(queries.Select(query => Lab.Floats(query))));
        Assert.Equal([fitted.Model.Features[1]], fitted.Model.CheckBatch(changed)!.Features);
        Assert.Equal([fitted.Model.Features[1]], fitted.Model.ExplainPrediction([0.5f, 40]).StrangeFeatures);
        Assert.Empty(fitted.Model.ExplainPrediction([0.5f, 0.5f]).StrangeFeatures);
    }

    [Fact]
    public void AnEngineGivesTheSameAsAView()
    {
        var lab = new Lab();
        var (rows, labels) = Noisy(100, seed: 1);
        var model = lab
            .Context.Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Coverage = 0.8, OutputNovelty = true })
            .Fit(lab.View(rows, labels));
        using var engine = lab.Context.Model.CreatePredictionEngine<Example, Answer>(
            model,
            inputSchemaDefinition: Lab.SchemaOf(2)
        );

        var answer = engine.Predict(new Example { Features = [0.25f, 0.5f] });

        Assert.Equal(
            [(answer.Lower, answer.Upper)],
            Intervals(
                model.Transform(
                    lab.View([
                        [0.25, 0.5],
                    ])
                )
            )
        );
        Assert.Equal(model.Model.ExplainPrediction([0.25f, 0.5f]).Novelty, answer.Novelty);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(90)]
    [InlineData(double.NaN)]
    public void ACoverageMustBeAChance(double coverage) =>
        Assert.Contains(
            "such as 0.9",
            Assert
                .Throws<ArgumentOutOfRangeException>(() =>
                    new MLContext().Regression.Trainers.ChoquetKnn(new ChoquetKnnTrainer.Options { Coverage = coverage })
                )
                .Message
        );

    /// <summary>The noise is ten times as large where the first feature is above a half.</summary>
    private static (double[][] Rows, double[] Labels) Noisy(int count, int seed)
    {
        var random = new Random(seed);
        double[][] rows = random.Rows(count, 2);
        return (rows, [.. rows.Select(row => row[0] + row[1] + ((random.NextDouble() - 0.5) * (row[0] > 0.5 ? 2 : 0.2)))]);
    }

    private static (float Lower, float Upper)[] Intervals(IDataView scored) =>
        [.. scored.GetColumn<float>("Lower").Zip(scored.GetColumn<float>("Upper"))];

    private static double CoverageOf((float Lower, float Upper)[] intervals, double[] truth) =>
        intervals.Zip(truth).Count(pair => pair.Second >= pair.First.Lower && pair.Second <= pair.First.Upper)
        / (double)truth.Length;

    private sealed class Answer
    {
        public float Lower { get; set; }

        public float Upper { get; set; }

        public float Novelty { get; set; }
    }
}

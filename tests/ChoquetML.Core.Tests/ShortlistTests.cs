using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.CoreTests;

/// <summary>The quick paths for wide data, each against its plain twin.</summary>
[Trait("Category", "Kernel")]
public class ShortlistTests
{
    private const int Features = 26;

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void OnValuesThatAreBytesTheRoundedMeasureIsGamma(int classCount)
    {
        var random = new Random(classCount);
        double[][] rows = RowsOfBytes(random, 100);
        int[] classes = [.. rows.Select(_ => random.Next(classCount))];
        var rounded = Fit(rows, classes, new() { Scaling = FeatureScaling.None }).OnDemand!.Rounded!;
        int[] order = Sorting.Shuffled(Features, random);
        double[] chain = new double[Features];

        rounded.EvaluateChain(order, chain, ChainBound.Exact);

        Near.Equal(
            Enumerable.Range(1, Features).Select(size => Plain.Regions(rows, classes, FeatureSet.Of(order[..size])).Sum()),
            chain
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void WhenEveryRivalIsCloseEachEstimateIsGammaMixedWithItsDual(double alpha)
    {
        var random = new Random(5);
        double[][] rows = RowsOfBytes(random, 50);
        int[] classes = [.. rows.Select((_, row) => row % 2)];
        var rounded = Fit(rows, classes, new() { Scaling = FeatureScaling.None }).OnDemand!.Rounded!;
        int[] order = Sorting.Shuffled(Features, random);
        double Gamma(int[] features) => features.Length == 0 ? 0 : Plain.Regions(rows, classes, FeatureSet.Of(features)).Sum();
        double Mixed(int size) =>
            (((1 - alpha) * Gamma(order[..size])) + (alpha * (Gamma(order) - Gamma(order[size..])))) / Gamma(order);

        Assert.All(rounded.Mixtures(alpha), part =>
        {
            var estimate = new MeasureForms([part], Grouping.Singletons(Features)).Reduced;
            double[] chain = new double[Features];
            estimate.EvaluateChain(order, chain, ChainBound.Exact);
            Near.Equal(Enumerable.Range(1, Features).Select(Mixed), chain);
            Near.Equal([Mixed(3)], [estimate.Evaluate(FeatureSet.Of(order[..3]))]);
            Assert.All([0, 2, 15, Features], filled =>
            {
                double[] gaps = [.. order.Select(place => place < filled ? random.NextDouble() : 0)];
                Near.Equal(Plain.Integral(gaps, set => estimate[set]), estimate.Integrate(gaps));
            });
        });
    }

    [Theory]
    [InlineData(5)]
    [InlineData(100)]
    public void CloseRivalsAreTheLeadersOfEachRankingInTurn(int rivals)
    {
        const int Picks = 16;
        var random = new Random(rivals);
        var close = new CloseRivals(rivals);
        var gaps = new Vector256<byte>[rivals][];
        for (int rival = 0; rival < rivals; rival++)
        {
            gaps[rival] = new Vector256<byte>[Features];
            random.NextBytes(MemoryMarshal.AsBytes(gaps[rival].AsSpan()));
            close.Measure(rival, gaps[rival]);
        }

        Assert.All(Enumerable.Range(0, RoundedBlock.Anchors), lane =>
        {
            int[][] sorted = [.. gaps.Select(own => own.Select(gap => (int)gap[lane]).OrderDescending().ToArray())];
            int[] bySum = [.. Enumerable.Range(0, rivals).OrderBy(rival => sorted[rival].Sum())];
            int[] ByGap(int place) => [.. bySum.OrderBy(rival => sorted[rival][place])];
            int[][] rankings = [ByGap(0), ByGap(1), ByGap(2), ByGap(4), bySum];
            var inTurn = Enumerable.Range(0, rivals).SelectMany(place => rankings.Select(ranking => ranking[place]));
            Assert.Equal(inTurn.Distinct().Take(Picks), close.Of(lane, Picks));
        });
    }

    [Fact]
    public void ARefereeThatBarelyNarrowsTheMarginIsNotAsked()
    {
        Metric Referee() =>
            new(GapRule.Unscaled(1, default), Grouping.Singletons(1), [new(AdditiveMeasure.Uniform(1, 1), 1, 0)], 1);
        Metric[] referees = [Referee(), Referee(), Referee(), Referee()];
        var shortlist = new Shortlist(Referee(), 1, 1) { Margins = [0.2, 0.3, 0.05, 0.04] };

        Assert.Equal([(referees[1], 0.2), (referees[3], 0.05)], shortlist.Steps(referees));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(100, true)]
    public void ManySmallClassesArePlannedAsCompact(int classCount, bool isCompact)
    {
        const int Rows = 250;
        const int Wide = 128;
        var points = RowMatrix.FromRows(new Random(6).Rows(Rows, Wide));
        var dependency = Dependency.Create(
            DistinctFeatures.Of(points, GapRule.Unscaled(Wide, default), true),
            Outcomes.OfClasses([.. Enumerable.Range(0, Rows).Select(row => row % classCount)], Rows),
            default
        );

        Assert.Equal(
            isCompact ? DependencyMethod.Compact : DependencyMethod.Shortlist,
            DependencyPlan.Choose(dependency, Computation.Automatic, 5).Method
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Trait("Needs", "VectorHardware")]
    public void OfTwoTablesOfOneSizeOnlyTheOneWithMuchDoubtIsCompact(bool classesAreApart)
    {
        const int ClassCount = 40;
        double apart = classesAreApart ? 0.5 : 0;
        var random = new Random(7);
        double[][] centres = random.Rows(ClassCount, Features, 2);
        int[] classes = [.. Enumerable.Range(0, 1400).Select(row => row % ClassCount)];
        double[][] rows =
        [
            .. classes.Select(label => centres[label].Select(x => (apart * x) + (0.1 * random.NextDouble())).ToArray()),
        ];

        var model = Fit(rows, classes, new());

        Assert.Equal(classesAreApart, model.OnDemand is not null);
        Assert.Equal(
            !classesAreApart,
            model.Report.Approximations.Any(note => note.Contains("compact measure", StringComparison.Ordinal))
        );
    }

    [Fact]
    [Trait("Needs", "VectorHardware")]
    public void EveryRefereeIsCloseToTheDistanceWithCategoriesToo()
    {
        var random = new Random(1);
        double[][] rows =
        [
            .. random
                .Rows(300, Features)
                .Select(row => row.Select((x, feature) => feature < 3 ? Math.Floor(3 * x) : x).ToArray()),
        ];
        var index = Fit(rows, [.. rows.Select(row => row[4] > row[5] ? 1 : 0)], new(), categories: 3).Index;
        var referees = PointIndex.RerankersOf(index.Metric);

        Assert.Equal(4, referees.Length);
        Assert.All(Enumerable.Range(1, 10), other =>
        {
            double RatioOf(Metric referee) =>
                referee.Distance(index.Points[0], index.Points[other])
                / index.Metric.Distance(index.Points[0], index.Points[other]);
            Assert.All(referees, referee => Assert.Equal(1, RatioOf(referee), 0.1));
            Assert.Equal(1, RatioOf(referees[^1]), 0.003);
        });
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 0)]
    [InlineData(1, 3)]
    public void TheCompactSearchFindsWhatItsMetricDoes(double alpha, int levels)
    {
        var random = new Random(2);
        double[] shares = random.Rows(1, Features)[0];
        double[][] rows = levels == 0 ? random.Rows(200, Features) : random.Rows(200, Features, levels);
        var points = RowMatrix.FromRows(rows);
        var measure = new DistortedMeasure([.. shares.Select(share => share / shares.Sum())], [0, 0.5, 0.7, 0.9, 1], 1);
        var metric = new Metric(
            GapRule.Unscaled(Features, default),
            Grouping.Singletons(Features),
            [MeasurePart.Normalized(measure, alpha)],
            1
        );
        var everything = new Shortlist(
            metric.With(MeasurePart.Normalized(AdditiveMeasure.Uniform(Features, 1), 0)),
            rows.Length,
            1
        );
        var (index, estimator) = (new PointIndex(points, metric, [everything]), CompactEstimator.Of(metric)!);

        Assert.All(rows[..20], query =>
        {
            var scan = rows.Select((row, number) => new Neighbor(number, metric.Distance(query, row)))
                .OrderBy(row => row.Distance)
                .ToArray();
            Assert.Equal(
                scan.Take(5).Select(row => row.Distance),
                index.Search(query, 5, TieRule.All).Take(5).Select(row => row.Distance)
            );
            Assert.All(scan, row =>
                Assert.Equal(
                    row.Distance,
                    estimator.Distance(query, rows[row.Row]),
                    CompactEstimator.Error * estimator.LargestGap
                )
            );
        });
    }

    [Theory]
    [InlineData(VoteWeighting.Equal, TieRule.All, 3)]
    [InlineData(VoteWeighting.Equal, TieRule.First, 2)]
    [InlineData(VoteWeighting.ClassBalanced, TieRule.All, 2)]
    [InlineData(VoteWeighting.InverseDistance, TieRule.All, 3)]
    [Trait("Needs", "VectorHardware")]
    public void StoppingEarlyGivesTheScoresOfTheWholeSearch(VoteWeighting votes, TieRule ties, int classCount)
    {
        var random = new Random(3);
        double[][] distinct = [.. random.Rows(260, Features).Select(row => row.Select(x => (x + (3 * row[0])) / 4).ToArray())];
        double[][] rows = [.. distinct[..200], .. distinct[..20]];
        var model = Fit(
            rows,
            [.. rows.Select(row => (int)(classCount * row[0]))],
            new()
            {
                Computation = Computation.Approximate,
                Votes = votes,
                Ties = ties,
            }
        );
        var predictor = model.CreatePredictor();

        Assert.True(model.Index.Shortlists[^1].HasMargins);
        Assert.All(distinct[180..], query =>
        {
            float[] scores = new float[classCount];
            predictor.Predict([.. query.Select(x => (float)x)], scores);
            var voters = predictor.Votes();
            double Expected(int label) =>
                (
                    voters.Where(voter => model.Training.Outcomes.ClassOf(voter.Neighbor.Row) == label).Sum(voter => voter.Vote)
                    + (0.1 / classCount)
                ) / 1.1;

            Near.Equal(Enumerable.Range(0, classCount).Select(Expected), scores.Select(score => (double)score), 1e-4);
            Assert.All(voters, voter =>
                Assert.Equal(
                    model.Index.Between(
                        model.Space.Project([.. query.Select(x => (float)x)]),
                        model.Index.PointOfRow(voter.Neighbor.Row)
                    ),
                    voter.Neighbor.Distance
                )
            );
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(96)]
    [InlineData(200)]
    public void OrdersAreDescendingWithTiesZerosAndNegatives(int length)
    {
        var random = new Random(4);
        Assert.All([0, -2], lowest =>
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(lowest, 4))];
            int[] order = new int[values.Length];
            Sorting.OrderDescending(values, order);
            Assert.Equal(values.OrderDescending(), order.Select(place => values[place]));
            Assert.Equal(Enumerable.Range(0, length), order.Order());
        });
    }

    private static double[][] RowsOfBytes(Random random, int count) =>
        [
            new double[Features],
            [.. Enumerable.Repeat(255.0, Features)],
            .. random.Rows(count, Features).Select(row => row.Select(x => Math.Round(255 * x)).ToArray()),
        ];

    private static KnnModel Fit(double[][] rows, int[] classes, FitSettings settings, int categories = 0) =>
        KnnFitter.Fit(
            new TrainingRows(
                new RowMatrix<float>(rows.Length, Features, [.. rows.SelectMany(row => row).Select(x => (float)x)]),
                [.. Enumerable.Range(0, Features).Select(feature => feature < categories)],
                Outcomes.OfClasses(classes, rows.Length)
            ),
            settings,
            new Execution()
        );
}

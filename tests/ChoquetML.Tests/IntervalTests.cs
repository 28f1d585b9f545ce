using MathNet.Numerics.Distributions;

namespace ChoquetML.Tests;

/// <summary>Intervals hold for noisy rows as for quiet ones, and widen outside the data.</summary>
[Trait("Category", "Statistics")]
public class IntervalTests
{
    private readonly Lab _lab = new();

    public static TheoryData<string> Regressors => ["regression", "regression-auto"];

    [Theory]
    [InlineData("regression", false)]
    [InlineData("regression-auto", false)]
    [InlineData("regression", true)]
    [InlineData("regression-auto", true)]
    public void AFeatureThatDrivesOnlyTheNoiseSetsTheWidth(string name, bool isCategory)
    {
        bool IsNoisy(double[] row) => isCategory ? row[2] == 1 : row[2] > 0.67;
        (double[][] Rows, double[] Labels) Draw(int count, int seed)
        {
            var random = new Random(seed);
            double[][] rows =
            [
                .. random.Rows(count, 3).Select(row => isCategory ? [row[0], row[1], Math.Floor(3 * row[2])] : row),
            ];
            return (
                rows,
                [.. rows.Select(row => (3 * row[0]) + (2 * row[1]) + Normal.Sample(random, 0, IsNoisy(row) ? 3 : 0.3))]
            );
        }

        var (rows, labels) = Draw(1500, seed: 1);
        var (queries, truth) = Draw(3000, seed: 2);
        var model = Fit(name, rows, labels, options =>
            options.CategoricalFeatures = isCategory ? [CategoricalFeature.Slots(2)] : []
        );

        var held = Held(model, queries, truth).Zip(queries).ToLookup(pair => IsNoisy(pair.Second), pair => pair.First);

        Assert.InRange(held[true].Average(), 0.84, 0.95);
        Assert.InRange(held[false].Average(), 0.84, 0.95);
    }

    /// <summary>A scale that was fitted to the errors that calibrate it would find structure in these, and cover too few.</summary>
    [Fact]
    public void IdleFeaturesDoNotNarrowTheIntervals()
    {
        double CoverageBy(int seed)
        {
            var random = new Random(seed);
            double[] Noise(int count) => [.. Normal.Samples(random, 0, 1).Take(count)];
            var model = Fit("regression-mi", random.Rows(200, 40), Noise(200));
            return Held(model, random.Rows(400, 40), Noise(400)).Average();
        }

        Assert.Equal(0.9, Enumerable.Range(0, 10).Average(CoverageBy), 0.025);
    }

    [Theory]
    [MemberData(nameof(Regressors))]
    public void OutsideTheDataTheyWidenEnoughForTheTrendToGoOn(string name)
    {
        var random = new Random(1);
        double[][] rows = [.. random.Rows(400, 1).Select(row => new[] { 10 * row[0] })];
        var model = Fit(name, rows, [.. rows.Select(row => (2 * row[0]) + Normal.Sample(random, 0, 0.1))]);
        double[] places = [9, 11, 20, 100, 1e6, -5];
        double[][] queries = [.. places.Select(x => new[] { x })];

        var intervals = Intervals(model, queries);

        Assert.DoesNotContain(0, Held(model, queries, [.. places.Select(x => 2 * x)]));
        Assert.InRange(intervals[0].Upper - intervals[0].Lower, 0, 1);
        Assert.InRange(intervals[1].Upper, 22, 26);
        Assert.Equal(0, intervals[3].Lower);
        Assert.Equal(
            float.PositiveInfinity,
            Intervals(
                model,
                [
                    [float.MaxValue],
                ]
            )[0].Upper
        );
    }

    [Theory]
    [MemberData(nameof(Regressors))]
    public void TheyWidenInAHoleOfTheData(string name)
    {
        double[][] rows = [.. new Random(1).Rows(400, 1).Select(row => new[] { (6 * row[0]) + (row[0] < 0.5 ? 0 : 4) })];
        var model = Fit(name, rows, [.. rows.Select(row => 2 * row[0])]);
        double[] places = [3.5, 4, 5, 6, 6.5];

        Assert.DoesNotContain(0, Held(model, [.. places.Select(x => new[] { x })], [.. places.Select(x => 2 * x)]));
    }

    [Fact]
    public void LeavingTheRangeOfAnIdleFeatureCostsLittle()
    {
        var random = new Random(1);
        double[][] rows = random.Rows(600, 2);
        var model = Fit("regression-auto", rows, [.. rows.Select(row => (5 * row[0]) + Normal.Sample(random, 0, 0.3))]);

        float[] widths =
        [
            .. Intervals(
                    model,
                    [
                        [0.5, 0.99],
                        [0.5, 2],
                        [2, 0.5],
                    ]
                )
                .Select(ends => ends.Upper - ends.Lower),
        ];

        Assert.InRange(widths[1] / widths[0], 0.8, 1.3);
        Assert.True(widths[2] > 10);
    }

    private ITransformer Fit(string name, double[][] rows, double[] labels, Action<ChoquetKnnOptionsBase>? change = null) =>
        Subject.All[name].Pipeline(_lab, change).Fit(_lab.View(rows, labels)).WithChoquetKnn(knn => knn.WithCoverage(0.9));

    private (float Lower, float Upper)[] Intervals(ITransformer model, double[][] queries)
    {
        var scored = _lab.Context.Data.Cache(model.Transform(_lab.View(queries)), "Lower", "Upper");
        return [.. scored.GetColumn<float>("Lower").Zip(scored.GetColumn<float>("Upper"))];
    }

    private int[] Held(ITransformer model, double[][] queries, double[] truth) =>
        [.. Intervals(model, queries).Zip(truth, (ends, label) => label >= ends.Lower && label <= ends.Upper ? 1 : 0)];
}

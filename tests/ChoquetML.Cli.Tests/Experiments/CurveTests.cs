using ChoquetML.Cli.Experiments.Scores;

namespace ChoquetML.Cli.Tests.Experiments;

public class CurveTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1_000_000)]
    public void TheAreaAndTheAveragePrecisionAreThoseOfCounting(int differentScores)
    {
        var random = new Random(differentScores);
        for (int trial = 0; trial < 50; trial++)
        {
            float[] Draw() => [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => (float)random.Next(differentScores))];
            float[] positives = Draw();
            float[] negatives = Draw();
            var ranking = new Ranking();
            Array.ForEach(positives, score => ranking.Add(score, isPositive: true));
            Array.ForEach(negatives, score => ranking.Add(score, isPositive: false));
            Assert.Equal(CountPairs(positives, negatives), ranking.Area(), 1e-12);
            Assert.Equal(MeanPrecision(positives, negatives), ranking.AveragePrecision(), 1e-12);
        }
    }

    [Fact]
    public void TiedRowsMakeOneStep()
    {
        var ranking = new Ranking();
        ranking.Add(0.5f, isPositive: true);
        ranking.Add(0.1f, isPositive: false);
        ranking.Add(0.9f, isPositive: true);
        ranking.Add(0.5f, isPositive: false);
        Assert.Equal([new(0, 0), new(0, 0.5), new(0.5, 1), new(1, 1)], ranking.Curve());
    }

    [Fact]
    public void AThinBinJoinsItsNearerNeighbour()
    {
        var calibration = new Calibration();
        for (int row = 0; row < 100; row++)
        {
            calibration.Add(0.25, cameTrue: row < 20);
            calibration.Add(1, cameTrue: row < 90);
        }

        calibration.Add(0.75, cameTrue: true);
        Assert.Equal([new(100, 25, 20), new(101, 100.75, 91)], calibration.Bins());
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(263, 81)]
    public void WilsonsBoundsAreWhereTheScoreTestJustRejects(int rows, int hits)
    {
        var (low, high) = new CalibrationBin(rows, 0, hits).Interval();
        Assert.True(low < high);
        Assert.All([low, high], bound =>
            Assert.Equal(1.96 * 1.96 * bound * (1 - bound) / rows, Math.Pow((hits / (double)rows) - bound, 2), 1e-12)
        );
    }

    /// <summary>The mean over the positives of the precision among the rows that score at least as high.</summary>
    internal static double MeanPrecision(float[] positives, float[] negatives) =>
        positives.Average(own =>
            positives.Count(score => score >= own) / (double)positives.Concat(negatives).Count(score => score >= own)
        );

    internal static double CountPairs(float[] positives, float[] negatives) =>
        positives.SelectMany(_ => negatives, (positive, negative) => (Math.Sign(positive - negative) + 1) / 2.0).Average();
}

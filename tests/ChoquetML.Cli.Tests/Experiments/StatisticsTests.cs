using System.Globalization;
using ChoquetML.Cli.Experiments;

namespace ChoquetML.Cli.Tests.Experiments;

public class StatisticsTests
{
    /// <summary>The first figure is Nadeau and Bengio's formula for two repeats of three folds, with SciPy's t distribution.</summary>
    [Fact]
    public void ThePairedTestAllowsForSharedTrainingRows()
    {
        var folds = new FoldComparison(
            [
                [0.9, 0.8, 0.85, 0.95, 0.7, 0.9],
                [0.8, 0.8, 0.75, 0.9, 0.72, 0.8],
            ],
            Folds: 3
        );

        Assert.Equal(0.26992000784751086, folds.PValue(0, 1), 1e-9);
        Assert.Equal(1, folds.PValue(1, 1));
        Assert.Equal(
            0,
            new FoldComparison(
                [
                    [1, 1],
                    [0.5, 0.5],
                ],
                Folds: 2
            ).PValue(0, 1)
        );
        Assert.Equal(
            double.NaN,
            new FoldComparison(
                [
                    [1, double.NaN],
                    [0.5, 0.5],
                ],
                Folds: 2
            ).PValue(0, 1)
        );
    }

    // The p-values are those of scipy.stats.wilcoxon(differences) in SciPy 1.10.1.
    [Theory]
    [InlineData(1.0, "3")]
    [InlineData(0.0625, "1 2 3 4 5")]
    [InlineData(1.0, "1 -2 -3 4")]
    [InlineData(0.041259765625, "6 8 14 16 23 24 28 29 41 -48 49 56 60 -67 75")]
    [InlineData(0.1953125, "1 -1 2 2 3 -4 4 5")]
    [InlineData(0.46875, "1 1 -1 2 -2 -2 -7")]
    [InlineData(0.11585149752593009, "0 1 2 -3 4 5 6")]
    [InlineData(0.051252582857369465, "0 0 1 1 -1 2 2 3 -3 5 5 5")]
    [InlineData(0.006517557602603804, "2 2 5 8 -4 -3 6 8 -1 0 7 1 -1 6 -1 1 4 3 -3 -4 7 5 6 2 6")]
    [InlineData(
        0.03996834652842374,
        "-1 2 3 -4 5 6 -7 8 9 -10 11 12 -13 14 15 -16 17 18 -19 20 21 -22 23 24 -25 26 27 -28 29 30 -31 32 33 -34 35 36 -37 38 39 -40 41 42 -43 44 45 -46 47 48 -49 50"
    )]
    [InlineData(
        0.02568873999366418,
        "-1 2 3 -4 5 6 -7 8 9 -10 11 12 -13 14 15 -16 17 18 -19 20 21 -22 23 24 -25 26 27 -28 29 30 -31 32 33 -34 35 36 -37 38 39 -40 41 42 -43 44 45 -46 47 48 -49 50 51"
    )]
    public void WilcoxonMatchesSciPy(double expected, string differences) =>
        Assert.Equal(
            expected,
            Wilcoxon.PValue([.. differences.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))]),
            1e-12
        );

    [Fact]
    public void EqualScoresAreNoEvidence() => Assert.Equal(1, Wilcoxon.PValue([0, 0, 0]));

    [Fact]
    public void RanksAndSharesCountTiesAsTies()
    {
        var comparison = new Comparison(
            ["p", "q", "r", "s"],
            ["A", "B", "C"],
            [
                [0.9, 0.8, 0.7],
                [0.1 + 0.2, 0.3, 0.6],
                [0.5, 0.6, 0.7],
                [0.8, 0.4, 0.4],
            ]
        );
        Assert.Equal((1 + 2.5 + 3 + 1) / 4, comparison.MeanRank(0));
        Assert.Equal((1 + 1.5 + 2 + 1) / 4, comparison.PairwiseMeanRank(0, 1));
        Assert.Equal(0.5, comparison.ShareAtOrAbove(1, 0));
        Assert.Equal(0.6, comparison.Average(2), 1e-12);
    }
}

namespace ChoquetML.CoreTests;

public class BaselineTests
{
    [OracleTheory]
    [InlineData(2)]
    [InlineData(5)]
    public void WeightsMatchScikitLearn(int classCount)
    {
        // No two gaps are equal, so the jitter decides nothing. The last class has a single row.
        var random = new Random(classCount);
        int[] classes = [.. random.Classes(299, classCount), classCount];
        double[][] rows =
        [
            .. classes.Select(label =>
                new[] { random.NextDouble(), label + (2 * random.NextDouble()), random.NextDouble() * (label + 1) }
            ),
        ];
        double[][] expected = Oracle.Ask("weights", new { rows, classes });

        Near.Equal(expected[0], FeatureWeights.ChiSquared(rows, classes));
        Near.Equal(expected[1], FeatureWeights.MutualInformation(rows, classes));
    }

    [OracleTheory]
    [InlineData("yacht.csv")]
    [InlineData("auto-mpg.csv")]
    public void RegressionGammaMatchesTheOracle(string file)
    {
        var data = NumericCsv.Read(ReferenceData.Dataset($"regression/{file}"));
        double[][] rows = [.. data.Rows.Select(Plain.RangeScaler(data.Rows))];
        int[] masks = [1, 6, 32, 41, (1 << rows[0].Length) - 1];
        double[] table = FuzzyRough.RegressionGamma(rows, data.Targets).ToTable();
        Near.Equal(
            Oracle.Ask(
                "regression_gamma",
                new
                {
                    rows,
                    targets = data.Targets,
                    masks,
                }
            )[0],
            masks.Select(mask => table[mask]),
            1e-6,
            1e-5
        );
    }

    [Fact]
    public void ChiSquaredShiftsNegativeFeaturesToStartAtZero() =>
        Near.Equal(
            [16.0 / 6, 16.0 / 6, 0],
            FeatureWeights.ChiSquared(
                [
                    [0, -5, 0],
                    [1, -4, 0],
                    [2, -3, 0],
                    [3, -2, 0],
                ],
                [0, 0, 1, 1]
            )
        );

    [Fact]
    public void CategoriesUseTheContingencyTable()
    {
        var classes = Outcomes.OfClasses([0, 0, 1, 1], 4);
        var statistic = new ChiSquaredStatistic(classes);
        Near.Equal([4, 0], [statistic.OfCategories([7, 7, 2, 2]), statistic.OfCategories([7, 2, 7, 2])]);
        Near.Equal(
            [Math.Log(2), 0],
            [
                MutualInformationEstimate.OfCategories([7, 7, 2, 2], classes),
                MutualInformationEstimate.OfCategories([7, 2, 7, 2], classes),
            ]
        );
    }

    [Fact]
    public void MutualInformationIsSeeded()
    {
        var (rows, classes) = (new Random(1).Rows(200, 6, levels: 4), new Random(2).Classes(200, 2));
        Assert.Equal(FeatureWeights.MutualInformation(rows, classes, 1), FeatureWeights.MutualInformation(rows, classes, 1));
        Assert.NotEqual(FeatureWeights.MutualInformation(rows, classes, 1), FeatureWeights.MutualInformation(rows, classes, 2));
    }

    [Fact]
    public void WhiteningWithoutShrinkageGivesUnitCovariance()
    {
        double[][] rows = [.. new Random(1).Rows(100, 2).Select(row => new[] { row[0], (5 * row[0]) + row[1] })];
        var whitening = Whitening.Fit(rows, shrinkage: 0);
        double[][] white = [.. rows.Select(row => whitening.Apply(row))];
        Near.Equal(
            [1, 0, 1],
            [white.Average(w => w[0] * w[0]), white.Average(w => w[0] * w[1]), white.Average(w => w[1] * w[1])]
        );
    }

    [Fact]
    public void WhiteningMapsDirectionsWithoutVarianceToZero()
    {
        Near.Equal(
            [0, 0],
            Whitening
                .Fit(
                    [
                        [1, 1],
                        [-1, -1],
                    ],
                    shrinkage: 0
                )
                .Apply([1, -1])
        );
        Near.Equal(
            [0, 0],
            Whitening
                .Fit([
                    [3, 4],
                    [3, 4],
                ])
                .Apply([9, 9])
        );
    }
}

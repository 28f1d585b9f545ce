namespace ChoquetML.CoreTests;

[Trait("Category", "Kernel")]
public class FuzzyRoughTests
{
    [Theory]
    [InlineData(SubsetDistance.Chebyshev)]
    [InlineData(SubsetDistance.Manhattan)]
    [InlineData(SubsetDistance.Euclidean)]
    public void TablesEqualBruteForce(SubsetDistance distance) => Draw.Cases(25, random =>
        {
            var (rows, classes) = Problem(random, random.Next(4, 40), random.Next(1, 7));
            var options = new FuzzyRoughOptions
            {
                SubsetDistance = distance,
                CategoricalFeatures = random.Next(2) == 0 ? default : random.Subset(rows[0].Length),
            };
            var sets = Plain.Subsets(rows[0].Length).ToArray();
            double[][] regions =
            [
                .. sets.Select(set => Plain.Regions(rows, classes, set, distance, options.CategoricalFeatures)),
            ];

            Near.Equal(regions.Select(region => region.Sum()), FuzzyRough.Gamma(rows, classes, options).ToTable(), 1e-5);
            Near.Equal(regions.Select(region => region.Min()), FuzzyRough.Delta(rows, classes, options).ToTable(), 1e-6);
            Near.Equal(regions[^1], FuzzyRough.PositiveRegion(rows, classes, sets[^1], options), 1e-6);
        });

    [Theory]
    [InlineData(8, 150)]
    [InlineData(9, 150)]
    [InlineData(16, 30)]
    [InlineData(17, 12)]
    [InlineData(31, 70)]
    [InlineData(32, 70)]
    [InlineData(33, 70)]
    [InlineData(64, 40)]
    [InlineData(65, 40)]
    public void EveryWidthEqualsBruteForce(int features, int count) => Draw.Cases(3, random =>
        {
            var (rows, classes) = Problem(random, count, features);
            var options = new FuzzyRoughOptions { CategoricalFeatures = FeatureSet.Of(features - 2) };
            var (gamma, delta) = (FuzzyRough.Gamma(rows, classes, options), FuzzyRough.Delta(rows, classes, options));
            double[] Regions(FeatureSet set) => Plain.Regions(rows, classes, set, categorical: options.CategoricalFeatures);
            foreach (
                var set in new[]
                {
                    random.Subset(features),
                    FeatureSet.Of(features - 1),
                    FeatureSet.Of(0, features - 2),
                    FeatureSet.All(features),
                }
            )
            {
                Near.Equal([Regions(set).Sum(), Regions(set).Min()], [gamma[set], delta[set]], 2e-5);
            }

            double[] gaps = random.Row(features);
            Near.Equal(
                Plain.Integral(gaps, Plain.Mix(set => Regions(set).Sum(), features, 0.3)),
                ChoquetIntegral.Of(gaps, gamma.Mix(0.3)),
                2e-5
            );
        });

    [Theory]
    [InlineData(Implicator.Lukasiewicz, SubsetDistance.Chebyshev, 4)]
    [InlineData(Implicator.Lukasiewicz, SubsetDistance.Chebyshev, 10)]
    [InlineData(Implicator.Lukasiewicz, SubsetDistance.Chebyshev, 30)]
    [InlineData(Implicator.Lukasiewicz, SubsetDistance.Euclidean, 3)]
    [InlineData(Implicator.KleeneDienes, SubsetDistance.Chebyshev, 30)]
    [InlineData(Implicator.Reichenbach, SubsetDistance.Manhattan, 3)]
    [InlineData(Implicator.Goedel, SubsetDistance.Chebyshev, 3)]
    [InlineData(Implicator.Goguen, SubsetDistance.Chebyshev, 3)]
    public void RegressionEqualsTheTripleLoop(Implicator implicator, SubsetDistance distance, int features) =>
        Draw.Cases(8, random =>
        {
            // Sixteenths are exact as floats, which the jump in Gödel's implicator needs.
            double[][] rows = random.Rows(random.Next(5, 25), features, 17);
            double[] targets = [-3, 13, .. random.Row(rows.Length - 2, 17).Select(value => (16 * value) - 3)];
            var options = new FuzzyRoughOptions { Implicator = implicator, SubsetDistance = distance };
            var set = random.Subset(features);
            double[] empty = Plain.Regions(rows, targets, default, implicator, distance),
                regions = Plain.Regions(rows, targets, set, implicator, distance);

            Near.Equal(regions, FuzzyRough.RegressionPositiveRegion(rows, targets, set, options), 1e-6);
            Near.Equal(regions.Sum() - empty.Sum(), FuzzyRough.RegressionGamma(rows, targets, options)[set], 1e-5);
            Near.Equal(regions.Min() - empty.Min(), FuzzyRough.RegressionDelta(rows, targets, options)[set], 1e-6);
        });

    [Fact]
    public void GammaIsMonotone() => Draw.Cases(20, random =>
        {
            var (rows, classes) = Problem(random, 60, 7);
            foreach (var measure in new[] { FuzzyRough.Gamma(rows, classes), FuzzyRough.RegressionGamma(rows, random.Row(60)) })
            {
                Assert.Equal(0, measure[default]);
                Assert.All(Plain.Subsets(7), set => Assert.All(set, a => Assert.True(measure[set.Without(a)] <= measure[set])));
            }
        });

    [Fact]
    public void DuplicatedAndConstantFeaturesChangeNoDistance() => Draw.Cases(20, random =>
        {
            var (rows, classes) = Problem(random, 40, random.OneOf(3, 22));
            double[][] padded = [.. rows.Select(row => (double[])[row[1], 7, .. row, row[1]])];
            double alpha = random.NextDouble();
            Near.Equal(
                new ChoquetDistance(FuzzyRough.Gamma(rows, classes), alpha).Between(rows[0], rows[1]),
                new ChoquetDistance(FuzzyRough.Gamma(padded, classes), alpha).Between(padded[0], padded[1])
            );
        });

    [Fact]
    public void ThreadCountChangesNoBit()
    {
        var (rows, classes) = (new Random(1).Rows(700, 6), new Random(2).Classes(700, 3));
        double[] Table(int threads) =>
            FuzzyRough.Gamma(rows, classes, new FuzzyRoughOptions { NumberOfThreads = threads }).ToTable();
        Assert.Equal(Table(1), Table(2));
        Assert.Equal(Table(1), Table(7));
    }

    [Fact]
    public void ChainBoundsBracketTheExactValues() => Draw.Cases(10, random =>
        {
            var (rows, classes) = Problem(random, 50, 24);
            var measure = (
                random.Next(2) == 0 ? FuzzyRough.Gamma(rows, classes) : FuzzyRough.RegressionGamma(rows, random.Row(50))
            ).Mix(random.NextDouble());
            double[] gaps = random.Row(24);
            Assert.NotEqual(0, measure.BoundEfforts);
            for (int effort = 1; effort <= measure.BoundEfforts; effort++)
            {
                Assert.InRange(
                    measure.Integrate(gaps),
                    measure.Integrate(gaps, new ChainBound(effort)) - 1e-9,
                    measure.Integrate(gaps, new ChainBound(effort, Upper: true)) + 1e-9
                );
            }
        });

    [Fact]
    public void SingleFeatureSweepsEqualBruteForce() => Draw.Cases(30, random =>
        {
            var (rows, classes) = Problem(random, 25, 3);
            double[] targets = random.Row(25);
            var singles = Enumerable.Range(0, 3).Select(a => FeatureSet.Of(a));
            Near.Equal(
                singles.Select(set => Plain.Regions(rows, classes, set).Sum()),
                FeatureWeights.SingleFeatureGamma(rows, classes)
            );
            Near.Equal(
                singles.Select(set => Plain.Regions(rows, targets, set).Sum() - Plain.Regions(rows, targets, default).Sum()),
                new FeatureScores(
                    RowMatrix.FromRows(rows),
                    GapRule.Unscaled(3, default),
                    Outcomes.OfTargets(targets, 25),
                    Execution.Serial
                ).SingleFeatureGamma(),
                1e-5
            );
        });

    [Fact]
    public void SampledAnchorsKeepEachClassesShare()
    {
        var anchors = new Anchors([.. Enumerable.Range(0, 1000)], [.. Enumerable.Repeat(1.0, 1000)]).Sample(
            100,
            row => row < 900 ? 0 : 1,
            seed: 4
        );
        Assert.Equal([90, 10], [anchors.Rows.Count(row => row < 900), anchors.Rows.Count(row => row >= 900)]);
        Near.Equal(1000, anchors.Weights.Sum());
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Assert.Contains(
            "same outcome",
            Assert
                .Throws<ArgumentException>(() =>
                    FuzzyRough.Gamma(
                        [
                            [1],
                            [2],
                        ],
                        [0, 0]
                    )
                )
                .Message
        );
        Assert.Contains(
            "rows[1][0]",
            Assert
                .Throws<ArgumentException>(() =>
                    FuzzyRough.Gamma(
                        [
                            [1],
                            [double.NaN],
                        ],
                        [0, 1]
                    )
                )
                .Message
        );
        Assert.Contains(
            "rows[1]",
            Assert
                .Throws<ArgumentException>(() =>
                    FuzzyRough.Gamma(
                        [
                            [1],
                            [2, 3],
                        ],
                        [0, 1]
                    )
                )
                .Message
        );
        Assert.Throws<OperationCanceledException>(() =>
            FuzzyRough.Gamma(
                [
                    [1],
                    [2],
                ],
                [0, 1],
                new FuzzyRoughOptions { CancellationToken = new CancellationToken(true) }
            )
        );
    }

    private static (double[][] Rows, int[] Classes) Problem(Random random, int count, int features) =>
        (random.AnyRows(count, features), random.Classes(count, random.Next(2, 5)));
}

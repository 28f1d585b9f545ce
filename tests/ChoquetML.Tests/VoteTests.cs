namespace ChoquetML.Tests;

/// <summary>Small inputs on which nearest-neighbour libraries tend to go wrong.</summary>
public class VoteTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void TiedRowsAllVoteInEitherOrder()
    {
        Assert.Equal(
            [
                [0.5f, 0.5f],
            ],
            _lab.Score(
                _lab.Classify(
                    [
                        [1, 0],
                        [0, 1],
                    ],
                    [0, 1],
                    new() { NumberOfNeighbors = 1 }
                ),
                [0, 0]
            )
        );
        Assert.Equal(
            [
                [0.5f, 0.5f],
            ],
            _lab.Score(
                _lab.Classify(
                    [
                        [0, 1],
                        [1, 0],
                    ],
                    [1, 0],
                    new() { NumberOfNeighbors = 1 }
                ),
                [0, 0]
            )
        );
    }

    [Fact]
    public void ExactlyKTakesTheEarlierRowAndSplitsToTheLowerClass()
    {
        Assert.Equal(
            [1],
            _lab.Predict(
                _lab.Classify(
                    [
                        [0, 1],
                        [1, 0],
                    ],
                    [1, 0],
                    new() { NumberOfNeighbors = 1, Ties = TieRule.First }
                ),
                [0, 0]
            )
        );
        Assert.Equal(
            [0],
            _lab.Predict(
                _lab.Classify(
                    [
                        [0],
                        [3],
                    ],
                    [1, 0],
                    new() { NumberOfNeighbors = 2, Ties = TieRule.First }
                ),
                [1]
            )
        );
    }

    [Fact]
    public void GridDataIgnoresTheOrderOfRowsAndColumnsAndCopies() => Draw.Cases(15, random =>
        {
            var (rows, classes, queries) = (random.Rows(60, 4, levels: 5), random.Classes(60, 3), random.Rows(40, 4, levels: 5));
            static double[] Rearrange(double[] row) => [row[2], row[0], row[3], row[2], row[1]];
            float[][] expected = _lab.Score(_lab.Classify(rows, classes), queries);
            var rearranged = _lab.Classify([.. Enumerable.Reverse(rows).Select(Rearrange)], [.. Enumerable.Reverse(classes)]);
            Near.Equal(
                expected.SelectMany(row => row),
                _lab.Score(rearranged, [.. queries.Select(Rearrange)]).SelectMany(row => row)
            );
        });

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.5)]
    [InlineData(1, 0)]
    [InlineData(1, 10)]
    public void ASplitVoteGoesToTheNearerClassAndScoreShowsIt(int nearer, double smoothing)
    {
        var model = _lab.Classify(
            [
                [0],
                [3],
            ],
            [nearer, 1 - nearer],
            new() { NumberOfNeighbors = 2, Smoothing = smoothing }
        );
        float[] scores = _lab.Score(model, [1])[0];
        Assert.Equal([nearer], _lab.Predict(model, [1]));
        Assert.InRange(scores[nearer] - scores[1 - nearer], 1e-6, 1e-3);
        Near.Equal(1, scores.Sum(), 1e-6);
    }

    [Fact]
    public void FewerRowsThanNeighborsWarns()
    {
        Assert.Equal(
            3,
            _lab.Classify(
                [
                    [0],
                    [1],
                    [2],
                ],
                [0, 1, 1]
            ).Model.NumberOfNeighbors
        );
        Assert.Contains(_lab.Warnings, warning => warning.Contains("3 neighbours vote instead of 5"));
    }

    [Fact]
    public void EachWeightingGivesItsShares()
    {
        float[] Shares(VoteWeighting votes, double query, double[]? weights = null) =>
            _lab.Score(
                _lab.Classify(
                    [
                        [1],
                        [2],
                        [3],
                        [1],
                    ],
                    [0, 1, 1, 1],
                    new()
                    {
                        Votes = votes,
                        Smoothing = 0,
                        ExampleWeightColumnName = "Weight",
                    },
                    weights ?? [1, 1, 1, 0]
                ),
                [query]
            )[0];

        Near.Equal([1 / 3f, 2 / 3f], Shares(VoteWeighting.Equal, 0));
        Near.Equal([4 / 6f, 2 / 6f], Shares(VoteWeighting.Equal, 0, [4, 1, 1, 0]));
        Near.Equal([6 / 11f, 5 / 11f], Shares(VoteWeighting.InverseDistance, 0));
        Near.Equal([1, 0], Shares(VoteWeighting.InverseDistance, 1));
        Near.Equal([0.75f, 0.25f], Shares(VoteWeighting.InverseDistance, 1, [3, 1, 1, 1]));
        Near.Equal([0.5f, 0.5f], Shares(VoteWeighting.ClassBalanced, 0), 1e-4);
    }

    [Fact]
    public void SmoothingSpreadsHalfAVote() =>
        Near.Equal(
            [2.25f / 2.5f, 0.25f / 2.5f],
            _lab.Score(
                _lab.Classify(
                    [
                        [0],
                        [1],
                        [9],
                    ],
                    [0, 0, 1],
                    new() { NumberOfNeighbors = 2 }
                ),
                [0]
            )[0]
        );

    [Fact]
    public void RegressionAveragesTheNeighborsAndTheirTwins()
    {
        var model = _lab
            .Context.Regression.Trainers.ChoquetKnn(numberOfNeighbors: 2, exampleWeightColumnName: "Weight")
            .Fit(
                _lab.View(
                    [
                        [0],
                        [1],
                        [1],
                        [9],
                    ],
                    [10, 20, 50, 900],
                    [1, 1, 2, 1]
                )
            );
        Near.Equal([130 / 4f], _lab.Score(model, [0])[0]);
    }

    [Fact]
    public void AThousandClassesGetScoresThatSumToOne()
    {
        double[][] rows = new Random(1).Rows(2000, 3);
        var model = _lab.Classify(
            rows,
            [.. Enumerable.Range(0, 2000).Select(row => row % 1000)],
            new() { NumberOfNeighbors = 1 }
        );
        Assert.Equal(Enumerable.Range(0, 50), _lab.Predict(model, rows[..50]));
        Assert.All(_lab.Score(model, rows[..50]), scores => Near.Equal(1, scores.Sum(), 1e-5));
    }

    [Fact]
    public void EveryKeyValueHasASlotAndALoneRowSurvivesCrossValidation()
    {
        var ml = _lab.Context;
        var data = _lab.View(new Random(1).Rows(21, 2), [2, .. Enumerable.Range(0, 20).Select(row => row % 2.0)]);
        var keyed = ml.Transforms.Conversion.MapValueToKey("Label").Fit(data).Transform(data);
        var folds = ml.MulticlassClassification.CrossValidate(
            ml.Data.AddStratifiedFolds(keyed),
            ml.MulticlassClassification.Trainers.ChoquetKnn(),
            samplingKeyColumnName: "Fold"
        );
        Assert.Equal(
            21,
            folds.Sum(fold => Lab.ScoresOf(fold.ScoredHoldOutSet).Count(scores => scores.Length == 3 && scores.Min() > 0))
        );
    }

    [Fact]
    public void TwinsOfAnotherClassFallBackToEqualWeights()
    {
        var model = _lab.Classify(
            [
                [0, 0],
                [0, 0],
                [1, 3],
                [1, 3],
                [2, 1],
                [2, 1],
            ],
            [0, 1, 0, 1, 0, 1]
        ).Model;
        Near.Equal([0, 0.5, 0.5, 1], model.Measure.ToTable());
        Assert.Contains(_lab.Warnings, warning => warning.Contains("equal weights"));
    }

    [Fact]
    public void AWholeExampleWeightActsLikeThatManyRowsInGamma()
    {
        var (rows, classes) = (new Random(1).Rows(12, 3), new Random(2).Classes(12, 2));
        var weighted = _lab.Classify(
            rows,
            classes,
            new() { ExampleWeightColumnName = "Weight" },
            [3, .. Enumerable.Repeat(1.0, 11)]
        );
        double[][] scaled = [.. rows.Select(Plain.RangeScaler(rows))];
        double[] gamma =
        [
            .. Plain
                .Subsets(3)
                .Select(set => Plain.Regions([scaled[0], scaled[0], .. scaled], [classes[0], classes[0], .. classes], set).Sum()),
        ];
        Near.Equal(gamma.Select(value => value / gamma[^1]), weighted.Model.Measure.ToTable(), 1e-6);
    }
}

namespace ChoquetML.Tests;

/// <summary>Missing values, scaling and awkward numbers.</summary>
public class FeatureValueTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void AMissingValueBecomesTheTrainingMedian()
    {
        var model = Lab.StepOf(
            Lab.Reload(
                _lab.Classify(
                    [
                        [1, 0],
                        [2, 1],
                        [9, 2],
                        [double.NaN, 3],
                    ],
                    [0, 1, 0, 1]
                )
            )
        );
        var filled = _lab.Classify(
            [
                [1, 0],
                [2, 1],
                [9, 2],
                [2, 3],
            ],
            [0, 1, 0, 1]
        );
        Assert.Equal(filled.Model.FindNeighbors([2, 0]), model.Model.FindNeighbors([float.NaN, 0]));
        Assert.Equal([-1], _lab.Predict(model, [double.NaN, double.NaN]));
    }

    [Fact]
    public void MissingValuesCanSkipTheRowOrFail()
    {
        double[][] rows =
        [
            [1, 0],
            [2, 1],
            [double.NaN, 3],
        ];
        var skipping = _lab.Classify(rows, [0, 1, 0], new() { MissingValues = MissingValuePolicy.SkipRow });
        Assert.Equal(2, skipping.Model.NumberOfTrainingRows);
        Assert.Equal([0, 1, -1], _lab.Predict(Lab.Reload(skipping), rows));
        Assert.Contains("Rows skipped for a missing feature value: 1.", _lab.Warnings);
        Assert.Matches(
            @"Row 2 .*Features\[0\]",
            Assert
                .Throws<InvalidOperationException>(() =>
                    _lab.Classify(rows, [0, 1, 0], new() { MissingValues = MissingValuePolicy.Fail })
                )
                .Message
        );
    }

    [Theory]
    [InlineData(70, 0.002, 4)]
    [InlineData(-3e38, 6e38, 4)]
    [InlineData(0, 1000, 4)]
    [InlineData(0, 1, 31)]
    [InlineData(0, 1, 32)]
    [InlineData(0, 1, 33)]
    [InlineData(0, 1, 64)]
    [InlineData(0, 1, 65)]
    public void DistancesEqualDoublePrecisionBruteForce(double origin, double spread, int features)
    {
        var random = new Random(features);
        double[][] rows =
        [
            .. random.Rows(16, features).Select(row => (double[])[(float)(origin + (spread * row[0])), 5, .. row[2..]]),
        ];
        int[] classes = random.Classes(16, 2);
        double[] outside = [rows[0][0], 99, 7, .. random.Row(features - 3)];
        double[] expected = Plain.CfrDistances(rows, classes, outside);
        var neighbors = _lab.Classify(rows, classes).Model.FindNeighbors(Lab.Floats(outside));

        Assert.Equal(Enumerable.Range(0, 16).OrderBy(row => expected[row]).Take(5), neighbors.Select(neighbor => neighbor.Row));
        Near.Equal(expected.Order().Take(5), neighbors.Select(neighbor => neighbor.Distance), 0, 1e-5);
    }

    [Theory]
    [InlineData(FeatureScaling.None, 3e38)]
    [InlineData(FeatureScaling.Range, 0.5)]
    [InlineData(FeatureScaling.Standard, 1)]
    public void EachScalingGivesItsGap(FeatureScaling scaling, double gap) =>
        Near.Equal(
            gap,
            _lab.Classify(
                    [
                        [-3e38],
                        [3e38],
                    ],
                    [0, 1],
                    new() { Scaling = scaling }
                )
                .Model.FindNeighbors([0])[0]
                .Distance,
            0,
            1e-6
        );

    [Fact]
    public void AQueryThatTellsDuplicatesApartStillGetsThePapersDistance() => Draw.Cases(10, random =>
        {
            double[][] rows = [.. random.Rows(70, 3).Select(row => (double[])[.. row, 4 * row[0]])];
            var (classes, query, alpha) = (random.Classes(70, 2), random.Row(4), random.NextDouble());
            var neighbors = _lab.Classify(rows, classes, new() { Alpha = alpha }).Model.FindNeighbors(Lab.Floats(query));
            Near.Equal(
                Plain.CfrDistances(rows, classes, query, alpha).Order().Take(5),
                neighbors.Take(5).Select(neighbor => neighbor.Distance),
                0,
                1e-5
            );
        });

    [Theory]
    [InlineData(1e5, 194)]
    [InlineData(1e9, 194)]
    [InlineData(3e38, 194)]
    [InlineData(-1e20, 4)]
    public void AFarQueryGetsTheNearestEdge(double query, float expected)
    {
        double[][] rows = [.. Enumerable.Range(0, 100).Select(x => new double[] { x })];
        ChoquetKnnTrainer.Options[] variants =
        [
            new(),
            new() { Ties = TieRule.First },
            new() { Distance = DistanceKind.Mahalanobis },
            new() { Scaling = FeatureScaling.RankBlend },
        ];
        var models = variants
            .Select(options =>
                _lab.Context.Regression.Trainers.ChoquetKnn(options).Fit(_lab.View(rows, [.. rows.Select(row => 2 * row[0])]))
            )
            .ToArray();

        Assert.All(models, model => Near.Equal([expected], _lab.Score(model, [query])[0], 1e-4));
        Near.Equal(
            Math.Abs((float)query - Math.Clamp(query, 0, 99)) / 99,
            models[0].Model.FindNeighbors([(float)query])[0].Distance,
            0,
            1e-9
        );
    }

    [Fact]
    public void AFarQueryHasTheNeighborsOfANearerOneInTheSameDirection() => Draw.Cases(20, random =>
        {
            double[][] rows = random.Rows(80, 4);
            int[] classes = random.Classes(80, 2);
            double[] inside = random.Row(2);
            double[] expected = Plain.CfrDistances(rows, classes, [1000, -10, .. inside]);
            var neighbors = _lab.Classify(rows, classes).Model.FindNeighbors(Lab.Floats([1e30, -1e12, .. inside]));
            Assert.Equal(
                Enumerable.Range(0, 80).OrderBy(row => expected[row]).Take(5),
                neighbors.Select(neighbor => neighbor.Row)
            );
        });

    [Fact]
    public void WarningsHaveKindsAndAreSaved()
    {
        var model = Lab.Reload(
                _lab.Classify(
                    [
                        [1, 0],
                        [2, 1],
                        [double.NaN, 3],
                    ],
                    [0, 1, 0]
                )
            )
            .GetChoquetKnnModel();
        Assert.Equal([FitWarningKind.Fallback], model.Warnings.Select(warning => warning.Kind));
        Assert.Equal(_lab.Warnings, model.Warnings.Select(warning => warning.Message));
    }

    [Fact]
    public void ASlotOfCodesCanBeMarkedCategorical()
    {
        var options = new ChoquetKnnTrainer.Options
        {
            Distance = DistanceKind.Manhattan,
            CategoricalFeatures = [CategoricalFeature.Slots(0, name: "zip")],
        };
        var model = Lab.StepOf(
            Lab.Reload(
                _lab.Classify(
                    [
                        [10, 0],
                        [11, 0],
                        [500, 0],
                        [500, 0],
                    ],
                    [0, 1, 1, 0],
                    options
                )
            )
        ).Model;
        Assert.Equal("zip", model.Features[0].Name);
        Assert.Equal([1, 1, 1, 0], new float[] { 10, 11, 499, float.NaN }.Select(code => model.Distance([500, 0], [code, 0])));
    }

    [Fact]
    public void AnUnnamedSlotOfCodesKeepsItsCodesInExplanations()
    {
        var model = _lab.Classify(
            [
                [10],
                [11],
            ],
            [0, 1],
            new() { CategoricalFeatures = [CategoricalFeature.Slots(0)] }
        ).Model;
        Assert.Equal(new FeatureValue(11, null), model.ExplainPrediction([11]).Values[0]);
    }
}

namespace ChoquetML.Tests;

public class ExplanationTests
{
    private readonly Lab _lab = new();

    /// <summary>
    /// The label is a XOR b. Then come a copy of a, a noise column and, for wide models, columns that hardly vary.
    /// </summary>
    [Theory]
    [InlineData("choquet", 0)]
    [InlineData("choquet", 20)]
    [InlineData("auto", 0)]
    [InlineData("regression", 0)]
    [InlineData("regression-auto", 0)]
    public void XorShowsThePairTheCopyAndTheNoise(string name, int extra)
    {
        var random = new Random(1);
        double Bit() => random.Next(2) + (0.3 * random.NextDouble());
        double[][] rows =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(_ => (A: Bit(), B: Bit()))
                .Select(
                    (bits, row) =>
                        (double[])
                            [
                                bits.A,
                                bits.B,
                                bits.A,
                                random.NextDouble(),
                                .. Enumerable.Range(0, extra).Select(column => row == column ? 1.0 : 0),
                            ]
                ),
        ];
        var fitted = Subject
            .All[name]
            .Pipeline(_lab)
            .Fit(_lab.View(rows, [.. rows.Select(row => row[0] >= 1 ^ row[1] >= 1 ? 1.0 : 0)]));
        var model = Lab.StepOf(Lab.Reload(fitted)).Model;
        var explanation = model.Explain();
        InteractionKind Kind(int first, int second) =>
            explanation.Interactions.Single(pair => pair.First.FirstSlot == first && pair.Second.FirstSlot == second).Kind;

        Assert.Equal([InteractionKind.Complementary, InteractionKind.Redundant], [Kind(0, 1), Kind(0, 2)]);
        Assert.Equal([0, 1, 2], explanation.Importance.Take(3).Select(importance => importance.Feature.FirstSlot).Order());
        Assert.Equal([0, 2], explanation.DuplicateGroups.Single().Select(feature => feature.FirstSlot));
        Assert.Equal([0, 1], model.Explain(share: 0.7).EssentialFeatures.Select(feature => feature.FirstSlot % 2).Order());
        Assert.All(model.ExplainPrediction(Lab.Floats([0.1, 1.1, 0.1, .. rows[99][3..]])).Neighbors, neighbor =>
            Assert.Equal(neighbor.Contributions[0], neighbor.Contributions[2])
        );
    }

    [Fact]
    public void APredictionListsLabelsValuesVotesAndTheNearestOtherClass()
    {
        var model = _lab.Classify(
            [
                [100, 0],
                [120, 10],
                [200, 10],
                [300, 0],
            ],
            [7, 7, 8, 9],
            new() { Distance = DistanceKind.Manhattan, NumberOfNeighbors = 2 }
        ).Model;
        var explanation = model.ExplainPrediction([110, 2]);

        Assert.Equal("7", explanation.PredictedLabel);
        Assert.Equal(
            [(0, "7", 0.5, 100f), (1, "7", 0.5, 120f)],
            explanation.Neighbors.Select(neighbor => (neighbor.Row, neighbor.Label, neighbor.Vote, neighbor.Values[0].Number))
        );
        Near.Equal([0.025, 0.4], explanation.Neighbors[1].Contributions);
        Assert.Equal(
            (3, "9", 0.0),
            (explanation.NearestOtherClass!.Row, explanation.NearestOtherClass.Label, explanation.NearestOtherClass.Vote)
        );
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("on-demand")]
    public void TheNearestOtherClassIsTheOneAScanFinds(string name)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data();
        var model = Lab.StepOf(subject.Pipeline(_lab).Fit(_lab.View(rows, labels))).Model;
        Assert.All(subject.Data(5, seed: 4).Rows.Select(Lab.Floats), query =>
        {
            var explanation = model.ExplainPrediction(query);
            var others = Enumerable
                .Range(0, rows.Length)
                .Where(row => model.ClassNames[(int)labels[row]] != explanation.PredictedLabel);
            Assert.Equal(others.MinBy(row => model.Distance(query, Lab.Floats(rows[row]))), explanation.NearestOtherClass!.Row);
        });
    }

    [Fact]
    public void AMirroredColumnIsADuplicateToo()
    {
        double[][] rows = [.. new Random(1).Rows(50, 2, levels: 1025).Select(row => (double[])[.. row, 1 - row[1]])];
        Assert.Equal(
            [1, 2],
            _lab.Classify(rows, new Random(2).Classes(50, 2))
                .Model.Explain()
                .DuplicateGroups.Single()
                .Select(feature => feature.FirstSlot)
        );
    }

    [Fact]
    public void AModelIndexesOtherRowsUnderItsDistance()
    {
        var (train, classes, others) = (new Random(1).Rows(30, 3), new Random(2).Classes(30, 2), new Random(3).Rows(4, 3));
        var index = _lab.Classify(train, classes).Model.CreateIndex([Lab.Floats(others[0]), .. train.Select(Lab.Floats)]);
        double[,] matrix = index.PairwiseDistances();
        double[] expected = Plain.CfrDistances(train, classes, others[1]);

        Near.Equal(Plain.CfrDistances(train, classes, others[0]), Enumerable.Range(1, 30).Select(row => matrix[0, row]), 0, 1e-5);
        Assert.Equal(
            1 + Array.IndexOf(expected, expected.Min()),
            index.Search(others[1], 2).First(neighbor => neighbor.Row > 0).Row
        );
    }
}

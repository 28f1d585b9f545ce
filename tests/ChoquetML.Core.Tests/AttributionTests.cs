using ChoquetML.Core.PostFit.Attribution;

namespace ChoquetML.CoreTests;

/// <summary>Sampled Shapley values and permutation importance, against their definitions.</summary>
public class AttributionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SampledShapleyValuesAreThoseOfAllOrdersAndAllRows(bool isAuto)
    {
        var training = Fitted.RowsOf(new Random(1).Rows(128, 3), row => (2 * row[0] * row[1]) + row[2]);
        var model = Fitted.Model(training, isAuto);
        var predictor = model.CreatePredictor();
        float[] query = [0.9f, 0.7f, 0.1f];
        double Worth(IEnumerable<int> known) =>
            Enumerable
                .Range(0, training.Values.Rows)
                .Average(row =>
                    predictor.Predict([
                        .. query.Select((value, feature) => known.Contains(feature) ? value : training.Values[row, feature]),
                    ])
                );
        int[][] orders =
        [
            [0, 1, 2],
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0],
        ];
        double Shapley(int feature) =>
            orders
                .Select(order => order.TakeWhile(other => other != feature))
                .Average(before => Worth(before.Append(feature)) - Worth(before));

        double baseScore = Background.BaseScores(model, Execution.Serial)[0];
        var pushes = ShapleySampling.Of(model, query, slot: 0, baseScore, Execution.Serial);

        Near.Equal(Worth([]), baseScore, absolute: 1e-6);
        Near.Equal(Enumerable.Range(0, 3).Select(Shapley), pushes.Select(push => push.Value), absolute: 0.01);
    }

    /// <summary>Another row's value adds twice a term's variance to the squared error. The terms have 4/5 and 1/5 of the label's.</summary>
    [Fact]
    public void PermutationImportanceIsTwiceEachTermsShareAndCopiesSplitIt()
    {
        double[][] rows = [.. new Random(1).Rows(400, 3).Select(row => (double[])[.. row, row[1]])];
        var model = Fitted.Model(Fitted.RowsOf(rows, row => (2 * row[0]) + row[1]), isAuto: true);

        var effects = PermutationImportance.Of(model, [0, 1, 2, 3], Execution.Serial);

        Near.Equal([1.6, 0.2, 0, 0.2], effects.Select(effect => effect.Value), absolute: 0.15);
        Near.Equal(0, effects[2].Value, absolute: 0.001);
    }

    /// <summary>The booster sorts rows into leaves a vector at a time. The counts give it no whole vector, no rest, and both.</summary>
    [Theory]
    [InlineData(15)]
    [InlineData(256)]
    [InlineData(333)]
    public void EachLeafIsTheShrunkMeanResidualOfTheRowsThatPassItsTests(int count)
    {
        const double LearningRate = 0.25;
        byte[][] rows =
        [
            .. new Random(1).Rows(count, 4).Select(row => Array.ConvertAll(row, x => (byte)(x * QuantileBins.Count))),
        ];
        double[] targets = Array.ConvertAll(rows, row => ((row[0] * row[1]) + (row[2] * row[2])) / 8192.0);
        byte[][] columns = [.. Enumerable.Range(0, 4).Select(player => Array.ConvertAll(rows, row => row[player]))];
        var booster = new ObliviousBooster(columns, targets);
        double[] sums = Array.ConvertAll(rows, _ => targets.Average());

        for (int round = 0; round < 3; round++)
        {
            var tree = booster.Next();
            var rowsOfLeaf = Enumerable.Range(0, count).ToLookup(row => (int)tree.LeafOf(rows[row]));
            double Step(int leaf) =>
                LearningRate * rowsOfLeaf[leaf].Sum(row => targets[row] - sums[row]) / (1 + rowsOfLeaf[leaf].Count());

            Assert.True(rowsOfLeaf.Count > 1);
            Near.Equal(
                Enumerable.Range(0, ObliviousTree.Leaves).Select(Step),
                tree.Values.Select(value => (double)value),
                absolute: 1e-7
            );
            sums = [.. sums.Select((sum, row) => sum + Step(tree.LeafOf(rows[row])))];
        }
    }
}

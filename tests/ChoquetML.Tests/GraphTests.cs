using ChoquetML.Core.Auto.MixedEffects;
using ChoquetML.Core.Auto.Preprocessing;
using ChoquetML.Core.Common.Models;
using ChoquetML.Core.PostFit.Graphs;

namespace ChoquetML.Tests;

/// <summary>The pieces of an ONNX graph, each run alone under ONNX Runtime.</summary>
public class GraphTests
{
    [Fact]
    public void CurvesOfDifferentLengthsAreLinearInsideAndFlatOutside()
    {
        Curve[] curves = [new([0, 2, 3], [4, 2, 8], Unknown: -1), new([5], [7], Unknown: 0)];
        double[] levels = [-9, 0, 1, 5, 2.5, 9, 3, double.NaN, double.NaN, 1];

        Assert.Equal(
            [4, 7, 3, 7, 5, 7, 8, 0, -1, 7],
            PlainOnnxWriter.Run(graph => CurveGraph.Of(graph.Numbers(levels, 5, 2), curves))
        );
    }

    [Fact]
    public void ArrangePutsEachColumnInItsPlace() =>
        Assert.Equal(
            [2, 9, 1, 4, 8, 3],
            PlainOnnxWriter.Run(graph =>
                graph.Arrange([(graph.Numbers([1, 2, 3, 4], 2, 2), [2, 0]), (graph.Numbers([9, 8], 2, 1), [1])])
            )
        );

    [Fact]
    public void LevelsFollowTheCoderThroughCopiesGapsAndNewCategories() => Draw.Cases(5, random =>
        {
            float Value(int count) => random.Next(6) == 0 ? float.NaN : random.Next(count);
            float[] Row(float number, float category) => [number, category, (2 * number) + 1, 7, 9 - category];
            var rows = new RowMatrix<float>(60, 5, [.. Enumerable.Range(0, 60).SelectMany(_ => Row(Value(9), Value(4)))]);
            var queries = new RowMatrix<float>(40, 5, [.. Enumerable.Range(0, 200).Select(_ => Value(12))]);
            var coder = RowCoder.Fit(
                new TrainingRows(rows, [false, true, false, false, true], Outcomes.OfTargets(new double[60], 60)),
                Execution.Serial
            );
            double[][] expected = coder.Code(queries, Execution.Serial).Levels;

            double[] levels = PlainOnnxWriter.Run(graph =>
                LevelGraph.Of(graph.Numbers(queries.Values.Select(value => (double)value), 40, 5), coder)
            );

            Assert.All(levels.Index(), level => Assert.Equal(expected[level.Index % 2][level.Index / 2], level.Item, 9));
        });

    [Fact]
    public void CellsAreFoundByCategoriesBinsAndExactValues()
    {
        Partition[] partitions =
        [
            new(0, PartitionKind.Categories, [], Multiplier: 100),
            new(1, PartitionKind.Bins, [0, 5], Multiplier: 10),
            new(2, PartitionKind.Values, [1.5, 2.5, 7], Multiplier: 1),
        ];
        var cells = new CellEffect(partitions, Variance: 1, [0, 11, 122, 134, 200], [1, 2, 3, 4, 5]);
        double[][] rows =
        [
            [0, 0, 1.5],
            [0, 5, 2.5],
            [1, 6, 7],
            [1, double.NaN, double.NaN],
            [2, -1, 1.5],
            [2, -1, 1.6],
            [double.NaN, 0, 1.5],
            [3, 0, 1.5],
        ];
        double[] expected = [1, 2, 3, 4, 5, 0, 0, 0];

        Assert.Equal(expected, rows.Select(row => cells.At(row)));
        Assert.Equal(
            expected,
            PlainOnnxWriter.Run(graph =>
                CellGraph.Of(graph.Numbers(rows.SelectMany(row => row), rows.Length, 3), new RandomEffects([cells], []))
            )
        );
    }

    [Fact]
    public void AGraphPastTheLimitIsRefusedBeforeItIsBuilt()
    {
        var graph = new Graph(new PlainOnnxWriter());
        graph.Reserve(Graph.MostValues);

        Assert.Contains("too large", Assert.Throws<NotSupportedException>(() => graph.Numbers([1])).Message);
    }
}

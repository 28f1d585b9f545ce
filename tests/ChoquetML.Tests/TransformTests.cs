using System.Reflection;

namespace ChoquetML.Tests;

/// <summary>How the scored data view and prediction engines behave.</summary>
public class TransformTests
{
    private readonly Lab _lab = new();

    [Fact]
    public void NothingIsScoredUntilAnOutputIsRead()
    {
        // Scoring this row throws, which shows whether it happens.
        var model = _lab.Classify(
            [
                [0, 0],
                [1, 1],
            ],
            [0, 1],
            new() { MissingValues = MissingValuePolicy.Fail }
        );
        var scored = model.Transform(
            _lab.View(
                [
                    [0, double.NaN],
                ],
                [5]
            )
        );
        Assert.Equal([5], scored.GetColumn<float>("Label"));
        using (var cursor = scored.GetRowCursor(scored.Schema))
        {
            Assert.True(cursor.MoveNext());
        }

        Assert.Matches(@"Row 0 .*Features\[1\]", Assert.Throws<InvalidOperationException>(() => Lab.ScoresOf(scored)).Message);
    }

    [Fact]
    public void ARowsErrorWaitsUntilItsOutputIsRead()
    {
        var model = _lab.Classify(
            [
                [0, 0],
                [1, 1],
            ],
            [0, 1],
            new() { MissingValues = MissingValuePolicy.Fail, NumberOfNeighbors = 1 }
        );
        double[][] rows =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(row =>
                    row switch
                    {
                        20 => [0, double.NaN],
                        22 => [0],
                        _ => new double[] { 1, 1 },
                    }
                ),
        ];
        var scored = model.Transform(_lab.View(rows));
        Assert.Equal(5, Lab.ScoresOf(_lab.Context.Data.TakeRows(scored, 5)).Length);

        using var cursor = scored.GetRowCursor([scored.Schema["PredictedLabel"]]);
        var getKey = cursor.GetGetter<uint>(scored.Schema["PredictedLabel"]);
        var failed = new List<long>();
        while (cursor.MoveNext())
        {
            uint key = 2;
            if (Record.Exception(() => getKey(ref key)) is { } error)
            {
                Assert.Contains($"Row {cursor.Position} ", error.Message);
                failed.Add(cursor.Position);
            }

            Assert.Equal(2u, key);
        }

        Assert.Equal([20, 22], failed);
    }

    [Fact]
    public void AnErrorInTheInputComesAfterTheRowsBeforeIt()
    {
        var examples = Enumerable
            .Range(0, 30)
            .Select(row => row < 20 ? new Example { Features = [0] } : throw new FormatException());
        var scored = _lab.Classify(
                [
                    [0],
                    [1],
                ],
                [0, 1]
            )
            .Transform(_lab.Context.Data.LoadFromEnumerable(examples, Lab.SchemaOf(1)));
        Assert.Equal(20, scored.GetColumn<uint>("PredictedLabel").Take(20).Count());
        Assert.Throws<FormatException>(() => scored.GetColumn<uint>("PredictedLabel").Take(21).Count());
    }

    [Fact]
    public void TheRowMapperRefusesARowOfAnotherSchema()
    {
        var mapper = _lab.Classify(
                [
                    [0],
                    [1],
                ],
                [0, 1]
            )
            .GetRowToRowMapper(
                _lab.View([
                    [0],
                ]).Schema
            );
        var other = _lab.View([
            [0],
        ]);
        using var row = other.GetRowCursor(other.Schema);
        Assert.Contains(
            "schema",
            Assert.Throws<InvalidOperationException>(() => mapper.GetRow(row, mapper.OutputSchema)).Message
        );
    }

    [Fact]
    public void TheModelIsFoundInAnyTransformer()
    {
        var ml = _lab.Context;
        var data = _lab.View(
            [
                [0],
                [1],
            ],
            [0, 1]
        );
        var copy = ml.Transforms.CopyColumns("Copy", "Label");
        var trainer = ml.Regression.Trainers.ChoquetKnn();
        var nested = copy.Append(trainer.Append(copy)).Fit(data);
        ITransformer[] holders = [nested, Lab.Reload(nested), trainer.Fit(data), Lab.Reload(trainer.Fit(data))];
        var two = nested.Append(ml.Regression.Trainers.ChoquetKnn(numberOfNeighbors: 1).Fit(data));

        Assert.All(holders, holder => Assert.Equal(2, holder.GetChoquetKnnModel().NumberOfTrainingRows));
        Assert.Equal([2, 1], two.GetChoquetKnnTransformers().Select(step => step.Model.NumberOfNeighbors));
        Assert.Contains("GetChoquetKnnTransformers", Assert.Throws<ArgumentException>(two.GetChoquetKnnModel).Message);
        Assert.Contains("has no", Assert.Throws<ArgumentException>(copy.Fit(data).GetChoquetKnnModel).Message);
    }

    [Fact]
    public void ACancelledContextStopsAFitThatWouldNeverEnd()
    {
        var cancel = typeof(MLContext).GetMethod("CancelExecution", BindingFlags.Instance | BindingFlags.NonPublic)!;
        IEnumerable<Example> Endless()
        {
            cancel.Invoke(_lab.Context, null);
            while (true)
            {
                // Without a label, so that the rows take no memory.
                yield return new Example { Features = [0], Label = float.NaN };
            }
        }

        var data = _lab.Context.Data.LoadFromEnumerable(Endless(), Lab.SchemaOf(1));
        Assert.Throws<OperationCanceledException>(() => _lab.Context.Regression.Trainers.ChoquetKnn().Fit(data));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3)]
    public void BlocksKeepOrderIdsAndPassedThroughColumns(int? shuffleSeed)
    {
        double[][] rows = new Random(1).Rows(5000, 1);
        var model = _lab.Classify(
            [
                [0],
                [1],
            ],
            [0, 1],
            new() { NumberOfNeighbors = 1 }
        );
        var input = _lab.Context.Data.Cache(_lab.View(rows));
        var scored = model.Transform(input);
        Random? Shuffle() => shuffleSeed is { } seed ? new Random(seed) : null;
        using var expected = input.GetRowCursor(input.Schema, Shuffle());
        using var actual = scored.GetRowCursorSet(scored.Schema, 3, Shuffle()).Single();
        static T Read<T>(ValueGetter<T> getter)
        {
            T value = default!;
            getter(ref value);
            return value;
        }

        while (expected.MoveNext())
        {
            Assert.True(actual.MoveNext());
            float x = Read(expected.GetGetter<VBuffer<float>>(input.Schema["Features"])).GetItemOrDefault(0);
            Assert.Equal(
                (expected.Position, Read(expected.GetIdGetter()), x, x > 0.5 ? 2u : 1u),
                (
                    actual.Position,
                    Read(actual.GetIdGetter()),
                    Read(actual.GetGetter<VBuffer<float>>(scored.Schema["Features"])).GetItemOrDefault(0),
                    Read(actual.GetGetter<uint>(scored.Schema["PredictedLabel"]))
                )
            );
        }

        Assert.False(actual.MoveNext() || actual.MoveNext());
    }

    [Fact]
    public void NeighborColumnsGiveTrainingRowNumbersThatCountSkippedRows()
    {
        var trainer = _lab.Context.MulticlassClassification.Trainers.ChoquetKnn(
            new ChoquetKnnTrainer.Options { NumberOfNeighbors = 2, OutputNeighbors = true }
        );
        var model = Lab.Reload(
            _lab.Keyed(trainer)
                .Fit(
                    _lab.View(
                        [
                            [3],
                            [0],
                            [4],
                            [10],
                        ],
                        [double.NaN, 0, 0, 1]
                    )
                )
        );
        var scored = model.Transform(
            _lab.View([
                [3],
                [double.NaN],
            ])
        );

        Assert.Equal(
            [
                [2, 1],
                [],
            ],
            scored.GetColumn<int[]>("NeighborRows")
        );
        Near.Equal([0.1f, 0.3f], scored.GetColumn<float[]>("NeighborDistances").First());
        Assert.Contains("Rows skipped for a missing label: 1.", _lab.Warnings);
        Assert.Throws<ArgumentOutOfRangeException>(() => Lab.StepOf(model).Model.IdOf(0));
    }

    [Fact]
    public void EnginesOnManyThreadsShareAColdModel()
    {
        var subject = Subject.All["on-demand"];
        var (rows, labels) = subject.Data();
        var model = subject.Pipeline(_lab).Fit(_lab.View(rows, labels));
        var cold = Lab.Reload(model);
        float[][] expected = _lab.Score(Lab.StepOf(model).WithNumberOfThreads(1), rows);
        Parallel.For(0, 4, _ =>
        {
            using var engine = new MLContext().Model.CreatePredictionEngine<Example, Scored>(
                cold,
                inputSchemaDefinition: Lab.SchemaOf(subject.Features)
            );
            Assert.Equal(expected, rows.Select(row => engine.Predict(new Example { Features = Lab.Floats(row) }).Score));
        });
    }

    [Theory]
    [InlineData("choquet")]
    [InlineData("balanced-gamma")]
    [InlineData("mah")]
    [InlineData("on-demand")]
    [InlineData("auto")]
    [InlineData("auto-wide")]
    public void AWarmPredictionAllocatesNothing(string name) => AssertNoAllocation<Scored>(name);

    [Fact]
    public void AWarmBinaryPredictionAllocatesNothing() => AssertNoAllocation<BinaryScored>("binary");

    private void AssertNoAllocation<TResult>(string name)
        where TResult : class, new()
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data();
        var model = Lab.StepOf(subject.Pipeline(_lab).Fit(_lab.View(rows, labels)));
        using var engine = _lab.Context.Model.CreatePredictionEngine<Example, TResult>(
            model,
            inputSchemaDefinition: Lab.SchemaOf(subject.Features)
        );
        var examples = Array.ConvertAll(rows, row => new Example { Features = Lab.Floats(row) });
        var result = new TResult();
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var example in examples)
            {
                engine.Predict(example, ref result);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A collection on another test's thread can empty the shared buffer pool, so the best pass counts.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => Allocated()));
    }

    internal sealed class BinaryScored
    {
        public bool PredictedLabel { get; set; }

        public float Score { get; set; }

        public float Probability { get; set; }
    }

    internal sealed class Scored
    {
        public float[] Score { get; set; } = [];
    }
}

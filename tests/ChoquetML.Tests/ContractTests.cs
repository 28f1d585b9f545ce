using System.Reflection;

namespace ChoquetML.Tests;

/// <summary>What every trainer promises, whatever its distance and task.</summary>
public class ContractTests
{
    private readonly Lab _lab = new();

    public static TheoryData<string> Subjects => [.. Subject.All.Keys];

    public static TheoryData<string> DuplicateProofSubjects =>
        [.. Subject.All.Where(pair => pair.Value.SeesDuplicates is null).Select(pair => pair.Key)];

    [Theory]
    [MemberData(nameof(Subjects))]
    public void LearnsAndEvaluatesAlikeBeforeAndAfterSaving(string name)
    {
        var (subject, model, _) = Fit(name);
        var (rows, labels) = subject.Data(seed: 2);
        double Quality(ITransformer fitted) => subject.Quality(_lab, fitted.Transform(_lab.View(rows, labels)));

        var loaded = Lab.Reload(Lab.Reload(model));
        Assert.InRange(Quality(model), 0.5, 1);
        Assert.Equal(Quality(model), Quality(loaded));
        Assert.Equal(_lab.Score(model, rows), _lab.Score(loaded, rows));
        Assert.Equal(ModelFormat.PayloadOf(Lab.StepOf(model)), ModelFormat.PayloadOf(Lab.StepOf(loaded)));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void RefittingOnAnyNumberOfThreadsGivesTheSameModel(string name)
    {
        var (_, one, queries) = Fit(name, options => options.NumberOfThreads = 1);
        var (_, many, _) = Fit(name, options => options.NumberOfThreads = 5);
        Assert.Equal(ModelFormat.PayloadOf(Lab.StepOf(one)), ModelFormat.PayloadOf(Lab.StepOf(many)));
        Assert.Equal(_lab.Score(one, queries), _lab.Score(many, queries));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ARowScoresTheSameAloneInABatchAndInAnExplanation(string name)
    {
        var (_, model, queries) = Fit(name);
        float[][] batch = _lab.Score(model, queries);
        Assert.Equal(batch, queries.Select(query => _lab.Score(model, query)[0]));
        Assert.Equal(
            batch,
            queries.Select(query =>
                Lab.StepOf(model).Model.ExplainPrediction(Lab.Floats(query)).Scores.TakeLast(batch[0].Length).ToArray()
            )
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ExplanationsAddUpAlsoAfterLoading(string name)
    {
        var (_, fitted, queries) = Fit(name);
        var model = Lab.StepOf(Lab.Reload(fitted)).Model;
        var prediction = model.ExplainPrediction(Lab.Floats(queries[0]));
        Near.Equal(
            [1, 1, 1],
            [
                model.Measure.Total,
                model.Measure.ShapleyValues(samples: 4).Sum(value => value.Value),
                prediction.Neighbors.Sum(neighbor => neighbor.Vote),
            ]
        );
        Assert.All(prediction.Neighbors, neighbor => Near.Equal(neighbor.Distance, neighbor.Contributions.Sum()));
        Assert.Equal(
            model.FindNeighbors(Lab.Floats(queries[0])),
            prediction.Neighbors.Select(neighbor => new Neighbor(neighbor.Row, neighbor.Distance))
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ThePromisedSchemaIsTheRealOne(string name)
    {
        var (subject, model, _) = Fit(name, options => options.OutputNeighbors = true);
        var shape = new SchemaShape([
            MlNetBridge.Shape("Features", SchemaShape.Column.VectorKind.Vector, NumberDataViewType.Single),
            MlNetBridge.Shape("Label", SchemaShape.Column.VectorKind.Scalar, NumberDataViewType.Single),
        ]);
        var real = model.GetOutputSchema(_lab.View(subject.Data().Rows).Schema);
        var promised = subject
            .Pipeline(_lab, options => options.OutputNeighbors = true)
            .GetOutputSchema(shape)
            .Where(column => column.Name is not ("Features" or "Label"));

        Assert.Equal(
            real.Where(column => column.Name is not ("Features" or "Label" or "Weight"))
                .Select(column =>
                    (
                        column.Name,
                        ((column.Type as VectorDataViewType)?.ItemType ?? column.Type).RawType,
                        string.Concat(column.Annotations.Schema.Select(a => a.Name).Order())
                    )
                ),
            promised.Select(column =>
                (column.Name, column.ItemType.RawType, string.Concat(column.Annotations.Select(a => a.Name).Order()))
            )
        );
    }

    [Theory]
    [MemberData(nameof(DuplicateProofSubjects))]
    public void DuplicatedAndConstantFeaturesChangeNoScore(string name)
    {
        static double[][] Widen(double[][] rows) => [.. rows.Select(row => (double[])[.. row, row[1], 3, row[1], row[0]])];
        var (subject, model, queries) = Fit(name);
        var (rows, labels) = subject.Data();
        Assert.Equal(
            _lab.Score(model, queries),
            _lab.Score(subject.Pipeline(_lab).Fit(_lab.View(Widen(rows), labels)), Widen(queries))
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void WeightsOfOneChangeNothingAndZeroLeavesARowOut(string name)
    {
        var (subject, model, queries) = Fit(name);
        var (rows, labels) = subject.Data();
        var weighted = subject.Pipeline(_lab, options => options.ExampleWeightColumnName = "Weight");
        var padded = _lab.View(
            [
                [.. rows[0].Select(x => 100 * x)],
                .. rows,
            ],
            [labels[5], .. labels],
            [0, .. rows.Select(_ => 1.0)]
        );

        Assert.Equal(_lab.Score(model, queries), _lab.Score(weighted.Fit(padded), queries));
        Assert.Contains(
            "Row 1 ",
            Assert.Throws<InvalidOperationException>(() => weighted.Fit(_lab.View(rows[..2], labels, [1, -1]))).Message
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void DegenerateDataFitsOrFailsClearly(string name)
    {
        var subject = Subject.All[name];
        float[][] Scores(double[][] rows, params double[] labels) =>
            _lab.Score(subject.Pipeline(_lab).Fit(_lab.View(rows, labels)), [0, 0], [9, double.NaN]);
        void AssertConstant(float[][] scores) => Assert.All(scores, row =>
            {
                // A detector reads no label, so the same label everywhere does not make it constant.
                if (subject.Catalog == Catalog.Anomaly)
                {
                    Assert.InRange(Assert.Single(row), -100, 1000);
                    return;
                }

                // A binary model has seen only true, but keeps a little probability for false.
                var (low, high) = subject.Catalog switch
                {
                    Catalog.Regression => (7, 7),
                    Catalog.Binary => (0.8f, 0.99f),
                    _ => (1, 1),
                };
                Assert.InRange(Assert.Single(row), low, high);
                Assert.Equal(scores[0], row);
            });

        AssertConstant(
            Scores(
                [
                    [1, 2],
                ],
                7
            )
        );
        AssertConstant(
            Scores(
                [
                    [1, 2],
                    [3, 1],
                    [0, 0],
                ],
                7,
                7,
                7
            )
        );
        Assert.Contains(_lab.Warnings, warning => warning.Contains("constant"));
        Assert.All(
            new[]
            {
                Scores(
                    [
                        [1, 1],
                        [1, 1],
                    ],
                    0,
                    1
                ),
                Scores(
                    [
                        [1, double.NaN],
                        [2, double.NaN],
                    ],
                    0,
                    1
                ),
                Scores(
                    [
                        [-3e38, 0],
                        [3e38, 1e-40],
                        [0, 0],
                    ],
                    0,
                    1,
                    1
                ),
            }.SelectMany(rows => rows),
            scores =>
                Assert.All(scores, score =>
                    Assert.True(subject.Catalog == Catalog.Anomaly ? float.IsFinite(score) : score is >= 0 and <= 1)
                )
        );
        var labelled = subject
            .Pipeline(_lab)
            .Fit(
                _lab.View(
                    [
                        [1],
                        [2],
                    ],
                    [0, 1]
                )
            )
            .Transform(_lab.View([]));
        Assert.Contains(
            "no rows",
            Assert.Throws<InvalidOperationException>(() => subject.Trainer(_lab, subject.Options()).Fit(labelled)).Message
        );
        Assert.Matches(
            @"Row 1 .*Features\[0\]",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Scores(
                        [
                            [1, 2],
                            [double.PositiveInfinity, 1],
                        ],
                        0,
                        1
                    )
                )
                .Message
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void UnusableQueriesGetNaNAndAWrongWidthAnError(string name)
    {
        var (subject, model, queries) = Fit(name);
        float[][] scores = _lab.Score(
            model,
            [.. queries[0].Select(_ => double.NaN)],
            [double.NegativeInfinity, .. queries[0][1..]]
        );
        Assert.All(scores.SelectMany(row => row), score => Assert.Equal(float.NaN, score));
        Assert.Contains(
            $"trained on {subject.Features}",
            Assert.Throws<ArgumentOutOfRangeException>(() => _lab.Score(model, [1, 2])).Message
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void FittingReportsProgressAndStopsWhenCancelled(string name)
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new Listener(cancellation.Cancel);
        Assert.Throws<OperationCanceledException>(() =>
            Fit(name, options => (options.Progress, options.CancellationToken) = (progress, cancellation.Token))
        );
        Assert.InRange(progress.Last!.Value.Fraction, 0, 1);
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void FittingStopsWhenTheContextIsCancelled(string name)
    {
        // AutoML calls this internal method when a trial runs out of time.
        var cancel = typeof(MLContext).GetMethod("CancelExecution", BindingFlags.Instance | BindingFlags.NonPublic)!;
        var progress = new Listener(() => cancel.Invoke(_lab.Context, null));
        Assert.Throws<OperationCanceledException>(() => Fit(name, options => options.Progress = progress));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void OutputColumnsCanBeRenamedAlsoAfterLoading(string name)
    {
        var (_, model, queries) = Fit(name, options => options.OutputNeighbors = true);
        var (_, renamed, _) = Fit(name, options =>
        {
            options.OutputNeighbors = true;
            options.ScoreColumnName = "MyScore";
            options.PredictedLabelColumnName = "MyPredictedLabel";
            options.ProbabilityColumnName = "MyProbability";
            options.NeighborRowsColumnName = "MyNeighborRows";
            options.NeighborDistancesColumnName = "MyNeighborDistances";
        });
        IEnumerable<string> Outputs(ITransformer fitted, string prefix) =>
            from column in Lab.StepOf(fitted)
                .Transform(_lab.View(queries))
                .Preview()
                .ColumnView.Skip(_lab.View(queries).Schema.Count)
            select $"{prefix}{column.Column.Name}: {string.Join(' ', column.Values.Select(value => value is VBuffer<float> vector ? string.Join(',', vector.DenseValues()) : value))}";

        var loaded = Lab.StepOf(Lab.Reload(renamed));
        Assert.Equal(Outputs(model, "My"), Outputs(loaded, ""));
        Assert.Equal(
            ["MyScore", "MyPredictedLabel", "MyProbability", "MyNeighborRows", "MyNeighborDistances"],
            new[]
            {
                loaded.ScoreColumnName,
                loaded.Settings.Names.PredictedLabel,
                loaded.Settings.Names.Probability,
                loaded.Settings.Names.NeighborRows,
                loaded.Settings.Names.NeighborDistances,
            }
        );
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void LaterEditsToTheOptionsChangeNothing(string name)
    {
        var (subject, model, queries) = Fit(name);
        ChoquetKnnOptionsBase? kept = null;
        var pipeline = subject.Pipeline(_lab, options => kept = options);
        (kept!.FeatureColumnName, kept.Seed, kept.CategoricalFeatures) = ("Other", 5, [CategoricalFeature.Slots(0)]);
        var (rows, labels) = subject.Data();
        Assert.Equal(_lab.Score(model, queries), _lab.Score(pipeline.Fit(_lab.View(rows, labels)), queries));
    }

    private (Subject Subject, ITransformer Model, double[][] Queries) Fit(
        string name,
        Action<ChoquetKnnOptionsBase>? change = null
    )
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data();
        return (subject, subject.Pipeline(_lab, change).Fit(_lab.View(rows, labels)), subject.Data(12, seed: 3).Rows);
    }

    private sealed class Listener(Action onReport) : IProgress<FitProgress>
    {
        public FitProgress? Last { get; private set; }

        public void Report(FitProgress value)
        {
            Last = value;
            onReport();
        }
    }
}

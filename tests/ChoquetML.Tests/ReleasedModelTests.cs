using System.Text.Json;

namespace ChoquetML.Tests;

/// <summary>
/// Models saved by each released format must load whole and score as they did then, on any processor.
/// Fixtures are never regenerated: a new format adds a folder.
/// </summary>
[Trait("Category", "Kernel")]
public class ReleasedModelTests
{
    private const int LastReleasedFormat = 4;

    internal static readonly string Folder = Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Tests", "Fixtures");

    /// <summary>Pipelines on raw columns are in <see cref="ReleasedTableTests"/>.</summary>
    public static TheoryData<string> Fixtures =>
        [
            .. from path in Enumerable.Range(1, LastReleasedFormat).SelectMany(ZipsOf)
            where !ReleasedTableTests.Zips.Contains(Path.GetFileNameWithoutExtension(path))
            select Path.GetRelativePath(Folder, path),
        ];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void ASavedModelLoadsWhole(string fixture)
    {
        string path = Path.Combine(Folder, fixture);
        var expected = JsonSerializer.Deserialize<Behaviour>(File.ReadAllText(Path.ChangeExtension(path, ".json")))!;
        var actual = Behaviour.Of(Lab.Load(File.ReadAllBytes(path)), expected.Queries);

        Assert.Equal(expected.Texts, actual.Texts);
        Assert.Equal(expected.NeighborRows, actual.NeighborRows);
        Near.Equal(expected.Scores.SelectMany(row => row), actual.Scores.SelectMany(row => row));
        Near.Equal(expected.Weights, actual.Weights);
        if (expected.Later is { } later)
        {
            AssertAlike(later, actual.Later!, expected.Queries.Length);
        }
    }

    [Theory]
    [InlineData("auto", Catalog.Multiclass, 4, TuningObjective.BalancedAccuracy)]
    [InlineData("auto-wide", Catalog.Multiclass, 22, TuningObjective.LogLoss)]
    [InlineData("regression-auto", Catalog.Regression, 4, TuningObjective.BalancedAccuracy)]
    internal void TheFirstAutoIsStillReachedThroughOptions(
        string fixture,
        Catalog catalog,
        int features,
        TuningObjective objective
    )
    {
        var options = new ChoquetKnnTrainer.Options
        {
            Measure = MeasureKind.Blend,
            Scaling = FeatureScaling.RankBlend,
            Votes = VoteWeighting.Tuned,
            Objective = objective,
        };
        var subject = new Subject(catalog, features, () => options);
        var lab = new Lab();
        var released = Lab.Load(File.ReadAllBytes(Path.Combine(Folder, "format-1", $"{fixture}.zip")));
        var training = released.GetChoquetKnnModel().Contents.Fitted.Training;
        double[][] rows = [.. training.Values.Values.Select(value => (double)value).Chunk(features)];
        var refitted = subject.Pipeline(lab).Fit(lab.View(rows, training.Outcomes.Values));
        double[][] queries = subject.Data(seed: 2).Rows;

        Near.Equal(lab.Score(released, queries).SelectMany(row => row), lab.Score(refitted, queries).SelectMany(row => row));
    }

    /// <summary>With CHOQUETML_NEW_FIXTURES naming a folder, this also writes the fixtures of a new format there.</summary>
    [Theory]
    [InlineData("choquet")]
    [InlineData("shortlist")]
    [InlineData("mah")]
    [InlineData("auto")]
    [InlineData("binary")]
    [InlineData("binary-auto")]
    [InlineData("regression-auto")]
    [InlineData("regression-on-demand")]
    [InlineData("anomaly")]
    public void ANewModelBehavesAlikeAfterLoading(string name)
    {
        var (subject, lab) = (Subject.All[name], new Lab());
        var (rows, labels) = subject.Data(count: 60);
        var pipeline = subject.Pipeline(lab, options => options.Coverage = subject.Catalog == Catalog.Anomaly ? null : 0.8);
        var model = pipeline.Fit(lab.View(rows, labels));
        double[][] queries = subject.Data(count: 6, seed: 2).Rows;
        string behaviour = JsonSerializer.Serialize(Behaviour.Of(model, queries));

        Assert.Equal(behaviour, JsonSerializer.Serialize(Behaviour.Of(Lab.Reload(model), queries)));
        if (Environment.GetEnvironmentVariable("CHOQUETML_NEW_FIXTURES") is { } folder)
        {
            File.WriteAllBytes(Path.Combine(folder, $"{name}.zip"), Lab.Zip(model));
            File.WriteAllText(Path.Combine(folder, $"{name}.json"), behaviour + "\n");
        }
    }

    [Fact]
    public void EveryReleasedFormatHasFixtures() =>
        Assert.All(Enumerable.Range(1, LastReleasedFormat), version => Assert.NotEmpty(ZipsOf(version)));

    /// <summary>Releases 2 and 3 saved these harmless notes as warnings. They are dropped on loading.</summary>
    internal static bool IsNote(string warning) =>
        Array.Exists(["Approximation: ", "RepeatedRows: "], start => warning.StartsWith(start, StringComparison.Ordinal))
        || warning.Contains("Missing feature values, which ", StringComparison.Ordinal);

    /// <summary>The last query has gaps or new values, so its end may lie farther out by any amount.</summary>
    /// <param name="outwards">1 for upper ends, −1 for lower ones.</param>
    internal static void AssertAlikeEnds(double[] expected, double[] actual, int outwards)
    {
        const double Within = 0.2;
        Near.Equal(expected[..^1], actual[..^1], absolute: Within);
        Assert.InRange(outwards * (actual[^1] - expected[^1]), -Within, double.MaxValue);
    }

    private static string[] ZipsOf(int format) => Directory.GetFiles(Path.Combine(Folder, $"format-{format}"), "*.zip");

    /// <summary>
    /// Most intervals and class sets are calibrated after loading, and a release may do that better. So an interval's ends may move a
    /// little, and of a set only the first class must stay.
    /// </summary>
    private static void AssertAlike(LaterBehaviour expected, LaterBehaviour actual, int queries)
    {
        int sets = expected.Texts.Contains("PredictionSet") ? queries : 0;
        IEnumerable<string> Kept(string[] texts) =>
            [.. texts[..^sets].Where(text => !IsNote(text)), .. texts[^sets..].Select(set => set.Split(' ')[0])];
        Assert.Equal(Kept(expected.Texts), Kept(actual.Texts));

        // The ends follow the score.
        int ends = expected.Texts.Contains("Lower") ? 2 * queries : 0;
        IEnumerable<double> Others(double[] numbers) => numbers.Take(queries).Concat(numbers.Skip(queries + ends));
        Near.Equal(Others(expected.Numbers), Others(actual.Numbers));
        foreach (var (side, sign) in ends > 0 ? [(1, -1), (2, 1)] : Array.Empty<(int, int)>())
        {
            var own = (side * queries)..((side + 1) * queries);
            AssertAlikeEnds(expected.Numbers[own], actual.Numbers[own], sign);
        }
    }

    /// <param name="Queries">The feature vectors asked about.</param>
    /// <param name="Scores">Their scores.</param>
    /// <param name="NeighborRows">Their first five neighbours.</param>
    /// <param name="Weights">The measure of each single feature.</param>
    /// <param name="Texts">Feature, category and class names, and the notes of the fit.</param>
    internal sealed record Behaviour(double[][] Queries, float[][] Scores, int[][] NeighborRows, double[] Weights, string[] Texts)
    {
        /// <summary>Null for format 1.</summary>
        public LaterBehaviour? Later { get; init; }

        public static Behaviour Of(ITransformer transformer, double[][] queries)
        {
            var model = Lab.StepOf(transformer).Model;
            return new Behaviour(
                queries,
                new Lab().Score(transformer, queries),
                [
                    .. queries.Select(query =>
                        model.FindNeighbors(Lab.Floats(query)).Take(5).Select(neighbor => neighbor.Row).ToArray()
                    ),
                ],
                [.. model.Features.Select((_, feature) => model.Measure[FeatureSet.Of(feature)])],
                [
                    .. model.Features.SelectMany(feature => feature.Categories.Prepend(feature.Name)),
                    .. model.ClassNames,
                    .. model.Approximations,
                    .. model.Choices,
                ]
            )
            {
                Later = LaterBehaviour.Of(Lab.StepOf(transformer), queries),
            };
        }
    }

    /// <summary>What format 2 added.</summary>
    /// <param name="Texts">The output columns, the warnings, the rows' numbers, and the class sets.</param>
    /// <param name="Numbers">Every output column of one number, such as the ends of intervals.</param>
    internal sealed record LaterBehaviour(string[] Texts, double[] Numbers)
    {
        public static LaterBehaviour Of(ChoquetKnnTransformer step, double[][] queries)
        {
            var input = new Lab().View(queries);
            var scored = step.Transform(input);
            var added = scored.Schema.Skip(input.Schema.Count).ToArray();
            var sets = added
                .Where(column => column.Type is VectorDataViewType { ItemType: TextDataViewType })
                .SelectMany(scored.GetColumn<string[]>);
            return new LaterBehaviour(
                [
                    .. added.Select(column => column.Name),
                    .. step.Model.Warnings.Select(warning => $"{warning.Kind}: {warning}"),
                    string.Join(' ', step.Model.TrainingRows.TakeLast(5)),
                    .. sets.Select(set => string.Join(' ', set)),
                ],
                [
                    .. added
                        .Where(column => column.Type == NumberDataViewType.Single)
                        .SelectMany(scored.GetColumn<float>)
                        .Select(value => (double)value),
                ]
            );
        }
    }
}

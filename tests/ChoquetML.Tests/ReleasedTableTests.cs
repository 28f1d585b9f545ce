using System.Text.Json;
using ChoquetML.Tests.Featurization;

namespace ChoquetML.Tests;

/// <summary>Fixtures that are whole pipelines, from the raw columns of <see cref="Tickets"/> to every output.</summary>
public class ReleasedTableTests
{
    private static readonly Ticket[] Queries =
    [
        Tickets.All[0],
        .. Tickets.All[630..],
        Tickets.All[1] with
        {
            Amount = "",
            Team = "Oslo",
            Customer = "new",
            Note = "urgently unheard",
        },
    ];

    private static readonly string[] Pipelines = ["intervals", "class-sets", "binary-embedding", "updated-paper", "anomalies"];

    private static readonly string[] LaterPipelines = [.. Pipelines, "class-threshold"];

    public static TheoryData<string> Names => [.. LaterPipelines];

    public static TheoryData<string> Fixtures =>
        [.. Pipelines.Select(name => $"format-3/{name}"), .. LaterPipelines.Select(name => $"format-4/{name}")];

    internal static string[] Zips => [.. LaterPipelines, "conversions"];

    [Theory]
    [Trait("Category", "Kernel")]
    [MemberData(nameof(Fixtures))]
    public void ASavedPipelineAnswersAsItDid(string fixture)
    {
        string path = Path.Combine(ReleasedModelTests.Folder, fixture);
        var expected = JsonSerializer.Deserialize<Answers>(File.ReadAllText($"{path}.json"))!;
        AssertAlike(expected, Answers.Of(Lab.Load(File.ReadAllBytes($"{path}.zip"))));
    }

    [Fact]
    public void ASavedConversionReadsAsItDid()
    {
        var cells = Frame.Of(
            Frame.Texts("mass", ["1,5 kg", "500 g", "unknown"]),
            Frame.Texts("day", ["02/01/2024", "01/02/2024", ""])
        );

        var read = Released("conversions").Transform(cells);

        Assert.Equal([1.5f, 0.5f, float.NaN], read.GetColumn<float>("kilos"));
        Assert.Equal([1, 31, float.NaN], read.GetColumn<float>("days"));
    }

    [Fact]
    public void TheFixturesHoldWordsSubsetsAndEmbeddings()
    {
        Assert.All(["intervals", "class-sets"], name =>
        {
            var model = Released(name);
            var urgent = Tickets.View([Queries[0] with { Note = "urgent backup café room badge" }]);
            Assert.NotEmpty(model.GetChoquetKnnModel().Explain().Subsets);
            Assert.Equal("urgent", model.ExplainPredictions(urgent).Single().WordPushes[0].Word);
        });
        Assert.Contains(Released("intervals").GetChoquetKnnModel().Explain().Subsets, subset => subset.Features.Count == 3);
        Assert.Contains(Released("binary-embedding").GetChoquetKnnModel().Features, each => each.Kind == FeatureKind.Embedding);
    }

    [Fact]
    public void ASavedModelIsFittedAgainWithItsOwnSettings()
    {
        var released = Released("updated-paper");
        var drifted = Tickets.All[200..600].Select(ticket => ticket with { Outcome = "slow" });
        var rows = ((TransformerChain<ITransformer>)released).First().Transform(Tickets.View(drifted));

        var updated = Lab.StepOf(released).WithRows(rows).Model;

        Assert.Equal(7, updated.NumberOfNeighbors);
    }

    /// <summary>With CHOQUETML_NEW_FIXTURES naming a folder, this also writes the fixtures of a new format there.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void ANewPipelineAnswersAlikeAfterLoading(string name)
    {
        var model = Fit(name);
        var answers = Answers.Of(model);
        AssertAlike(answers, Answers.Of(Lab.Reload(model)));
        if (Environment.GetEnvironmentVariable("CHOQUETML_NEW_FIXTURES") is { } folder)
        {
            File.WriteAllBytes(Path.Combine(folder, $"{name}.zip"), Lab.Zip(model));
            File.WriteAllText(Path.Combine(folder, $"{name}.json"), JsonSerializer.Serialize(answers) + "\n");
        }
    }

    private static ITransformer Released(string name) =>
        Lab.Load(File.ReadAllBytes(Path.Combine(ReleasedModelTests.Folder, "format-3", $"{name}.zip")));

    private static ITransformer Fit(string name)
    {
        var ml = new MLContext(0);
        ITransformer Train<TOptions>(
            string? label,
            Func<TOptions, IEstimator<ITransformer>> trainer,
            TOptions options,
            int rows,
            params string[] ignored
        )
            where TOptions : ChoquetKnnOptionsBase
        {
            string[] labels = [nameof(Ticket.Hours), nameof(Ticket.Outcome), nameof(Ticket.IsSlow)];
            options.IdColumnName = nameof(Ticket.Id);
            options.OutputNeighbors = true;
            var table = new TableFeaturizingEstimator.Options
            {
                LabelColumnName = label,
                IdColumnName = options.IdColumnName,
                IgnoredColumns = [.. labels.Where(other => other != label), .. ignored],
                MissingWords = ["unknown"],
            };
            return ml.Transforms.FeaturizeTable(table).Append(trainer(options)).Fit(Tickets.View(Tickets.All[..rows]));
        }

        const string Voice = nameof(Ticket.Voice);
        switch (name)
        {
            case "intervals":
                var numbers = new ChoquetKnnAutoTrainer.Options
                {
                    Coverage = 0.9,
                    OutputNovelty = true,
                    OutputFeatureContributions = true,
                    FeatureContributionsColumnName = "Why",
                };
                return Train(nameof(Ticket.Hours), ml.Regression.Trainers.ChoquetKnnAuto, numbers, 600, Voice);
            case "class-sets":
                var classes = new ChoquetKnnAutoTrainer.Options
                {
                    Coverage = 0.9,
                    CoverEachClass = true,
                    OutputProbabilities = true,
                    ProbabilitiesColumnName = "Chances",
                    NeighborIdsColumnName = "Similar",
                };
                return Train(nameof(Ticket.Outcome), ml.MulticlassClassification.Trainers.ChoquetKnnAuto, classes, 600, Voice);
            case "binary-embedding":
                var vectors = new ChoquetKnnAutoTrainer.Options { VectorColumns = [Voice] };
                return Train(nameof(Ticket.IsSlow), ml.BinaryClassification.Trainers.ChoquetKnnAuto, vectors, 200);
            case "class-threshold":
                var plain = new ChoquetKnnTrainer.Options();
                return Train(nameof(Ticket.Outcome), ml.MulticlassClassification.Trainers.ChoquetKnn, plain, 120, Voice)
                    .WithChoquetKnn(knn => knn.WithThreshold(0.2f, "slow"));
            case "anomalies":
                var odd = new ChoquetKnnAnomalyTrainer.Options { FalseAlarmRate = 0.1 };
                return Train(null, ml.AnomalyDetection.Trainers.ChoquetKnn, odd, 200, Voice);
            default:
                var paper = new ChoquetKnnTrainer.Options { NumberOfNeighbors = 7, Alpha = 0.3 };
                var chain =
                    (TransformerChain<ITransformer>)
                        Train(nameof(Ticket.Outcome), ml.MulticlassClassification.Trainers.ChoquetKnn, paper, 180, Voice);
                var added = chain.First().Transform(Tickets.View(Tickets.All[180..200]));
                return chain.WithChoquetKnn(knn => knn.WithRows(added).WithoutIds(["T-1003"]));
        }
    }

    private static void AssertAlike(Answers expected, Answers actual)
    {
        Assert.All(expected.Texts, texts =>
            Assert.Equal(texts.Value.Where(text => !ReleasedModelTests.IsNote(text)), actual.Texts[texts.Key])
        );

        // Intervals are calibrated after loading, and a release may do that better.
        double[] Doubles(float[] values) => Array.ConvertAll(values, value => (double)value);
        foreach (var (column, values) in expected.Numbers)
        {
            if (column is "Lower" or "Upper")
            {
                ReleasedModelTests.AssertAlikeEnds(Doubles(values), Doubles(actual.Numbers[column]), column == "Upper" ? 1 : -1);
            }
            else
            {
                Near.Equal(values, actual.Numbers[column], absolute: 1e-5);
            }
        }
    }

    /// <summary>What a pipeline says of itself and of the queries, by column.</summary>
    internal sealed record Answers(Dictionary<string, string[]> Texts, Dictionary<string, float[]> Numbers)
    {
        public static Answers Of(ITransformer pipeline)
        {
            var model = pipeline.GetChoquetKnnModel();
            var input = Tickets.View(Queries);
            var scored = pipeline.Transform(input);
            var added = scored.Schema.Where(column => input.Schema.GetColumnOrNull(column.Name) is null).ToArray();
            var answers = new Answers(
                new()
                {
                    ["outputs"] = [.. added.Where(column => !column.IsHidden).Select(column => column.Name)],
                    ["columns"] = [.. pipeline.GetTableFeaturizer().Columns.Select(column => $"{column}")],
                    ["features"] = [.. model.Features.Select(feature => $"{feature.Name}: {feature.Kind}")],
                    ["notes"] = [.. model.ClassNames, .. model.Choices, .. model.Warnings.Select(warning => warning.Message)],
                    ["ids"] = [.. model.TrainingRows.TakeLast(5).Select(row => $"{row} {model.IdOf(row)}")],
                },
                new()
                {
                    ["weights"] = Lab.Floats(model.Features.Select((_, feature) => model.Measure[FeatureSet.Of(feature)])),
                    ["threshold"] = [model.AnomalyThreshold ?? 0],
                }
            );

            // Contributions are estimates, which a release may improve.
            Array.ForEach([.. added.Where(column => column.Name != "Why")], column => answers.Add(scored, column));
            return answers;
        }

        private void Add(IDataView scored, DataViewSchema.Column column)
        {
            switch (column.Type)
            {
                case VectorDataViewType { ItemType: TextDataViewType }:
                    // Of a class set only the first class must stay.
                    int kept = column.Name == "PredictionSet" ? 1 : 5;
                    Texts[column.Name] = [.. scored.GetColumn<string[]>(column).Select(row => string.Join(' ', row.Take(kept)))];
                    break;
                case VectorDataViewType when column.Name == "Features":
                    Texts[column.Name] = [.. scored.GetColumn<float[]>(column).Select(FilledSlots)];
                    break;
                case VectorDataViewType vector when vector.ItemType == NumberDataViewType.Single:
                    Numbers[column.Name] = [.. scored.GetColumn<float[]>(column).SelectMany(row => row.Take(5))];
                    break;
                case NumberDataViewType:
                    Numbers[column.Name] = [.. scored.GetColumn<float>(column)];
                    break;
                case KeyDataViewType:
                    Texts[column.Name] = [.. scored.GetColumn<uint>(column).Select(key => $"{key}")];
                    break;
                case BooleanDataViewType:
                    Texts[column.Name] = [.. scored.GetColumn<bool>(column).Select(flag => $"{flag}")];
                    break;
            }
        }

        private static string FilledSlots(float[] row) =>
            string.Join(
                ' ',
                row.Index()
                    .Where(slot => slot.Item != 0)
                    .Select(slot => FormattableString.Invariant($"{slot.Index}:{slot.Item:G5}"))
            );
    }
}

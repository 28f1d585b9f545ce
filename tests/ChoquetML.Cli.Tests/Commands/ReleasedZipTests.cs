using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>Zips that a release of the tool wrote read their files as they did. Never regenerate them.</summary>
public class ReleasedZipTests : ToolTest
{
    private const string EveryKind = "columns-1/every-kind";

    // The expected files are release 1's own output. It kept the index, rounded the timestamps, and had dates as categories.
    [Theory]
    [InlineData("release-1/mixed")]
    [InlineData("release-1/no-header")]
    public void Release1ZipsPredictAsTheyDid(string name) =>
        Assert.Equal(
            File.ReadAllText(Fixture(name, "expected.csv")),
            Succeed("predict", Fixture(name, "zip"), Fixture(name, "csv"))
        );

    [Theory]
    [InlineData("release-2/every-kind")]
    [InlineData("release-3/every-kind")]
    [InlineData("release-4/every-kind")]
    public void ALaterZipPredictsAsItDid(string name)
    {
        static IEnumerable<double> Scores(string csv) =>
            csv.TrimEnd()
                .Split('\n')
                .Skip(1)
                .SelectMany(line => line.Split(',')[2..6])
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));

        Assert.Equal(
            Scores(File.ReadAllText(Fixture(name, "expected.csv"))),
            Scores(Succeed("predict", Fixture(name, "zip"), Fixture(EveryKind, "csv"))),
            (x, y) => Math.Abs(x - y) < 1e-6
        );
    }

    /// <summary>The table has a trend and shops of their own size. The queries are later, of a new shop, both, and with a gap.</summary>
    [Theory]
    [InlineData("sales")]
    [InlineData("busy")]
    public void AZipWithForecastsGroupsAndItsCalibrationAnswersAsItDid(string name)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Fixture($"release-4/{name}", "expected.json")))!["predictions"]!;
        string[] command = ["predict", Fixture($"release-4/{name}", "zip"), Fixture("release-4/queries", "csv")];

        AssertAlike(expected, RunJson([.. command, "--coverage", "0.9", "--why", "1"])["predictions"]);
    }

    [Theory]
    [InlineData("release-1/mixed", "release-1/mixed")]
    [InlineData(EveryKind, EveryKind)]
    [InlineData("release-2/every-kind", EveryKind)]
    public void AReleasedZipExplainsUpdatesAndExports(string name, string tableName)
    {
        var (zip, table) = (Fixture(name, "zip"), Fixture(tableName, "csv"));
        Assert.Equal("1", string.Join(',', RunJson("explain", zip, table, "--row", "1")["equalRows"]!.AsArray()));

        Succeed("update", zip, table, "--model", PathOf("larger.zip"));
        var explained = RunJson("explain", PathOf("larger.zip"), table, "--row", "1");
        Assert.Equal(2, explained["equalRows"]!.AsArray().Count);
        Assert.Equal(Keys(explained["values"]), Keys(RunJson("export", zip, "--output", PathOf("model.onnx"))["inputs"]));
    }

    [Theory]
    [InlineData("release-2/every-kind")]
    [InlineData("release-3/every-kind")]
    public void AReleasedZipStillRefusesABareFractionAmongPercentages(string name)
    {
        string row = string.Join('\n', File.ReadLines(Fixture(EveryKind, "csv")).Take(2));
        Fail(1, "predict", Fixture(name, "zip"), Write("new.csv", row.Replace("19,5 %", "0,45")))
            .AssertMentions("'0,45'", "% sign");
    }

    [Fact]
    public void ZipsOfOneTextFeatureLoad()
    {
        string released = Fixture("release-1/one-text-feature", "zip");
        string queries = Write("new.csv", "version\nv1.1\nversion.2\n");
        foreach (string model in new[] { released, Train(File.ReadAllText(Fixture("release-1/one-text-feature", "csv"))) })
        {
            var nearest = RunJson("explain", model, queries, "--row", "1")["neighbors"]![0]!;
            Assert.Equal(
                ("b", 0, "v1.1"),
                ((string?)nearest["label"], (double)nearest["distance"]!, (string?)nearest["values"]!["version"])
            );
            Assert.Equal("a", (string?)RunJson("predict", model, queries)["predictions"]![1]!["label"]);
        }
    }

    // If every cell is converted as it was in training, each row is its own neighbour at no distance.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EveryKindOfColumnIsReadAlikeByTheToolAndByAProgram(bool isReleased)
    {
        string table = Fixture(EveryKind, "csv");
        string zip = isReleased
            ? Fixture(EveryKind, "zip")
            : Train(File.ReadAllText(table), "-k", "1", "--distance", "manhattan", "--missing", "-200", "--not-missing", "NA");
        string[][] lines = [.. File.ReadLines(table).Select(line => line.Split(';'))];
        string[] classes = [.. lines.Skip(1).Select(cells => cells[^1])];

        var predictions = RunJson("predict", zip, table, "--neighbors")["predictions"]!.AsArray();
        Assert.Equal(classes, predictions.Select(prediction => (string?)prediction!["label"]));
        Assert.All(predictions, prediction => Assert.Equal(0, (double)prediction!["neighbors"]![0]!["distance"]!));

        var ml = new MLContext();
        var model = (TransformerChain<ITransformer>)ml.Model.Load(zip, out var schema);
        Assert.Equal(lines[0][1..^1], schema.Select(column => column.Name));
        Assert.Equal(["count"], schema.Where(column => column.Type == NumberDataViewType.Single).Select(column => column.Name));
        var rows = ml.Data.LoadFromTextFile(
            table,
            [
                .. schema.Select(column => new TextLoader.Column(
                    column.Name,
                    column.Index == 0 ? DataKind.Single : DataKind.String,
                    column.Index + 1
                )),
            ],
            ';',
            hasHeader: true
        );
        var scored = new TransformerChain<ITransformer>([
            .. model.Select(step => (step as ChoquetKnnTransformer)?.WithOutputNeighbors() ?? step),
        ]).Transform(rows);
        Assert.Equal(14, model.GetChoquetKnnModel().Features.Count);
        Assert.Equal(classes, scored.GetColumn<string>("PredictedLabel"));
        Assert.All(scored.GetColumn<float[]>("NeighborDistances"), distances => Assert.Equal([0], distances));
    }

    /// <summary>Amounts of reasons are estimates, which a release may improve.</summary>
    private static void AssertAlike(JsonNode? expected, JsonNode? actual)
    {
        switch (expected)
        {
            case JsonObject members:
                Assert.All(members.Where(member => member.Key != "pushes"), member =>
                    AssertAlike(member.Value, actual![member.Key])
                );
                Assert.All(members["pushes"]?.AsObject() ?? [], push => Assert.NotNull(actual!["pushes"]![push.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, actual!.AsArray().Count);
                Assert.All(items.Zip(actual.AsArray()), pair => AssertAlike(pair.First, pair.Second));
                break;
            case JsonValue value when value.TryGetValue(out double number):
                Assert.Equal(number, (double)actual!, 1e-3);
                break;
            default:
                Assert.Equal(expected?.ToString(), actual?.ToString());
                break;
        }
    }

    private static string Fixture(string name, string extension) =>
        Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Cli.Tests", "Fixtures", $"{name}.{extension}");
}

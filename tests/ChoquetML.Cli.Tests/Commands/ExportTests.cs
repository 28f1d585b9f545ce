using System.Globalization;

namespace ChoquetML.Cli.Tests;

public class ExportTests : ToolTest
{
    [Theory]
    [InlineData("flat")]
    [InlineData("flat", "--auto")]
    [InlineData("rent", "--distance", "mi")]
    [InlineData("rent", "--auto")]
    public void TheGraphGivesTheToolsPredictions(string label, params string[] options)
    {
        var random = new Random(1);
        string[] cities = ["Oslo", "Rome", "", "Lima", "unseen"];
        string[] Row(int row)
        {
            var (city, area) = (random.Next(row < 120 ? 4 : 5), random.Next(20, 120));
            return
            [
                cities[city],
                random.Next(9) == 0 ? "" : $"{area}",
                area + (20 * city) > 90 ? "dear" : "cheap",
                $"{area * (city + 5)}",
            ];
        }

        string[][] rows = [.. Enumerable.Range(0, 160).Select(Row).Where(row => row[0] + row[1] != "")];
        string Text(string[][] lines) =>
            string.Join('\n', ["city,area m²,flat,rent", .. lines.Select(cells => string.Join(',', cells))]);
        string model = Train(Text(rows[..100]), ["--label", label, "--ignore", label == "flat" ? "rent" : "flat", .. options]);
        string[][] queries = rows[100..];
        var predictions = RunJson("predict", model, Write("new.csv", Text(queries)))["predictions"]!.AsArray();

        var result = RunJson("export", model, "--output", PathOf("model.onnx"));
        using var onnx = new OnnxRunner(File.ReadAllBytes(PathOf("model.onnx")), queries.Length, name =>
            name == "city"
                ? queries.Select(row => row[0]).ToArray()
                : queries.Select(row => row[1] == "" ? float.NaN : float.Parse(row[1], CultureInfo.InvariantCulture)).ToArray()
        );

        Assert.Equal("city,area m²", Keys(result["inputs"]));
        double[] expected =
        [
            .. predictions.SelectMany(each => label == "rent" ? [(double)each!["label"]!] : Numbers(each!["scores"])),
        ];
        Assert.All(expected.Zip(onnx.Output<float>("Score")), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        if (label == "flat")
        {
            Assert.Equal(Each(predictions, "label"), string.Join(',', onnx.Output<string>("PredictedLabel")));
        }
    }

    [Fact]
    public void UnitsAreLeftToTheCallerAndDatesAreRefused()
    {
        const string Table = "price,day,kind\n$4,2024-01-05,a\n$5,2024-03-09,a\n$30,2024-07-21,b\n$31,2024-11-30,b";

        Assert.Contains(
            "without its '$'",
            Run("export", Train(Table, "--ignore", "day"), "--output", PathOf("units.onnx")).Errors
        );
        Assert.Contains("'day'", Fail(1, "export", Train(Table), "--output", PathOf("dates.onnx")));
        Assert.False(File.Exists(PathOf("dates.onnx")));
    }
}

using System.Globalization;

namespace ChoquetML.Cli.Tests;

public class ExportTests : ToolTest
{
    [Theory]
    [InlineData("flat", Paper)]
    [InlineData("flat", "--threshold", "0.02")]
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
                random.Next(9) == 0 ? ""
                : row % 25 == 0 ? (row < 120 ? "-999" : "9999")
                : $"{area}",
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
        AssertScores(expected, onnx);
        if (label == "flat")
        {
            Assert.Equal(Each(predictions, "label"), string.Join(',', onnx.Output<string>("PredictedLabel")));
        }
    }

    [Fact]
    public void UnitsAndDatesThatArePreparedAsToldGiveTheToolsPredictions()
    {
        const double Year = 365.2425;
        var random = new Random(2);
        (int Price, DateTime At)[] rows =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(_ => (random.Next(100), new DateTime(2022, 1, 1).AddMinutes(random.Next(1_000_000)))),
        ];
        string Line((int Price, DateTime At) row) =>
            FormattableString.Invariant(
                $"${row.Price},{row.At:yyyy-MM-dd HH:mm},{(row.Price + (9 * row.At.Month) + (4 * row.At.Hour) > 150 ? "late" : "early")}"
            );
        string Text((int, DateTime)[] some) => string.Join('\n', ["price,at,kind", .. some.Select(Line)]);
        string model = Train(Text(rows[..170]), "--auto");
        var queries = rows[170..];
        var predictions = RunJson("predict", model, Write("new.csv", Text(queries)))["predictions"]!.AsArray();

        string told = string.Join('\n', RunJson("export", model, "--output", PathOf("model.onnx"))["preparations"]!.AsArray());
        var origin = DateTime.Parse(told.Split("the days since ")[1].Split(',')[0], CultureInfo.InvariantCulture);
        double Around(double value, double period) => Math.Abs(Math.IEEERemainder(value, period));
        float[] Floats(Func<DateTime, double> part) => [.. queries.Select(row => (float)part(row.At))];
        using var onnx = new OnnxRunner(File.ReadAllBytes(PathOf("model.onnx")), queries.Length, name => name switch
            {
                "price" => queries.Select(row => (float)row.Price).ToArray(),
                "at" => Floats(at => (at - origin).TotalDays),
                "at (season: days from 1 Jan)" => Floats(at => Math.Round(Around((at - DateTime.UnixEpoch).TotalDays, Year))),
                "at (season: days from 1 Apr)" => Floats(at =>
                    Math.Round(Around((at - DateTime.UnixEpoch).TotalDays - 90, Year))
                ),
                "at (hours from 00:00)" => Floats(at => Around(at.TimeOfDay.TotalHours, 24)),
                "at (hours from 06:00)" => Floats(at => Around(at.TimeOfDay.TotalHours - 6, 24)),
                _ => queries.Select(row => $"{row.At.DayOfWeek}").ToArray(),
            });

        told.AssertMentions("without its '$'", "less 90) mod 365.2425", "Monday", "nearest midnight", "nearest 06:00");
        double[] expected = [.. predictions.SelectMany(each => Numbers(each!["scores"]))];
        AssertScores(expected, onnx);
    }

    private static void AssertScores(double[] expected, OnnxRunner onnx) =>
        Assert.Equal(expected, onnx.Output<float>("Score").Select(score => (double)score), (x, y) => Math.Abs(x - y) <= 1e-4);
}

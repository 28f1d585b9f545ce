using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests.Input;

/// <summary>Training decides what a column is, and a later file obeys, in the tool and in a program.</summary>
public class LaterFileTests : ToolTest
{
    private const string Commas = "weight,y\n\"1,1\",1\n\"2,5\",2\n\"1125,0\",3\n\"2500,0\",4\n";
    private const string Points = "weight,y\n1.1,1\n2.5,2\n1125,3\n2500,4\n";
    private const string Wholes = "weight,y\n1,1\n3,2\n1125,3\n2500,4\n";
    private const string Days = "day,y\n2024-03-11,1\n2024-11-03,2\n2024-03-25,3\n";
    private const string DaysFirst = "day,y\n11/03/2024,1\n03/11/2024,2\n25/03/2024,3\n";
    private const string Calls = "plan,support_calls,y\na,0,1\na,9,2\nb,4,3\n";

    [Theory]
    [InlineData(Commas, "weight,k\n\"1,125\",a\n", "1")]
    [InlineData(Commas, "weight,k\n\"1,125\",a\n\"2,5\",a\n", "1 2")]
    [InlineData(Commas, "weight;k\n2.500;a\n", "4")]
    [InlineData(Commas, "weight,k\n1.1,a\n2.500,a\n2.45,a\n", "1 2 2")]
    [InlineData(Points, "weight;k\n1,125;a\n", "3")]
    [InlineData(Points, "weight;k\n1,125;a\n2,5;a\n2,45;a\n", "1 2 2")]
    [InlineData(Wholes, "weight;k\n1,125;a\n2,9;a\n", "1 2")]
    [InlineData(DaysFirst, "day,k\n03/11/2024,a\n", "2")]
    [InlineData(DaysFirst, "day,k\n03/11/2024,a\n03/25/2024,a\n03/26/2024,a\n", "1 3 3")]
    [InlineData(Days, "day,k\n03/11/2024,a\n25/03/2024,a\n", "2 3")]
    [InlineData("version,y\n1.1,1\n1.10,2\n1.2.1,3\n1.2.1,3\n", "version,k\n1.10,a\n", "2")]
    [InlineData(Calls, "Plan,supportCalls\na,9\n", "2")]
    [InlineData(
        Calls,
        """[{"plan":"a","support_calls":0},{"plan":"a","supportcalls":9},{"plan":"a","Support_Calls":9}]""",
        "1 2 2"
    )]
    [InlineData(Calls, """[{"plan":"a","support_calls":null,"note":"new"}]""", "*")]
    [InlineData("1 1:1\n2 1:1 3:5\n3 2:7\n", "0 1:1\n0 2:7\n", "1 3")]
    public void ARowIsReadAsTrainingWasUnlessItsFileProvesAnotherForm(string training, string later, string labels)
    {
        var (zip, file) = (TrainNearest(training), Write("later.txt", later));
        string byTool = Each(RunJson("predict", zip, file)["predictions"], "label").Replace(',', ' ');
        Assert.Equal(byTool, string.Join(' ', ByProgram(zip, file)));
        Assert.Matches(labels == "*" ? "^[123]$" : $"^{labels}$", byTool);
    }

    [Theory]
    [InlineData(DaysFirst, "day,k\n03/11/2024,a\n04/11/2024,a\n03/25/2024,a\n", "line 4", "'03/25/2024'")]
    [InlineData(Days, "day,k\n03/11/2024,a\n", "line 2", "'03/11/2024'")]
    [InlineData(Points, "weight,k\n1.5,a\n\"2,5\",a\n", "line 3", "'2,5'")]
    [InlineData(Points, "weight,k\n1.5,a\nheavy,a\n", "line 3", "'heavy'")]
    [InlineData(Wholes, "weight;k\n1,125;a\n", "line 2", "thousands mark")]
    [InlineData(Calls, """[{"plan":"a","support_calls":0},{"plan":"a","suport_calls":9}]""", "'suport_calls'", "'support_calls'")]
    public void ACellThatTheSchemaCannotReadIsAnErrorThatNamesIt(string training, string later, params string[] facts)
    {
        var (zip, file) = (TrainNearest(training), Write("later.txt", later));
        Fail(1, "predict", zip, file, "--output", PathOf("out.csv")).AssertMentions(facts);
        Assert.ThrowsAny<Exception>(() => ByProgram(zip, file)).GetBaseException().Message.AssertMentions(facts);
    }

    [Fact]
    public void InTheToolASlipAmongManyNumbersIsMissingAndIsNamed()
    {
        string zip = TrainNearest(Points);

        var (_, output, errors) = Run("predict", zip, Write("slip.csv", "weight,k\n1.5,a\n2,a\n3,a\nheavy,a\n"));

        Assert.Equal(Succeed("predict", zip, Write("gap.csv", "weight,k\n1.5,a\n2,a\n3,a\n,a\n")), output);
        errors.AssertMentions("warning", "line 5", "'heavy' counts as missing");
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 40)]
    [InlineData(3, 150)]
    [InlineData(4, 1500)]
    public void ARowGetsOneAnswerAloneOrInABatchInAnyFormatFromTheToolOrAProgram(int seed, int rows)
    {
        var random = new Random(seed);
        var culture = new CultureInfo("")
        {
            NumberFormat =
            {
                NumberDecimalSeparator = seed % 2 == 0 ? "," : ".",
                NumberGroupSeparator = seed % 2 == 0 ? "." : ",",
            },
        };
        string order = seed % 2 == 0 ? "dd/MM/yyyy" : "MM/dd/yyyy";
        string Number(double value, string format) => value.ToString(format, culture);
        string Any(params string[] texts) => texts[random.Next(texts.Length)];
        (string Name, Func<int, string> Cell)[] kinds =
        [
            ("amount", row => Number(random.Next(1000, 9999) / 1000.0, row % 3 == 0 ? "0.0" : "0.000")),
            ("salary", row => Number(random.Next(1000, 90_000), row % 4 == 0 ? "#,0.00" : "#,0")),
            ("share", _ => Number(random.Next(1000) / 10.0, "0.0") + "%"),
            ("stamp", _ => Number(1_700_000_000 + random.Next(5000), "0")),
            ("latitude", _ => Number(48.85 + (random.Next(10_000) / 1e7), "0.0000000")),
            ("age", row => row % 7 == 3 ? Any("", "NA", "-999") : Number(random.Next(18, 90), "0")),
            ("day", row =>
                new DateTime(2023, 1 + random.Next(12), row % 3 == 0 ? 20 : 1 + random.Next(12)).ToString(order, culture)
            ),
            ("hour", _ => $"{random.Next(24):00}:{random.Next(60):00}"),
            ("version", row => row < 2 ? "1.2.1" : Any("1.1", "1.10", "2.0", "2")),
            ("postcode", _ => Any("01234", "1234", "A1", "A1")),
            ("member", _ => Any("true", "false")),
            ("note", _ =>
                $"{Any("red", "blue", "green", "old", "new")} {Any("car", "bike", "boat", "van")} {Any("sold", "kept", "lent")}"
            ),
        ];
        string[] names = [.. kinds.Select(kind => kind.Name)];
        string[][] table = [.. Enumerable.Range(0, rows).Select(row => Array.ConvertAll(kinds, kind => kind.Cell(row)))];
        string Delimited(char separator, IEnumerable<string[]> lines) =>
            string.Concat(
                lines.Select(cells =>
                    string.Join(separator, cells.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + "\n"
                )
            );
        string Record(string[] cells) => System.Text.Json.JsonSerializer.Serialize(names.Zip(cells).ToDictionary());
        Func<string[][], string>[] formats =
        [
            lines => Delimited(',', lines.Prepend(names)),
            lines => Delimited(';', lines.Prepend(names)),
            lines => Delimited('\t', lines.Prepend(names).Select(cells => Enumerable.Reverse(cells).ToArray())),
            lines => $"[{string.Join(",\n", lines.Select(Record))}]",
            lines => string.Join('\n', lines.Select(Record)),
        ];
        string zip = TrainNearest(
            Delimited(
                seed % 2 == 0 ? ';' : ',',
                table.Select((cells, row) => (string[])[.. cells, $"{row}"]).Prepend([.. names, "y"])
            ),
            "--task",
            "regression"
        );

        // Each row is its own nearest neighbour at no distance, unless some cell is read otherwise than in training.
        foreach (var format in formats)
        {
            foreach (int size in new[] { 1, 1, 1, 2, 5, rows })
            {
                int first = random.Next(rows - size + 1);
                string file = Write("later.txt", format(table[first..(first + size)]));
                var answers = RunJson("predict", zip, file, "--neighbors")["predictions"]!.AsArray();
                Assert.Equal(
                    Enumerable.Range(first, size).Select(row => ((double)row, 0.0)),
                    answers.Select(answer => ((double)answer!["label"]!, (double)answer["neighbors"]![0]!["distance"]!))
                );
                var ml = new MLContext();
                var scored = ml
                    .Model.Load(zip, out _)
                    .WithChoquetKnn(knn => knn.WithOutputNeighbors())
                    .Transform(ml.Data.LoadTable(file));
                Assert.Equal(
                    Enumerable.Range(first, size).Select(row => ((float)row, 0f)),
                    scored
                        .GetColumn<float>("Score")
                        .Zip(scored.GetColumn<float[]>("NeighborDistances").Select(distances => distances[0]))
                );
            }
        }
    }

    [Fact]
    public void AnInfiniteValueToLearnFromIsRefusedByItsLine() =>
        Fail(1, "update", TrainNearest(Points), Write("more.csv", "weight,y\n2,1\ninf,2\n"), "--model", PathOf("new.zip"))
            .AssertMentions("line 3", "infinite");

    private static string[] ByProgram(string zip, string file)
    {
        var ml = new MLContext();
        return [.. ml.Model.Load(zip, out _).Transform(ml.Data.LoadTable(file)).GetColumn<string>("PredictedLabel")];
    }

    private string TrainNearest(string text, params string[] task) =>
        Train(text, ["--distance", "manhattan", "-k", "1", .. task.Length > 0 ? task : ["--task", "classification"]]);
}

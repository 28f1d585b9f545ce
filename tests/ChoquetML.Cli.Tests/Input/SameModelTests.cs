using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Parquet.Schema;

namespace ChoquetML.Cli.Tests.Input;

/// <summary>One table, saved in each way that the tool reads, gives one model and one set of predictions.</summary>
public class SameModelTests : ToolTest
{
    private static readonly Row[] Table =
    [
        .. Enumerable
            .Range(0, 40)
            .Select(i => new Row(
                i * 7 % 11 / 8.0,
                i == 5 ? null : i * 5 % 7,
                i % 3 == 0 ? "dark red" : "grün",
                new DateTime(2024, 1, 15).AddDays(i * 37 % 90),
                i * 7 % 11 > i % 3 * 3 ? "yes" : "no"
            )),
    ];

    private static readonly string Csv = Delimited(',', '.', "");

    private static readonly Dictionary<string, Func<byte[]>> Ways = new()
    {
        ["semicolons"] = () => Encoding.Unicode.GetBytes('\uFEFF' + Delimited(';', ',', "")),
        ["tabs"] = () => Utf8(Delimited('\t', '.', "")),
        ["blanks"] = () => Utf8(Delimited(' ', '.', "\"")),
        ["single quotes"] = () => Utf8(Delimited(',', '.', "'")),
        ["title and comment"] = () => Utf8($"Table 1\n\n{Csv}\n# from a survey\n"),
        ["gzip"] = () => Packed.Gzip(Utf8(Csv)),
        ["zip"] = () => Packed.Zip(("table.csv", Csv)),
        ["json"] = () => JsonSerializer.SerializeToUtf8Bytes(Table.Select(row => row.ToJson())),
        ["json lines"] = () => Utf8(string.Join('\n', Table.Select(row => JsonSerializer.Serialize(row.ToJson())))),
        ["orange"] = () =>
            Utf8(Delimited('\t', '.', "").Replace("kind\n", "kind\nc\tc\td\tt\td\n\t\t\t\tclass\n", StringComparison.Ordinal)),
        ["arff"] = () =>
            Utf8(
                "@relation r\n@attribute size real\n@attribute legs real\n@attribute colour {'dark red',grün}\n@attribute day date yyyy-MM-dd\n@attribute kind {no,yes}\n@data\n"
                    + Csv[(Csv.IndexOf('\n') + 1)..]
            ),
        ["xlsx"] = () =>
            Files.Workbook(
                (
                    "S",
                    [
                        ["size", "legs", "colour", "day", "kind"],
                        .. Table.Select(row =>
                            new object?[]
                            {
                                row.Size,
                                row.Legs,
                                row.Colour,
                                new Files.Formatted(row.Day.ToOADate(), "d/m/yy"),
                                row.Kind,
                            }
                        ),
                    ]
                )
            ),
        ["parquet"] = Parquet,
        ["zipped parquet"] = () => Packed.Zip(CompressionLevel.Fastest, ("table.parquet", Parquet())),
    };

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WayNames))]
    public void EachWayGivesTheModelOfPlainCsv(string way)
    {
        string plain = Write("plain.csv", Csv);
        string other = PathOf("other");
        File.WriteAllBytes(other, Ways[way]());
        string expected = Outcome(plain, plain);
        Assert.Equal(expected, Outcome(other, plain));
        Assert.Equal(expected, Outcome(plain, other));
    }

    [Fact]
    public void LibsvmGivesTheModelOfItsNumbers()
    {
        string plain = Write(
            "plain.csv",
            "feature1,feature2,label\n" + Files.Lines(40, i => $"{Table[i].Size},{i % 3},{Table[i].Kind.Length}")
        );
        string sparse = Write(
            "sparse",
            Files.Lines(40, i => $"{Table[i].Kind.Length} 1:{Table[i].Size}{(i % 3 == 0 ? "" : $" 2:{i % 3}")}")
        );
        string expected = Outcome(plain, plain);
        Assert.Equal(expected, Outcome(sparse, plain));
        Assert.Equal(expected, Outcome(plain, sparse));
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Delimited(char separator, char decimalMark, string quote) =>
        string.Concat(
            Table
                .Select(row =>
                    new[]
                    {
                        row.Size.ToString(CultureInfo.InvariantCulture).Replace('.', decimalMark),
                        $"{row.Legs}",
                        row.Colour,
                        row.IsoDay,
                        row.Kind,
                    }
                )
                .Prepend(["size", "legs", "colour", "day", "kind"])
                .Select(cells => string.Join(separator, cells.Select(cell => quote + cell + quote)) + "\n")
        );

    private static byte[] Parquet() =>
        Packed.Parquet(
            Packed.Column<double>("size", [.. Table.Select(row => (double?)row.Size)]),
            Packed.Column<int>("legs", [.. Table.Select(row => row.Legs)]),
            Packed.Texts("colour", [.. Table.Select(row => row.Colour)]),
            Packed.Column<DateTime>(
                new DateTimeDataField("day", DateTimeFormat.DateAndTime, isNullable: true),
                [.. Table.Select(row => (DateTime?)row.Day)]
            ),
            Packed.Texts("kind", [.. Table.Select(row => row.Kind)])
        );

    /// <summary>The model's importances, and its scores, neighbours and distances for some rows.</summary>
    private string Outcome(string training, string queries)
    {
        string model = PathOf("model.zip");
        Succeed("train", training, Paper, "--model", model);
        return RunJson("explain", model)["importance"]!.ToJsonString()
            + RunJson("predict", model, queries, "--neighbors")["predictions"]!.ToJsonString();
    }

    private sealed record Row(double Size, int? Legs, string Colour, DateTime Day, string Kind)
    {
        public string IsoDay => Day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

        public object ToJson() =>
            new
            {
                size = Size,
                legs = Legs,
                colour = Colour,
                day = IsoDay,
                kind = Kind,
            };
    }
}

using System.Globalization;
using ChoquetML.Cli.Input;
using ChoquetML.Parsing;

namespace ChoquetML.Cli.Tests.Input;

/// <summary>What the tool makes of a file's cells, once they are read.</summary>
public class FileReadingTests : ToolTest
{
    [Theory]
    [InlineData("size;mass;class\n1,5;1.200;a\n-2,25;30;b c\n3;4,5;a\n")]
    [InlineData("size;mass;class\n1,5;1\u00A0200,0;a\n\u22122,25;30;b\u00A0c\n3;4,5;a\n")]
    [InlineData("size,mass,class\n\"1,5\",1200,a\n\"-2,25\",30,b c\n3,\"4,5\",a\n")]
    [InlineData("size,mass,class\n15E-1,\"1,200\",a\n(2.25),３０,b c\n+3,4.5,a\n")]
    [InlineData("class,size,mass\na,1.5,1200\nb c,-2.25,30\na,3,4.5\n")]
    [InlineData("size;mass;class\n1.5;1200;a\n2.25-;30;b c\n3;4.5;a\n")]
    public void EverySpellingGivesTheSameNumbers(string text) =>
        Assert.Equal("1.5,1200,a|-2.25,30,b c|3,4.5,a", Files.Load(text).Table.Cells());

    [Theory]
    [InlineData("x,y,class\n", "no data rows")]
    [InlineData("x\n1\n2\n", "one column", "--separator")]
    [InlineData("x,y,class\n1,2,\"a\nb\"\n3,inf,b\n5,6,b\n", "line 4", "column 2")]
    [InlineData("x;class\n1,234;a\n2,345;b\n", "line 2", "column 1", "--decimal")]
    [InlineData("x;class\n1,5;a\n2,5;b\n3.5;a\n", "line 4", "column 1", "--decimal point")]
    public void FaultsNameTheirPlaceAndFix(string text, params string[] facts) =>
        Assert.Throws<BadDataException>(() => Files.Load(text)).Message.AssertMentions(facts);

    [Fact]
    public void AWorkbooksTrueNumbersAreNotTakenForThousands() =>
        Assert.Equal(
            "1.234,a|2.5,b",
            Files
                .Load(
                    Files.Workbook(
                        (
                            "S",
                            [
                                ["x", "class"],
                                [1.234, "a"],
                                ["2,5", "b"],
                            ]
                        )
                    )
                )
                .Table.Cells()
        );

    [Fact]
    public void GuessesCanBeOverridden()
    {
        var options = new TableOptions
        {
            SkipLines = 2,
            Separator = ':',
            DecimalMark = ',',
            HasHeader = true,
        };
        var (table, _) = Files.Load("\"open quote\n1:2\n2020:2021\n1,234:7\n", options);
        Assert.Equal(("2020,2021", "1.234,7"), (table.Names(), table.Cells()));
    }

    [Fact]
    public void KeelNamesItsOutput()
    {
        var (table, _) = Files.Load(
            "@relation r\n@attribute Kind{1, 2}\n@attribute x real[0.0,1.0]\n@attribute y integer [1, 9]\n@inputs x, y\n@outputs Kind\n@data\n1, 0.5, 3\n2, <null>, 4\n"
        );
        Assert.Equal(("x,y,Kind", "0.5,3,1|NaN,4,2"), (table.Names(), table.Cells()));
    }

    [Theory]
    [InlineData("kind\tx\tid\ndiscrete\tcontinuous\tstring\nclass\t\tmeta\n")]
    [InlineData("kind\tx\tid\nd\tc\ts\nc\t\tm\n")]
    [InlineData("kind\tx\tid\n0 1\tc\tstring\nclass\t\ti\n")]
    [InlineData("kind\tx\tid\n0 1\t\t\nclass\t\tmeta\n")]
    [InlineData("cD#kind\tC#x\tmS#id\n")]
    public void OrangeDeclaresItsLabel(string header)
    {
        var (table, _) = Files.Load(header + Files.Lines(6, i => $"{i % 2}\t{i}.5\trow {i}"));
        Assert.Equal(("x,kind", 6), (table.Names(), table.RowCount));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(',')]
    public void StoredNumbersHaveNoThousandsMark(char? decimalMark)
    {
        byte[][] files =
        [
            """[{"x":2.125,"y":"1,5","class":"a"},{"x":3.375,"y":"2,5","class":"b"}]"""u8.ToArray(),
            Packed.Parquet(
                Packed.Column<double>("x", 2.125, 3.375),
                Packed.Texts("y", "1,5", "2,5"),
                Packed.Texts("class", "a", "b")
            ),
            Files.Workbook(
                (
                    "S",
                    [
                        ["x", "y", "class"],
                        [2.125, "1,5", "a"],
                        [3.375, "2,5", "b"],
                    ]
                )
            ),
        ];
        Assert.All(files, file =>
            Assert.Equal("2.125,1.5,a|3.375,2.5,b", Files.Load(file, new() { DecimalMark = decimalMark }).Table.Cells())
        );
    }

    [Theory]
    [InlineData("0 1:0.5\n0 1:0.5 3:5\n")]
    [InlineData("1:0.5\n1:0.5 3:5 9:1\n")]
    [InlineData("0.5,0,0\n0.5,0,5\n")]
    public void LibsvmModelsPredictRowsOfAnyLength(string query)
    {
        string model = Train(
            Files.Lines(12, i => $"{(i % 2 == 0 ? "+1" : "-1")} 1:0.{i % 5} 2:{i % 3} 3:{i % 2 * 5}"),
            "-k",
            "1"
        );
        Assert.Equal("+1,-1", Each(RunJson("predict", model, Write("query", query))["predictions"], "label"));
        Assert.Equal("+1", Each(RunJson("predict", model, Write("query", "0 1:0.5\n"))["predictions"], "label"));
    }

    [Fact]
    public void JsonQueriesMayLackKeysAndChangeTheirOrder()
    {
        string model = Train("x,y,class\n" + Files.Lines(12, i => $"{i % 2 * 9}.5,{i % 3},{"ab"[i % 2]}"));
        string query = Write("query", """[{"y":1,"x":9,"more":"z"},{"more":"z","x":0},{}]""");
        Assert.Equal("b,a,null", Each(RunJson("predict", model, query)["predictions"], "label"));
        var (exitCode, _, errors) = Run("predict", model, Write("query", """{"x":9}"""));
        Assert.Equal(0, exitCode);
        errors.AssertMentions("warning", "no object has 'y'");
        Fail(1, "predict", model, Write("query", """{"p":9}""")).AssertMentions("lacks", "'x'");
    }

    [Theory]
    [InlineData("en-US", '.')]
    [InlineData("de-DE", ',')]
    [InlineData("fr-FR", ',')]
    [InlineData("sv-SE", ',')]
    [InlineData("de-CH", '.')]
    public void NumbersAreReadAsCulturesWriteThem(string culture, char decimalMark)
    {
        var random = new Random(3);
        for (int round = 0; round < 2000; round++)
        {
            float value = random.Next(-4_000_000, 4_000_000) / 4f / (round % 2 == 0 ? 1 : 16);
            string written = ((double)value).ToString("N6", new CultureInfo(culture));
            Assert.True(new ValueFormat { DecimalMark = decimalMark }.TryParse(written, out double read));
            Assert.Equal(value, (float)read);
        }
    }

    [Fact]
    public void AnyColumnListGivesColumnsOfTheFile()
    {
        var random = new Random(4);
        using var reader = TableReader.Open(new MemoryStream("a,b,class\n1,2,3\n"u8.ToArray()), "data", new());
        for (int round = 0; round < 2000; round++)
        {
            string list = string.Concat(
                random.GetItems(
                    [",", " ", "'", "(", "é", "class", "99999999999", "1", "2", "-", "-", "0", "2147483647"],
                    random.Next(6)
                )
            );
            Assert.All(ColumnLists.FindAll(reader, [list], "--ignore", new RecordedNotices()), column =>
                Assert.InRange(column, 0, 2)
            );
        }
    }
}

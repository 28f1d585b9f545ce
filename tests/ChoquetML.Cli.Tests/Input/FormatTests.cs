using System.IO.Compression;
using System.Text;
using ChoquetML.Cli.Commands.Flags;
using ChoquetML.Cli.Input;
using ChoquetML.Data.Common;

namespace ChoquetML.Cli.Tests.Input;

public class FormatTests
{
    private const string Clean = "size,mass,class\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n";
    private const string Expected = "1.5,1200,a|-2.25,30,b c|3,4.5,a";

    [Theory]
    [InlineData(Clean)]
    [InlineData("size,mass,class\r\n1.5,1200,a\r-2.25,30,b c\n3,4.5,a")]
    [InlineData("size\tmass\tclass\n1.5\t1200\ta\n-2.25\t30\tb c\n3\t4.5\ta\n")]
    [InlineData("size\tmass\tclass\n1.5\t\t1200\ta\n-2.25\t30\tb c\n3\t4.5\ta\n")]
    [InlineData("size|mass|class\n1.5|1200|a\n-2.25|30|b c\n3|4.5|a\n")]
    [InlineData("size;mass;class\n1,5;1.200;a\n-2,25;30;b c\n3;4,5;a\n")]
    [InlineData("size;mass;class\n1,5;1\u00A0200,0;a\n\u22122,25;30;b\u00A0c\n3;4,5;a\n")]
    [InlineData("size,mass,class\n\"1,5\",1200,a\n\"-2,25\",30,b c\n3,\"4,5\",a\n")]
    [InlineData("size,mass,class\n15E-1,\"1,200\",a\n(2.25),３０,b c\n+3,4.5,a\n")]
    [InlineData("sep=;\nsize;mass;class\n1.5;1200;a\n2.25-;30;b c\n3;4.5;a\n")]
    [InlineData("  size   mass  class\n  1.5 \t 1200  a\n-2.25     30  \"b c\"\n    3    4.5  a  \n")]
    [InlineData("# size mass class\n1,5 1200 a\n-2,25 30 'b c'\n3 4,5 a\n")]
    [InlineData("# size,mass,class\n1.5,1200,a\n# checked\n-2.25,30,b c\n3,4.5,a\n")]
    [InlineData("\"size\", \"mass\", \"class\"\n\"1.5\", \"1200\", \" a \"\n-2.25, 30, \"b c\"\n3 , 4.5 , a\n")]
    [InlineData("size,mass,class,\n1.5,1200,a,\n\n-2.25,30,b c,\n   \n3,4.5,a,\n,,,\n")]
    [InlineData("size,mass,class\n1.5,1200,a,\n-2.25,30,b c,\n3,4.5,a,\n")]
    [InlineData("Survey of 2024\n\nsize,mass,class\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n")]
    [InlineData("Survey,,\n,,\nDetails,Values,\nsize,mass,class\ncm,g,\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n")]
    [InlineData("# Exported: today, by hand, twice\n```csv\nsize,mass,class\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n```\n")]
    [InlineData("size,mass,class\n1.5,1200,a\nsize,mass,class\n-2.25,30,b c\n3,4.5,a\nTotal,1234.5,\n")]
    [InlineData("class,size,mass\na,1.5,1200\nb c,-2.25,30\na,3,4.5\n")]
    [InlineData(
        "% note\n@RELATION r\n@attribute 'size' real\n@ATTRIBUTE mass NUMERIC % grams\n@attribute class {a,'b c'}\n@data\n1.5, 1200, a % first\n-2.25,30,'b c'\n%\n3\t4.5\ta\n"
    )]
    [InlineData(
        "@relation r\n@attribute size real\n@attribute mass real\n@attribute class {a,'b c'}\n@data\n{0 1.5, 1 1200}\n{0 -2.25,1 30,2 'b c'}\n{1 4.5, 0 3}\n"
    )]
    public void EverySpellingGivesTheCleanTable(string text)
    {
        var (table, _) = Files.Load(text);
        Assert.Equal(("size,mass,class", Expected), (table.Names(), table.Cells()));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("cp1252", false)]
    public void EncodingsAreDetected(string name, bool withMark)
    {
        var encoding = FileFlags.FindEncoding(name)!;
        var (table, _) = Files.Load([
            .. withMark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("größe,class\n1,café\n2,thé\n"),
        ]);
        Assert.Equal(("größe,class", "1,café|2,thé"), (table.Names(), table.Cells()));
    }

    [Theory]
    [InlineData("windows-1251", "кошка")]
    [InlineData("shift_jis", "ねこです")]
    [InlineData("gbk", "老虎")]
    public void OtherScriptsNeedTheirCodePage(string name, string word)
    {
        byte[] bytes = FileFlags.FindEncoding(name)!.GetBytes($"x,class\n1,{word}\n");
        Assert.Throws<BadDataException>(() => Files.Load(bytes)).Message.AssertMentions("line 2", "--encoding");
        Assert.Equal($"1,{word}", Files.Load(bytes, new TableOptions { Encoding = FileFlags.FindEncoding(name) }).Table.Cells());
    }

    [Fact]
    public void ALegacyByteFarIntoAFileIsReadAndReported()
    {
        var (table, notices) = Files.Load([
            .. Encoding.UTF8.GetBytes("x,class\n" + Files.Lines(20_000, i => $"{i},{new string('a', 60)}") + "1,caf"),
            0xE9,
        ]);
        Assert.EndsWith("|1,café", table.Cells(), StringComparison.Ordinal);
        notices.AssertMentions("not UTF-8");
    }

    [Fact]
    public void DecomposedAccentsAreTheSameClass() =>
        Assert.Equal("1,é|2,é", Files.Load("x,class\n1,e\u0301\n2,\u00E9\n").Table.Cells());

    [Fact]
    public void GzipIsUnpacked()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Clean));
        }

        Assert.Equal(Expected, Files.Load(packed.ToArray()).Table.Cells());
    }

    [Fact]
    public void KeelNamesItsOutput()
    {
        var (table, _) = Files.Load(
            "@relation r\n@attribute Kind{1, 2}\n@attribute x real[0.0,1.0]\n@attribute y integer [1, 9]\n@inputs x, y\n@outputs Kind\n@data\n1, 0.5, 3\n2, <null>, 4\n"
        );
        Assert.Equal(("x,y,Kind", "0.5,3,1|NaN,4,2"), (table.Names(), table.Cells()));
    }

    [Fact]
    public void AWorkbookIsReadFromItsLargestSheet()
    {
        byte[] workbook = Files.Workbook(
            (
                "Notes",
                [
                    ["made", "today"],
                    ["by", "hand"],
                ]
            ),
            (
                "Data",
                [
                    [],
                    [null, "Survey"],
                    [null, "size", "mass", "class"],
                    [null, 1.5, 1200, "a"],
                    [null, -2.25, "30", "b c"],
                    [null, 3, 4.5, "a"],
                ]
            )
        );
        var (table, notices) = Files.Load(workbook);
        Assert.Equal(("size,mass,class", Expected), (table.Names(), table.Cells()));
        notices.AssertMentions("'Data'", "--sheet");
        Assert.Equal("made,today", Files.Load(workbook, new TableOptions { Sheet = "notes", HasHeader = true }).Table.Names());
    }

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
    public void QuotedCellsKeepSeparatorsAndLineBreaks() =>
        Assert.Equal(
            "1,a,\"b\"|2,c\nd|3,5\" pipe",
            Files.Load("x,class\n1,\"a,\"\"b\"\"\"\n2,\"c\nd\"\n3,5\" pipe\n").Table.Cells()
        );

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x,y,class\n", "no data rows")]
    [InlineData("<?xml version='1.0'?><a/>", "XML")]
    [InlineData("BZh91AY&SY", "bzip2", "Unpack")]
    [InlineData("PK\u0003\u0004broken", "workbook")]
    [InlineData("\u0001\u0002\u0003\u0004\u0005\u0006", "not a text file")]
    [InlineData("x\n1\n2\n", "one column", "--separator")]
    [InlineData("x y class\n1 2 a\n\n3 4\n5 6 b\n", "line 4", "column 3")]
    [InlineData("x,y,class\n1,2,a\n3,4,b,c\n5,6,b\n", "line 3", "column 4")]
    [InlineData("x,y,class\n1,2,a\n3,4,\"b\nc\nd\n", "line 3", "--quote")]
    [InlineData("x,y,class\n1,2,\"a\nb\"\n3,inf,b\n5,6,b\n", "line 4", "column 2")]
    [InlineData("x;class\n1,234;a\n2,345;b\n", "line 2", "column 1", "--decimal")]
    [InlineData("x;class\n1,5;a\n2,5;b\n3.5;a\n", "line 4", "column 1", "--decimal point")]
    [InlineData("@relation r\n@attribute x real\n", "@data")]
    [InlineData("@relation r\n@attribute x real\n@attribute y real\n@data\n{7 1}\n", "line 5", "'7'")]
    public void FaultsNameTheirPlaceAndFix(string text, params string[] facts) =>
        Assert.Throws<BadDataException>(() => Files.Load(text)).Message.AssertMentions(facts);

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

    [Theory]
    [InlineData("x,class\n1,\"")]
    [InlineData("@relation r\n")]
    public void EndlessRowsAreRefused(string start) =>
        Assert
            .Throws<BadDataException>(() => Files.Load(start + new string('a', 3 * FileLimits.RowLength)))
            .Message.AssertMentions("line 2", "limit");

    [Fact]
    public void TooManyColumnsAreRefused() =>
        Assert
            .Throws<BadDataException>(() => Files.Load(string.Join(',', Enumerable.Repeat(1, FileLimits.Columns + 1))))
            .Message.AssertMentions("10,000 columns");
}

using System.IO.Compression;
using System.Text;
using ChoquetML.Data.Common;

namespace ChoquetML.Data.Tests.Formats;

public class FormatTests
{
    private const string Clean = "size,mass,class\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n";
    private const string Expected = "1.5|1200|a / -2.25|30|b c / 3|4.5|a";

    [Theory]
    [InlineData(Clean)]
    [InlineData("size,mass,class\r\n1.5,1200,a\r-2.25,30,b c\n3,4.5,a")]
    [InlineData("size\tmass\tclass\n1.5\t1200\ta\n-2.25\t30\tb c\n3\t4.5\ta\n")]
    [InlineData("size\tmass\tclass\n1.5\t\t1200\ta\n-2.25\t30\tb c\n3\t4.5\ta\n")]
    [InlineData("size|mass|class\n1.5|1200|a\n-2.25|30|b c\n3|4.5|a\n")]
    [InlineData("sep=;\nsize;mass;class\n1.5;1200;a\n-2.25;30;b c\n3;4.5;a\n")]
    [InlineData("  size   mass  class\n  1.5 \t 1200  a\n-2.25     30  \"b c\"\n    3    4.5  a  \n")]
    [InlineData("# size mass class\n1.5 1200 a\n-2.25 30 'b c'\n3 4.5 a\n")]
    [InlineData("# size,mass,class\n1.5,1200,a\n# checked\n-2.25,30,b c\n3,4.5,a\n")]
    [InlineData("\"size\", \"mass\", \"class\"\n\"1.5\", \"1200\", \" a \"\n-2.25, 30, \"b c\"\n3 , 4.5 , a\n")]
    [InlineData("size,mass,class,\n1.5,1200,a,\n\n-2.25,30,b c,\n   \n3,4.5,a,\n,,,\n")]
    [InlineData("size,mass,class\n1.5,1200,a,\n-2.25,30,b c,\n3,4.5,a,\n")]
    [InlineData("Survey of 2024\n\nsize,mass,class\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n")]
    [InlineData("Survey,,\n,,\nDetails,Values,\nsize,mass,class\ncm,g,\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n")]
    [InlineData("# Exported: today, by hand, twice\n```csv\nsize,mass,class\n1.5,1200,a\n-2.25,30,b c\n3,4.5,a\n```\n")]
    [InlineData("size,mass,class\n1.5,1200,a\nsize,mass,class\n-2.25,30,b c\n3,4.5,a\nTotal,1234.5,\n")]
    [InlineData(
        "% note\n@RELATION r\n@attribute 'size' real\n@ATTRIBUTE mass NUMERIC % grams\n@attribute class {a,'b c'}\n@data\n1.5, 1200, a % first\n-2.25,30,'b c'\n%\n3\t4.5\ta\n"
    )]
    [InlineData(
        "@relation r\n@attribute size real\n@attribute mass real\n@attribute class {a,'b c'}\n@data\n{0 1.5, 1 1200}\n{0 -2.25,1 30,2 'b c'}\n{1 4.5, 0 3}\n"
    )]
    public void EverySpellingGivesTheCleanTable(string text)
    {
        var rows = Read.Of(text);
        Assert.Equal(("size|mass|class", Expected), (rows.Names, rows.Text));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void EncodingsAreDetected(string name, bool withMark)
    {
        var encoding = Named(name);
        var rows = Read.Of([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("größe,class\n1,café\n2,thé\n")]);
        Assert.Equal(("größe|class", "1|café / 2|thé"), (rows.Names, rows.Text));
    }

    [Fact]
    public void DecomposedAccentsAreTheSameClass() => Assert.Equal("1|é / 2|é", Read.Of("x,class\n1,e\u0301\n2,\u00E9\n").Text);

    [Fact]
    public void GzipIsUnpacked()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Clean));
        }

        Assert.Equal(Expected, Read.Of(packed.ToArray()).Text);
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
        var rows = Read.Of(workbook);
        Assert.Equal(("|size|mass|class", "|1.5|1200|a / |-2.25|30|b c / |3|4.5|a"), (rows.Names, rows.Text));
        rows.Notices.AssertMentions("'Data'", "Sheet");
        Assert.Equal("made|today", Read.Of(workbook, new TableOptions { Sheet = "notes", HasHeader = true }).Names);
    }

    [Fact]
    public void QuotedCellsKeepSeparatorsAndLineBreaks() =>
        Assert.Equal("1|a,\"b\" / 2|c\nd / 3|5\" pipe", Read.Of("x,class\n1,\"a,\"\"b\"\"\"\n2,\"c\nd\"\n3,5\" pipe\n").Text);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("<?xml version='1.0'?><a/>", "XML")]
    [InlineData("BZh91AY&SY", "bzip2", "Unpack")]
    [InlineData("PK\u0003\u0004broken", "workbook")]
    [InlineData("\u0001\u0002\u0003\u0004\u0005\u0006", "not a text file")]
    [InlineData("x y class\n1 2 a\n\n3 4\n5 6 b\n", "line 4", "column 3")]
    [InlineData("x,y,class\n1,2,a\n3,4,b,c\n5,6,b\n", "line 3", "column 4")]
    [InlineData("x,y,class\n1,2,a\n3,4,\"b\nc\nd\n", "line 3", "Quoting")]
    [InlineData("@relation r\n@attribute x real\n", "@data")]
    [InlineData("@relation r\n@attribute x real\n@attribute y real\n@data\n{7 1}\n", "line 5", "'7'")]
    public void FaultsNameTheirPlaceAndFix(string text, params string[] facts) =>
        Assert.Throws<TableException>(() => Read.Of(text)).Message.AssertMentions(facts);

    [Fact]
    public void TooManyColumnsAreRefused() =>
        Assert
            .Throws<TableException>(() => Read.Of(string.Join(',', Enumerable.Repeat(1, FileLimits.Columns + 1))))
            .Message.AssertMentions("10,000 columns");

    [Theory]
    [InlineData("windows-1252", "£12.50")]
    [InlineData("windows-1252", "10–20 €")]
    [InlineData("windows-1252", "José and Zoë")]
    [InlineData("windows-1252", "it’s")]
    [InlineData("windows-1251", "кошка и собака")]
    [InlineData("shift_jis", "ねこです")]
    [InlineData("gbk", "北京市的老虎")]
    public void ExcelsPlainCsvIsReadInItsCodePage(string name, string cell)
    {
        var rows = Read.Of(Named(name).GetBytes("x,class\n" + Files.Lines(30, i => $"{i},{cell}")));
        Assert.Equal(cell, rows.Cells[^1][1]);
        rows.Notices.AssertMentions("warning", "Encoding");
    }

    [Theory]
    [InlineData("utf-16", 0)]
    [InlineData("windows-1252", 20_000)]
    public void AnEncodingThatTheStartDoesNotShowMustBeNamed(string name, int plainRows)
    {
        byte[] bytes = Named(name).GetBytes("x,class\n" + Files.Lines(plainRows, i => $"{i},{new string('a', 60)}") + "1,café\n");
        Read.Refusal(bytes).AssertMentions("Encoding");
        Assert.Equal("café", Read.Of(bytes, new() { Encoding = Named(name) }).Cells[^1][1]);
    }

    [Fact]
    public void AnEndlessRowIsRefused() =>
        Read.Refusal("x,class\n1,\"" + new string('a', 3 * FileLimits.RowLength)).AssertMentions("line 2", "limit");

    private static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
}

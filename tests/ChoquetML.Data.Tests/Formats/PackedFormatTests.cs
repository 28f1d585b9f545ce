using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using ChoquetML.Data.Common;

namespace ChoquetML.Data.Tests.Formats;

/// <summary>Tables inside zip and gzip files.</summary>
public class PackedFormatTests
{
    private const string Table = "x,class\n1,a\n2,b\n";

    [Fact]
    public void TheFilesBesideATableAreIgnored()
    {
        var rows = Read.Of(
            Packed.Zip(
                ("set/", ""),
                ("README.txt", "Hello"),
                ("about.json", "{}"),
                ("set/t.names", "x"),
                ("set/t.data", Table),
                ("__MACOSX/set/._t.data", "?")
            )
        );
        Assert.Equal("1|a / 2|b", rows.Text);
        rows.Notices.AssertMentions("'set/t.data'");
    }

    [Fact]
    public void OneOfSeveralTablesMustBeChosen()
    {
        byte[] zip = Packed.Zip(("train.csv", Table), ("rows.json", " [{}]"), ("more/test.csv", "x,class\n3,c\n"));
        Read.Refusal(zip).AssertMentions("'train.csv'", "'rows.json'", "'more/test.csv'", "Sheet");
        Assert.Equal("3|c", Read.Of(zip, new() { Sheet = "test" }).Text);
    }

    [Theory]
    [InlineData("readme.md", "without a table")]
    [InlineData("TransformerChain/Model.key", "a model")]
    public void AZipWithoutATableSaysSo(string file, string fact) =>
        Read.Refusal(Packed.Zip((file, "text"))).AssertMentions(fact);

    [Fact]
    public void AChangedByteIsNoticed()
    {
        byte[] zip = Packed.Zip(CompressionLevel.NoCompression, ("t.csv", Encoding.UTF8.GetBytes(Table)));
        zip[zip.AsSpan().IndexOf("1,a"u8)] = (byte)'7';
        Read.Refusal(zip).AssertMentions("damaged");
    }

    [Fact]
    public void AHugeDeclaredSizeIsRefused()
    {
        const int SizeInDirectoryEntry = 24;
        byte[] zip = Packed.Zip(("t.csv", Table));
        BinaryPrimitives.WriteUInt32LittleEndian(
            zip.AsSpan(zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + SizeInDirectoryEntry),
            4_000_000_000
        );
        Read.Refusal(zip).AssertMentions("limit");
    }

    [Fact]
    public void BombsAreRefused()
    {
        var content = new byte[FileLimits.BytesAtAnyRatio + (1 << 20)];
        Array.Fill(content, (byte)' ');
        content[0] = (byte)'[';
        content[1] = (byte)'{';
        Read.Refusal(Packed.Gzip(content)).AssertMentions("500 times");
        Read.Refusal(Packed.Zip(CompressionLevel.Optimal, ("t.json", content))).AssertMentions("500 times");
        Read.Refusal(Packed.Gzip(Packed.Gzip(Packed.Gzip(Encoding.UTF8.GetBytes(Table))))).AssertMentions("limit", "Unpack");
    }

    [Fact]
    public void AGzipFileThatIsCutShortIsRefused()
    {
        byte[] gzip = Packed.Gzip(Encoding.UTF8.GetBytes("x,class\n" + Files.Lines(500, i => $"{i},a")));
        Read.Refusal(gzip[..(gzip.Length / 2)]).AssertMentions("cut short");
        Assert.Equal(1000, Read.Of([.. gzip, .. gzip]).Cells.Length);
    }
}

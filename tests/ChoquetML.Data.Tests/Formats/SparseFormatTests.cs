using System.Text;
using ChoquetML.Data.Common;

namespace ChoquetML.Data.Tests.Formats;

/// <summary>JSON and LIBSVM, whose rows name their own columns and may leave some out.</summary>
public class SparseFormatTests
{
    [Theory]
    [InlineData("""[{"x":1.5,"ok":true,"y":"a"},{"x":-2e3,"ok":null,"y":"{\"b\\"}]""")]
    [InlineData("{\"x\":1.5,\"ok\":true,\"y\":\"a\"}\r\n\r\n{\"y\":\"{\\\"b\\\\\",\"x\":-2e3}")]
    [InlineData(
        "[\n {\n  \"x\": 1.5, \"ok\": true, \"y\": \"\\u0061\",\n },\n {\"x\": -2e3, \"ok\": NaN, \"y\": \"{\\\"b\\\\\"},\n]\n"
    )]
    [InlineData("// exported\n{\"x\":1.5,\"ok\":true,\"y\":\"a\"}\n// next\n{\"x\":-2e3,\"y\":\"{\\\"b\\\\\"}\n")]
    public void JsonObjectsAreRows(string text)
    {
        foreach (var rows in (Read[])[Read.Of(text), Read.Of([0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)])])
        {
            Assert.Equal(("x|ok|y", "1.5|true|a / -2e3||{\"b\\"), (rows.Names, rows.Text));
        }
    }

    [Fact]
    public void ATitleAboveJsonCanBeSkipped() =>
        Assert.Equal("1 / 2", Read.Of("Title {\n[{\"x\":1},{\"x\":2}]", new() { SkipLines = 1 }).Text);

    [Fact]
    public void AKeyThatComesLateDoesNotBecomeTheLabel()
    {
        string text = Files.Lines(80_000, i => $"{{\"x\":{i},\"y\":\"a\"}}") + """{"x":1,"late":2,"y":"b"}""";
        foreach (var rows in (Read[])[Read.Of(text), Read.Of(Packed.Gzip(Encoding.UTF8.GetBytes(text)))])
        {
            Assert.Equal(("x|late|y", 80_001, "2"), (rows.Names, rows.Cells.Length, rows.Cells[^1][1]));
        }
    }

    [Theory]
    [InlineData("[{\"a\":1},\n7]", "line 2", "expected a JSON object")]
    [InlineData("[{\"a\":1}] /* open", "not valid JSON")]
    [InlineData("[{\"a\":1},\n{\"a\":2}", "not valid JSON")]
    [InlineData("{\"a\":1}\n{\"a\":\"b}\n{\"a\":1}", "line 2", "not valid JSON")]
    [InlineData("{\"a\":1}\n{\"a\":oops}\n{\"a\":1,\"a\":2}", "line 2", "oops")]
    [InlineData("{\"a\":1}\n{\"a\":1,\"a\":2}", "line 2", "twice")]
    [InlineData("```json\n[{\"a\":1}]\n```", "line 1", "not valid JSON")]
    [InlineData("{\"a\":1}{\"a\":2}", "line 1", "not valid JSON")]
    [InlineData("[{\"a\":\"\\ud800\"}]", "half a character")]
    [InlineData("1 2:1 2:3\n", "line 1", "twice")]
    [InlineData("[]", "empty")]
    [InlineData("1 1:0.5\n0 1:x\n1 2:1 2:3\n1 1:1\n", "line 2", "'1:x'")]
    [InlineData("1,2 1:0.5\n", "line 1", "several labels")]
    [InlineData("1 1:0.5 4000000000:1\n", "limit")]
    public void AFaultNamesItsLine(string text, params string[] facts) => Read.Refusal(text).AssertMentions(facts);

    [Fact]
    public void RowsThatSpanTooManyCellsAreRefused() =>
        Read.Refusal(Files.Lines(30_000, _ => $"1 9999:1")).AssertMentions("limit");

    [Theory]
    [InlineData("+1 1:0.5 3:2\n-1 2:1e-3\n-1\n", "feature1|feature2|feature3|label", "0.5|0|2|+1 / 0|1e-3|0|-1 / 0|0|0|-1")]
    [InlineData("# from a script\n2.5 qid:7 0:1\t1:2 # doc 4\n", "feature0|feature1|label", "1|2|2.5")]
    [InlineData("1 1:10 2:30\n0 1:20 2:45\n", "feature1|feature2|label", "10|30|1 / 20|45|0")]
    public void LibsvmLeavesOutZeros(string text, string names, string cells)
    {
        var rows = Read.Of(text);
        Assert.Equal((names, cells), (rows.Names, rows.Text));
    }
}

namespace ChoquetML.Cli.Tests.Commands;

/// <summary><c>predict --keep</c>, and the names of output files.</summary>
public class KeepTests : ToolTest
{
    private readonly string _model;

    public KeepTests() => _model = Train("x,y\n1,1.5\n9,9.5\n", "-k", "1", "--task", "regression");

    [Fact]
    public void CellsAreCopiedAsTextInTheOrderAsked() =>
        Assert.Equal(
            "row,x,id,label\n1,2.50,007,1.5\n2,8e0,12345678901234567890,9.5\n3,1,NA,1.5\n4,9,,9.5\n",
            Predict("id,x\n007,2.50\n12345678901234567890,8e0\nNA,1\n,9\n", "--keep", "x,1")
        );

    [Theory]
    [InlineData("\"a,\"\"b\"\"\"", "\"a,\"\"b\"\"\"", "a,\"b\"")]
    [InlineData("\"two\nlines\"", "\"two\nlines\"", "two\nlines")]
    [InlineData("=1+1", "'=1+1", "=1+1")]
    [InlineData("-12", "-12", "-12")]
    [InlineData("a\u001B[2J", @"a\u001B[2J", "a\u001B[2J")]
    public void CsvIsSafeAndJsonIsExact(string written, string inCsv, string inJson)
    {
        Assert.Equal($"row,'@id,label\n1,k,9.5\n2,{inCsv},1.5\n", Predict($"@id,x\nk,9\n{written},2\n", "--keep", "@id"));
        var predictions = RunJson("predict", _model, PathOf("new.csv"), "--keep", "@id")["predictions"]!;
        Assert.Equal(inJson, (string)predictions[1]!["kept"]!["@id"]!);
    }

    [Fact]
    public void OurColumnsKeepTheirNames()
    {
        const string Data = "Row,label,input_label,x\nr,l,i,2\n";
        Assert.Equal("row,input_Row,input_input_label,input_label,label\n1,r,l,i,1.5\n", Predict(Data, "--keep", "1-3"));
        Assert.Equal(
            """{"row":1,"kept":{"label":"l"},"label":1.5}""",
            RunJson("predict", _model, PathOf("new.csv"), "--keep", "label")["predictions"]![0]!.ToJsonString()
        );
    }

    [Fact]
    public void IdsStayBesideTheirRowsAcrossBlocksAndGaps()
    {
        string[] values = ["1", "?", "9"];
        string[] labels = ["1.5", "", "9.5"];
        Assert.Equal(
            "row,id,label\n" + Files.Lines(20_000, i => $"{i + 1},k{i},{labels[i % 3]}"),
            Predict("id,x\n" + Files.Lines(20_000, i => $"k{i},{values[i % 3]}"), "--keep", "id")
        );
    }

    [Fact]
    public void AnUnknownColumnIsNamedBeforeAnythingIsWritten()
    {
        Fail(2, "predict", _model, Write("new.csv", "id,x\na,1\n"), "--keep", "key", "--output", PathOf("out.csv"))
            .AssertMentions("--keep", "'key'", "'id'");
        Assert.False(File.Exists(PathOf("out.csv")));
    }

    [Theory]
    [InlineData("out.json", "text", "as CSV, though its name ends in .json. End it in .csv, or pass --format json.")]
    [InlineData("out.CSV", "json", "as JSON, though its name ends in .csv. End it in .json, or leave out --format json.")]
    [InlineData("out.xlsx", "text", "as CSV, though its name ends in .xlsx. End it in .csv.")]
    [InlineData("out.csv.gz", "text", "as CSV, though its name ends in .gz. End it in .csv.")]
    [InlineData("out.csv", "text", null)]
    [InlineData("out.json", "json", null)]
    [InlineData("out.txt", "text", null)]
    public void AMisleadingExtensionIsNoted(string name, string format, string? note)
    {
        string errors = Run("predict", _model, Write("new.csv", "x\n1\n"), "--output", PathOf(name), "--format", format).Errors;
        Assert.Equal(
            note,
            errors
                .Split(Environment.NewLine)
                .Select(line => line.Split(" is written "))
                .FirstOrDefault(parts => parts.Length > 1)
                ?[1]
        );
    }

    private string Predict(string text, params string[] options) =>
        Succeed(["predict", _model, Write("new.csv", text), .. options]);
}

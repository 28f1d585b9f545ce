namespace ChoquetML.Cli.Tests.Commands;

public class PredictTests : ToolTest
{
    // The second data row has no label, and must still count in row numbers.
    private const string Training =
        "id,size,kind,colour\nu1,1,small,red\nu2,5,,red\nu3,2,small,blue\nu4,9,big,red\nu5,11,big,blue\n";
    private static readonly string[] Nearest = ["--label", "kind", "-k", "1", "--distance", "manhattan"];

    [Theory]
    [InlineData("size,colour\n1.5,blue\n8,red\n")]
    [InlineData("Colour;extra;kind;SIZE\nBLUE;x;?;1,5\nred;y;other;8\n")]
    [InlineData("1.5,blue\n8,red\n")]
    [InlineData("a,1.5,blue\nb,8,red\n")]
    [InlineData("a,1.5,,blue\nb,8,big,red\n")]
    public void ColumnsAreMatchedByNameOrPosition(string text)
    {
        var predictions = RunJson("predict", Train(Training, Nearest), Write("new.csv", text), "--neighbors")["predictions"]!;
        Assert.Equal(("1,2", "small,big"), (Each(predictions, "row"), Each(predictions, "label")));
        Assert.Equal("big,small", Keys(predictions[0]!["scores"]));
        Assert.Equal(("3", "4"), (Each(predictions[0]!["neighbors"], "row"), Each(predictions[1]!["neighbors"], "row")));

        // A gap of 0.5 in a range of 10, in one of two features.
        Assert.Equal(0.025, (double)predictions[0]!["neighbors"]![0]!["distance"]!, 1e-6);
    }

    [Fact]
    public void AModelTrainedWithoutAHeaderFindsItsColumnsWithoutTheLabel()
    {
        string model = Train("a,1,10\nb,9,10\na,2,20\nb,8,20\n", "--label", "1", "-k", "1");
        Assert.Equal("b,a", Each(RunJson("predict", model, Write("new.csv", "9,20\n1,10\n"))["predictions"], "label"));
    }

    [Fact]
    public void AMissingColumnIsNamed() =>
        Fail(1, "predict", Train(Training, Nearest), Write("new.csv", "size,shade\n1,red\n"))
            .AssertMentions("'colour'", "'shade'");

    [Fact]
    public void AnUnseenCategoryIsReported() =>
        Run("predict", Train(Training, Nearest), Write("new.csv", "size,colour\n1,red\n1,green\n"))
            .Errors.AssertMentions("line 3", "'green' was not seen");

    [Fact]
    public void UnusableRowsKeepTheirPlace()
    {
        string model = Train("x,y,class\n1,1,a\n9,9,b\n", "-k", "1"),
            data = Write("new.csv", "x,y\n?,?\n8,inf\n8,9\n");
        Assert.Equal("null,null,b", Each(RunJson("predict", model, data)["predictions"], "label"));
        var (_, output, errors) = Run("predict", model, data);
        Assert.StartsWith("row,label,score_a,score_b\n1,,,\n2,,,\n3,b,", output, StringComparison.Ordinal);
        errors.AssertMentions("2 rows got no prediction");
    }

    [Fact]
    public void NoRowsGiveNoPredictions() =>
        Assert.Empty(RunJson("predict", Train(Training, Nearest), Write("new.csv", "size,colour\n"))["predictions"]!.AsArray());

    [Fact]
    public void RegressionPredictsTheNeighboursMean() =>
        Assert.Equal(
            "row,label\n1,15.5\n",
            Succeed("predict", Train("x,price\n1,10.5\n2,20.5\n9,90.5\n", "-k", "2"), Write("new.csv", "x\n1.2\n"))
        );

    [Fact]
    public void ClassesCannotActAsFormulas() =>
        Succeed("predict", Train("x,class\n1,\"=SUM(1,2)\"\n9,-1\n", "-k", "1"), Write("new.csv", "x\n1\n9\n"))
            .AssertMentions("\n1,\"'=SUM(1,2)\",", "\n2,-1,");

    [Fact]
    public void LongFilesComeBackInOrder()
    {
        string model = Train("x,class\n0,a\n1,b\n2,c\n", "-k", "1");
        Succeed("predict", model, Write("new.csv", "x\n" + Files.Lines(20_000, i => $"{i % 3}")), "--output", PathOf("out.csv"));
        Assert.Equal(
            Enumerable.Range(0, 20_000).Select(i => $"{i + 1},{"abc"[i % 3]}"),
            File.ReadLines(PathOf("out.csv")).Skip(1).Select(line => string.Join(',', line.Split(',')[..2]))
        );
    }

    [Fact]
    public void ALateFaultLeavesNoOutputFile()
    {
        string model = Train("x,class\n0,a\n1,b\n", "-k", "1");
        Fail(
                1,
                "predict",
                model,
                Write("new.csv", "x\n" + Files.Lines(10_000, i => $"{i % 2}") + "1,5\n0.5\n0.5\n"),
                "--output",
                PathOf("out.csv")
            )
            .AssertMentions("line 10002");
        Assert.Equal(["model.zip", "new.csv", "train.csv"], FileNames);
    }
}

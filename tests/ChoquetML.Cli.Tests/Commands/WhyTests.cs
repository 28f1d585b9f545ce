namespace ChoquetML.Cli.Tests;

public class WhyTests : ToolTest
{
    private static readonly string Sales = string.Join(
        '\n',
        Enumerable.Range(0, 60).Select(row => $"{row % 5},{row % 3},{(10 * (row % 5)) + (row % 3)}").Prepend("=size,age,price")
    );

    [Fact]
    public void TheLargestPushesComeFirstInJsonAndCsv()
    {
        string model = Train(Sales, "--task", "regression", "-k", "1");
        string queries = Write("new.csv", "=size,age\n4,0\n2,2\n?,?");

        var predictions = RunJson("predict", model, queries, "--why", "1")["predictions"]!;
        string[] lines = Succeed("predict", model, queries, "--why", "9", "--novelty").Split('\n');

        Assert.Equal(["=size", "age", ""], predictions.AsArray().Select(each => Keys(each!["pushes"])));
        Assert.Equal(20, Numbers(predictions[0]!["pushes"])[0], 0.2);
        Assert.Equal(21, (double)predictions[0]!["baseScore"]!, 0.05);
        Assert.Equal("row,label,novelty,reason_1,push_1,reason_2,push_2", lines[0]);
        Assert.Matches(@"^1,40,[\d.]+,'=size,(20|19)[\d.]*,age,-[\d.]+$", lines[1]);
        Assert.Equal("3,,,,,,", lines[3]);
        Assert.Contains("--why", Fail(2, "predict", model, queries, "--why", "0"));
    }

    [Fact]
    public void AReleasedZipHasTheColumnsThatExplainHas()
    {
        string fixtures = Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Cli.Tests", "Fixtures");
        string model = Path.Combine(fixtures, "release-2", "every-kind.zip");
        string data = Write(
            "two.csv",
            string.Join('\n', File.ReadLines(Path.Combine(fixtures, "columns-1", "every-kind.csv")).Take(3))
        );

        var quick = RunJson("predict", model, data, "--why", "99", "--neighbors", "--coverage", "0.9")["predictions"]![0]!;
        var careful = RunJson("explain", model, data, "--row", "1");

        Assert.Equal(Keys(careful["columnPushes"]).Split(',').Order(), Keys(quick["pushes"]).Split(',').Order());
        Assert.Equal(Numbers(careful["columnPushes"]).Sum(), Numbers(quick["pushes"]).Sum(), 1e-5);
        Assert.Equal((double)careful["baseScore"]!, (double)quick["baseScore"]!, 1e-5);
    }
}

namespace ChoquetML.Cli.Tests;

public class RowIdTests : ToolTest
{
    private const string Pets = "tag,weight,kind\n007,4,cat\nNA,5,cat\n=1+1,3,cat\n<b>x</b>,20,dog\n\"a,b|c\",30,dog\n,25,dog";

    [Fact]
    public void IdsStayTextInJsonCsvAndPages()
    {
        string model = Train(Pets, "--id", "tag", "-k", "1");
        string queries = Write("new.csv", "weight\n4\n5\n3\n20\n30\n25");

        var predictions = RunJson("predict", model, queries, "--neighbors")["predictions"]!.AsArray();
        string[] lines = Succeed("predict", model, queries, "--neighbors").Split('\n');
        string text = Succeed("explain", model, queries, "--row", "4", "--html", PathOf("why.html"));
        string page = File.ReadAllText(PathOf("why.html"));

        Assert.Equal(
            ["007", "NA", "=1+1", "<b>x</b>", "a,b|c", "null"],
            predictions.Select(each => Each(each!["neighbors"], "id"))
        );
        Assert.EndsWith(",neighbor_ids", lines[0]);
        Assert.EndsWith(",007", lines[1]);
        Assert.EndsWith(",'=1+1", lines[3]);
        Assert.EndsWith(",\"\"\"a,b|c\"\"\"", lines[5]);
        Assert.Contains("4 '<b>x</b>'", text);
        Assert.Contains("&lt;b&gt;x&lt;/b&gt;", page);
        Assert.DoesNotContain("<b>x", page);
        Assert.Equal("007", Each(RunJson("explain", model, queries, "--row", "1")["neighbors"], "id"));
    }

    [Theory]
    [InlineData("tag")]
    [InlineData("Features")]
    [InlineData("Group")]
    [InlineData("RowId")]
    public void RowsAreRemovedAndReplacedByTheirIds(string name)
    {
        string model = Train(Pets.Replace("tag", name), "--id", name, "-k", "1");
        string more = Write("more.csv", $"kind,weight,{name}\ncat,8,007\ndog,50,008");

        var (_, _, errors) = Run("update", model, more, "--remove-id", "007,NA", "--remove-id", "a,b|c", "--model", model);
        var predictions = RunJson("predict", model, Write("new.csv", "weight\n4.5\n8\n30\n50"), "--neighbors")["predictions"]!;

        Assert.Equal(["3", "7", "6", "8"], predictions.AsArray().Select(each => Each(each!["neighbors"], "row")));
        Assert.Equal("008", Each(predictions[3]!["neighbors"], "id"));
        Assert.DoesNotContain("share", errors);
    }

    [Fact]
    public void WarningsNameRowsByTheirIds()
    {
        var (_, _, errors) = Run("train", Write("pets.csv", Pets + "\n007,6,cat"), "--id", "1", "--model", PathOf("m.zip"));

        Assert.Contains("data rows 1 '007', 7 '007'", errors);
        Assert.Contains("without an id in 'tag'", errors);
    }

    [Fact]
    public void WrongIdsAreRefused()
    {
        string model = Train(Pets, "--id", "tag");

        Assert.Contains("'7'", Fail(1, "update", model, "--remove-id", "7", "--model", model));
        Assert.Contains("'tag'", Fail(1, "update", model, Write("more.csv", "weight,kind\n1,cat"), "--model", model));
        Assert.Contains("--id", Fail(2, "train", PathOf("train.csv"), "--id", "kind", "--label", "kind", "--model", model));
        Assert.Contains("--id", Fail(2, "update", Train(Pets, "--ignore", "tag"), "--remove-id", "007", "--model", model));
    }
}

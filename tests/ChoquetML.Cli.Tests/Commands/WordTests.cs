namespace ChoquetML.Cli.Tests.Commands;

public class WordTests : ToolTest
{
    private static readonly string[] Fillers = ["the", "room", "was", "and", "staff", "bed", "view", "lift", "very", "quite"];

    /// <summary>"noisy" makes a stay bad, and so does a floor below 3.</summary>
    private static string Stays { get; } = Draw();

    [Fact]
    public void AutoReadsATextAndExplainsItUnderItsColumn()
    {
        string model = Train(Stays);
        string file = Write(
            "new.csv",
            "remark,nights\nfloor 7 very noisy <b>view</b> \u001b[31m,2\nfloor 7 quite calm bed,2\n,2\n"
        );
        var (_, predictions, notes) = Run("predict", model, file, "--format", "json");
        Assert.StartsWith(
            "bad,good,",
            Each(System.Text.Json.Nodes.JsonNode.Parse(predictions)!["predictions"], "label"),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "categor",
            notes.Replace("a category of its own", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );

        var json = RunJson("explain", model, file, "--row", "1");
        Assert.Equal("noisy", (string)json["wordPushes"]![0]!["word"]!);
        Assert.Equal("remark,remark (first number),nights", Keys(json["values"]));
        Assert.Equal(7, (double)json["values"]!["remark (first number)"]!);
        Assert.Equal("remark,nights", Keys(json["columnPushes"]));
        Assert.Contains("noisy", (string)json["neighbors"]![0]!["values"]!["remark"]!, StringComparison.Ordinal);

        string text = Succeed("explain", model, file, "--row", "1", "--html", PathOf("why.html"));
        string page = File.ReadAllText(PathOf("why.html"));
        text.AssertMentions("The words that push most", "noisy");
        page.AssertMentions("The words that push most", "&lt;b&gt;view");
        Assert.DoesNotContain("(first number)", text, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', text);
        Assert.DoesNotContain("<b>view", page, StringComparison.Ordinal);
    }

    [Fact]
    public void TextWorksInFoldsTestFilesUpdatesAndComparisons()
    {
        string file = Write("stays.csv", Stays);
        Assert.InRange((double)RunJson("evaluate", file, "--folds", "2")["accuracy"]!, 0.9, 1);
        Assert.InRange((double)RunJson("evaluate", file, "--test", Write("test.csv", Draw(seed: 1)))["accuracy"]!, 0.9, 1);
        Succeed("compare", file, "--distances", "auto,manhattan", "--folds", "2");

        string model = Train(Stays);
        Succeed("update", model, Write("more.csv", "remark,nights,stay\nfloor 9 noisy noisy lift,8,bad\n"), "--model", model);
        Assert.Equal(
            241,
            (int)RunJson("predict", model, PathOf("more.csv"), "--neighbors")["predictions"]![0]!["neighbors"]![0]!["row"]!
        );
        Fail(1, "export", model, "--output", PathOf("model.onnx")).AssertMentions("'remark'", "ML.NET");
    }

    [Fact]
    public void ThePapersTrainerLeavesFreeTextOutWithANote()
    {
        string file = Write("stays.csv", Stays);
        Run("train", file, "--model", PathOf("m.zip"), Paper)
            .Errors.AssertMentions("'remark' is left out", "paper's trainer", "1 feature");
        Fail(1, "train", file, "--model", PathOf("m.zip"), Paper, "--ignore", "nights")
            .AssertMentions("no column is left", "free text", "Auto");
    }

    [Fact]
    public void TheFlagMakesTextOfFewCategories()
    {
        string file = Write(
            "few.csv",
            "kind,x,y\n"
                + Files.Lines(90, row =>
                    $"{Fillers[row % 5]} {(row % 2 == 0 ? "red" : "blue")},{row % 7},{(row % 2 == 0 ? "a" : "b")}"
                )
        );
        Run("train", file, "--model", PathOf("m.zip"), "--text", "kind").Errors.AssertMentions("by their words: 'kind'");
        Assert.Equal(
            "a,b",
            Each(RunJson("predict", PathOf("m.zip"), Write("new.csv", "kind,x\nnew red,1\nnew blue,1\n"))["predictions"], "label")
        );
        Fail(2, "train", file, "--model", PathOf("m.zip"), "--text", "kind", "--categorical", "1")
            .AssertMentions("--text and --categorical");
    }

    [Fact]
    public void ExplainNamesTheColumnsThatActTogether()
    {
        var random = new Random(0);
        FormattableString Line(int[] cells) =>
            $"a{cells[0]},b{cells[1]},c{cells[2]},{(cells[0] * cells[2] % 5) + random.NextDouble():0.00}";
        string model = Train("a,b,c,y\n" + Files.Lines(600, _ => Line(random.GetItems([1, 2, 3, 4], 3))));
        Assert.Equal(["a", "c"], RunJson("explain", model)["subsets"]![0]!["features"]!.AsArray().Select(name => (string)name!));
        Assert.Matches(@"Columns that act together.*\n +a \+ c +[0-9.]+%", Succeed("explain", model, "--html", PathOf("m.html")));
        File.ReadAllText(PathOf("m.html")).AssertMentions("Columns that act together");
    }

    private static string Draw(int seed = 0)
    {
        var random = new Random(seed);
        FormattableString Line(int floor, bool isNoisy) =>
            $"floor {floor} {string.Join(' ', random.GetItems(Fillers, 4))} {(isNoisy ? "noisy" : "calm")},{random.Next(1, 9)},{(isNoisy || floor < 3 ? "bad" : "good")}";
        return "remark,nights,stay\n" + Files.Lines(240, _ => Line(random.Next(1, 10), random.Next(3) == 0));
    }
}

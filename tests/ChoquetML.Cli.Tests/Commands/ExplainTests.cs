using System.Net;

namespace ChoquetML.Cli.Tests.Commands;

public class ExplainTests : ToolTest
{
    private static string Xor(string header, string zero = "0", string one = "1")
    {
        var random = new Random(7);
        return header + "\n" + Files.Lines(200, i =>
            {
                var (a, b) = ((i % 2 * 60) + random.Next(40), (i / 2 % 2 * 60) + random.Next(40));
                return $"{a},{b},{a},{random.Next(100)},{((a > 50) ^ (b > 50) ? one : zero)}";
            });
    }

    [Fact]
    public void XorWithACopyAndNoiseIsExplainedAsSuch()
    {
        var result = RunJson("explain", Train(Xor("a,b,copy,noise,class"), Paper));
        string KindOf(string first, string second) =>
            (string)
                result["interactions"]!
                    .AsArray()
                    .Single(pair => string.Join(',', pair!["features"]!.AsArray()) == $"{first},{second}")!["kind"]!;

        Assert.Equal("b,a,copy,noise", Keys(result["importance"]));
        Assert.Equal(1, Numbers(result["importance"]).Sum(), 1e-6);
        Assert.Equal(("complementary", "redundant"), (KindOf("a", "b"), KindOf("a", "copy")));
        Assert.Equal("""[["a","copy"]]""", result["duplicateGroups"]!.ToJsonString());
    }

    [Theory]
    [InlineData("--distance", "choquet")]
    [InlineData("--distance", "mah")]
    [InlineData("--auto")]
    [InlineData("--task", "regression", Paper)]
    public void ARowsExplanationAgreesWithPredictAndWithTheFile(params string[] options)
    {
        string text = Xor("a,b,copy,noise,class"),
            model = Train(text, options),
            data = Write("new.csv", "noise,copy,b,a\n1,1,1,1\n50,70,20,70\n");
        var explained = RunJson("explain", model, data, "--row", "2");
        var predicted = RunJson("predict", model, data, "--neighbors")["predictions"]![1]!;
        Assert.Equal(
            (predicted["label"]!.ToString(), Each(predicted["neighbors"], "row")),
            (explained["label"]!.ToString(), Each(explained["neighbors"], "row"))
        );
        Assert.Equal([70, 20, 70, 50], Numbers(explained["values"]));
        Assert.All(explained["neighbors"]!.AsArray(), neighbor =>
        {
            Assert.Equal((double)neighbor!["distance"]!, Numbers(neighbor["contributions"]).Sum(), 1e-6);
            Assert.Equal(
                text.Split('\n')[(int)neighbor["row"]!],
                $"{string.Join(',', Numbers(neighbor["values"]))},{neighbor["label"]}"
            );
        });

        Succeed("explain", model, data, "--row", "2", "--html", PathOf("page.html"))
            .AssertMentions("Importance", "Row 2 of new.csv", "noise");
        File.ReadAllText(PathOf("page.html")).AssertMentions("Importance", "Interactions", "Neighbours");
    }

    [Fact]
    public void NamesStayTextOnThePageAndInTheTerminal()
    {
        string[] names =
        [
            "<script>alert(1)</script>",
            "x\" onmouseover=\"y",
            "</style>&amp;",
            "<img src=//example.invalid>",
            "<b>",
        ];
        string model = Train(
            Xor($"{names[0]},\"{names[1].Replace("\"", "\"\"")}\",{names[2]},\u001B[31m,class", names[3], names[4])
        );
        string output = Succeed("explain", model, PathOf("train.csv"), "--row", "1", "--html", PathOf("page.html")),
            page = File.ReadAllText(PathOf("page.html"));
        Assert.All(names, name => Assert.DoesNotContain(name, page, StringComparison.Ordinal));
        page.AssertMentions([.. names.Select(name => WebUtility.HtmlEncode(name))]);
        output.AssertMentions(names);
        Assert.DoesNotContain('\u001B', output + page);
    }

    [Fact]
    public void AModelOfOneFeatureAndOneClassCanBeExplained()
    {
        string model = Train("x,class\n1,a\n");
        Assert.Null(
            RunJson("explain", model, PathOf("train.csv"), "--row", "1", "--html", PathOf("page.html"))["nearestOtherClass"]
        );
    }

    [Fact]
    public void TheOnlyColumnOfARelease1ModelHasItsName()
    {
        string path = Path.Combine(ReferenceData.RepositoryRoot, "tests/ChoquetML.Cli.Tests/Fixtures/release-1/one-text-feature");
        string[] command = ["explain", path + ".zip", path + ".csv", "--row", "1"];
        var result = RunJson(command);
        Assert.Equal(("version", "version"), (Keys(result["columnImportance"]), Keys(result["columnPushes"])));
        Assert.DoesNotContain("Features", Succeed(command), StringComparison.Ordinal);
    }

    [Fact]
    public void ARowThatCannotBeExplainedSaysWhy()
    {
        string model = Train("x,class\n1,a\n2,b\n"),
            data = Write("new.csv", "x\n?\n1\n");
        Fail(1, "explain", model, data, "--row", "3").AssertMentions("2 data rows");
        Fail(1, "explain", model, data, "--row", "1").AssertMentions("missing");
    }
}

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>New groups, gaps and new categories, with no flag that names them.</summary>
public class UnlikeRowTests : ToolTest
{
    [Theory]
    [InlineData]
    [InlineData("--id", "shop")]
    [InlineData("--ignore", "shop")]
    public void EvaluateTestsOnNewGroupsUnasked(params string[] options)
    {
        string[] command = ["evaluate", Shops(), "--folds", "3", .. options];

        var result = RunJson(command);

        // A shop's own level has a variance of 8.3 and its prices add 1.3, so at most a seventh can be known of a new one.
        Assert.Equal(("shop", 240), ((string)result["newGroups"]!["column"]!, (int)result["newGroups"]!["testRows"]!));
        Assert.InRange((double)result["newGroups"]!["rSquared"]!, -0.3, 0.25);
        Assert.Null(result["later"]);
    }

    [Fact]
    public void TheTextThePageAndTrainNameTheGroups()
    {
        var (_, output, errors) = Run("evaluate", Shops(), Paper, "--html", PathOf("page.html"));

        output.AssertMentions("New groups, by 'shop'");
        Assert.DoesNotContain("warning", errors, StringComparison.Ordinal);
        File.ReadAllText(PathOf("page.html")).AssertMentions("New groups");
        Succeed("train", Shops(), "--model", PathOf("model.zip")).AssertMentions("the same 'shop' belong together");
    }

    [Fact]
    public void NamedGroupsAreTestedOnce()
    {
        var result = RunJson("evaluate", Shops(), Paper, "--group", "shop");

        Assert.Equal((double)result["rSquared"]!, (double)result["newGroups"]!["rSquared"]!);
    }

    [ReferenceTheory]
    [InlineData("patients.csv", "patients-new.csv", "--id", "patient")]
    [InlineData("regions.csv", "regions-no-size.csv")]
    [InlineData("regions.csv", "regions-no-region.csv")]
    public void TheIntervalsOfTheCasesHold(string training, string test, params string[] options)
    {
        var result = RunJson([
            "evaluate",
            ReferenceData.Case(training),
            "--test",
            ReferenceData.Case(test),
            "--coverage",
            "0.9",
            .. options,
        ]);

        Assert.InRange((double)result["coverage"]!, 0.85, 0.97);
    }

    [ReferenceFact]
    public void ANewCardIsLikeTheOtherCards()
    {
        string model = Train(File.ReadAllText(ReferenceData.Case("newcat-train.csv")));

        var answers = RunJson("predict", model, Write("new.csv", "card,x\npaypal,0\nmastercard,0\n,0\n"))["predictions"]!;

        double FraudOf(int row) => (double)answers[row]!["scores"]!["yes"]!;
        Assert.Equal(FraudOf(0), FraudOf(1), 0.05);
        Assert.InRange(FraudOf(2), 0.9, 1);
    }

    /// <summary>Forty shops with six sales each. The area says nothing, but tells them apart.</summary>
    private string Shops()
    {
        var random = new Random(1);
        double[][] shops = random.Rows(40, 2);
        FormattableString Line(int shop, double price) =>
            $"shop {shop},{shops[shop][0]:F4},{price:F3},{(10 * shops[shop][1]) - (4 * price) + random.NextDouble():F3}";
        return Write("shops.csv", "shop,area,price,sales\n" + Files.Lines(240, row => Line(row % 40, random.NextDouble())));
    }
}

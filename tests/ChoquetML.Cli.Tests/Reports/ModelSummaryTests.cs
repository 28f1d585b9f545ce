namespace ChoquetML.Cli.Tests.Reports;

public class ModelSummaryTests : ToolTest
{
    private static readonly string Customers = ReferenceData.Example("customers/customers.csv");

    [Fact]
    public void ADateIsOneFeatureAndAutoHasNoNumberOfNeighbors()
    {
        Succeed("train", Customers, "--model", PathOf("auto.zip"))
            .AssertMentions("a self-tuned classifier of 2 classes on 600 rows and 6 features.", "the votes of similar rows");
        Succeed("train", Customers, Paper, "--model", PathOf("paper.zip"))
            .AssertMentions("600 rows and 6 features, with the Choquet distance and 5 neighbours.");
    }

    [Fact]
    public void FeaturesThatTellOnlyTogetherAreMentioned()
    {
        string table = Write(
            "parity.csv",
            "a,b,x,label\n"
                + Files.Lines(300, row => $"a{row % 5},b{row / 5 % 6},{row * 37 % 101},c{((row % 5) + (row / 5 % 6)) % 2}")
        );
        Succeed("train", table, "--model", PathOf("parity.zip")).AssertMentions("Combinations:");
        Succeed("explain", PathOf("parity.zip")).AssertMentions("Columns that act together");
    }

    [Fact]
    public void ANewClassReplacesTheOpinionsThatAnEarlierReleaseWorded()
    {
        string fixtures = Path.Combine(ReferenceData.RepositoryRoot, "tests", "ChoquetML.Cli.Tests", "Fixtures");
        string[] lines = File.ReadAllLines(Path.Combine(fixtures, "columns-1", "every-kind.csv"));
        string added = Write("added.csv", $"{lines[0]}\n{lines[1]}-new\n");

        Succeed("update", Path.Combine(fixtures, "release-2", "every-kind.zip"), added, "--model", PathOf("larger.zip"));

        string summary = Succeed("explain", PathOf("larger.zip"));
        Assert
            .Single(summary.Split('\n'), line => line.Contains("Opinions:", StringComparison.Ordinal))
            .AssertMentions("an answer rests");
    }
}

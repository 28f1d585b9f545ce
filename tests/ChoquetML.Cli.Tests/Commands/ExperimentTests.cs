using System.Globalization;
using System.Text.RegularExpressions;
using ChoquetML.Cli.Experiments;

namespace ChoquetML.Cli.Tests.Commands;

public class ExperimentTests : ToolTest
{
    [Fact]
    public void DuplicatesChangeNoChoquetPredictionButHurtManhattan()
    {
        var result = RunJson("experiment", "duplicates", "--distances", "manhattan,cfr.5", "--png", PathOf("curves.png"));
        Assert.Equal(new int[16], result["changedPredictions"]!["CFR.5"]!.AsArray().Select(count => (int)count!));

        // A NumPy version of the paper gives 0.884 without duplicates, and 0.747 for Manhattan with 15.
        Assert.Equal(0.884, (double)result["accuracy"]!["CFR.5"]![15]!, 0.03);
        Assert.Equal(0.747, (double)result["accuracy"]!["MAN"]![15]!, 0.05);
        Assert.Equal("PNG"u8, File.ReadAllBytes(PathOf("curves.png")).AsSpan(1, 3));
    }

    [Fact]
    public void CompareGivesEvaluatesScoresOnTheSameFolds()
    {
        string glass = ReferenceData.Example("glass.csv");
        string[] shared = ["--repeats", "2", "--folds", "3", "--seed", "4", "--ties", "first"];
        var result = RunJson(["compare", Iris, glass, "--distances", "mi,cfr1", .. shared]);
        Assert.Equal(("iris,glass", "MI,CFR1"), (Keys(result["scores"]), Keys(result["average"])));
        Assert.Equal(
            [
                (double)RunJson(["evaluate", glass, "--distance", "mi", .. shared])["balancedAccuracy"]!,
                (double)RunJson(["evaluate", glass, "--alpha", "1", .. shared])["balancedAccuracy"]!,
            ],
            Numbers(result["scores"]!["glass"])
        );
    }

    [Fact]
    public void OnOneTableCompareGivesFoldsSpreadsAndPairedTests()
    {
        var result = RunJson("compare", Iris, "--distances", "mah,cfr.25,CFR0.250,cfr0", "--repeats", "2");
        double[] FoldsOf(string distance) => [.. result["byFold"]![distance]!.AsArray().Select(score => (double)score!)];
        double[] folds = FoldsOf("CFR.25");
        double mean = folds.Average();

        Assert.Equal("MAH,CFR.25,CFR", Keys(result["byFold"]));
        Assert.Equal(10, folds.Length);

        // Each fold has ten flowers of each kind, so their mean is the score of all rows.
        Assert.Equal((double)RunJson("evaluate", Iris, "--alpha", "0.25", "--repeats", "2")["balancedAccuracy"]!, mean, 1e-9);
        Assert.Equal(Math.Sqrt(folds.Sum(score => Math.Pow(score - mean, 2)) / 9), (double)result["spread"]!["CFR.25"]!, 1e-9);
        Assert.Equal(new FoldComparison([folds, FoldsOf("MAH")], 5).PValue(0, 1), (double)result["pairedP"]!["MAH"]!["CFR.25"]!);
        Succeed("compare", Iris, "--distances", "mah,cfr.25").AssertMentions("By fold", "standard deviation", "t-test");
        Fail(2, "compare", Iris, "--distances", "cfr1.5").AssertMentions("cfr1.5", "from 0 to 1");
    }

    [Fact]
    public void OnePageHasAllThePapersFigures()
    {
        Write("<b>.csv", File.ReadAllText(Iris));
        Write("second.tsv", File.ReadAllText(Iris).Replace(',', '\t'));
        Write("README.txt", "Two copies of the iris data.");
        Succeed("compare", Folder, "--distances", "manhattan,cfr.5", "--auto", "--folds", "2", "--html", PathOf("page.html"))
            .AssertMentions("share >= MAN", "Wilcoxon", "Auto");

        // Two heatmaps, two curves, and four distances at three numbers of duplicates.
        string page = File.ReadAllText(PathOf("page.html"));
        Assert.Equal(2 + (4 * 3), Regex.Count(page, "<svg "));
        Assert.DoesNotMatch("(src|href)=\"(?!data:)|<script|<span[^>]*><b>", page);
    }

    [Fact]
    public void ClassesAndNumbersAreNotAveragedTogether() =>
        Fail(1, "compare", Iris, ReferenceData.Example("diabetes.csv")).AssertMentions("iris.csv", "diabetes.csv", "--task");

    [ReferenceFact]
    public void ThePapersProtocolGivesTheOraclesScores()
    {
        string[] sets = ["iris", "seeds", "userknowledge", "column"];
        string[][] oracle =
        [
            .. File.ReadLines(Path.Combine(ReferenceData.Root, "reference", "benchmark-expected.csv"))
                .Select(line => line.Split(',')),
        ];
        var average = RunJson([
            "compare",
            .. sets.Select(set => ReferenceData.Dataset($"paper/{set}.csv")),
            "--ties",
            "first",
            "--repeats",
            "3",
        ])["average"]!;
        Assert.All(Enumerable.Range(1, 10), column =>
            Assert.Equal(
                oracle
                    .Where(row => sets.Contains(row[0]))
                    .Average(row => double.Parse(row[column], CultureInfo.InvariantCulture)),
                (double)average[oracle[0][column]]!,
                0.012
            )
        );
    }
}

using System.Text.RegularExpressions;
using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Tests.Experiments;
using ChoquetML.Scoring;

namespace ChoquetML.Cli.Tests.Reports;

/// <summary>What the reports say of thresholds, and of scores that favour rare classes.</summary>
public class RareClassTests : ToolTest
{
    private static readonly string[] Balanced = ["--objective", "balanced-accuracy"];

    [Theory]
    [InlineData("log-loss")]
    [InlineData("balanced-accuracy")]
    public void ThresholdsCountTheProbabilitiesThatPredictGives(string objective)
    {
        string[] trainer = ["--objective", objective];
        string model = Train(Loans(seed: 1), trainer);
        string test = Write("test.csv", Loans(seed: 2));
        bool[] isBad = [.. File.ReadLines(test).Skip(1).Select(line => line.EndsWith("bad", StringComparison.Ordinal))];
        var chances = RunJson("predict", model, test)["predictions"]!
            .AsArray()
            .Index()
            .ToLookup(each => isBad[each.Index], each => (float)each.Item!["probabilities"]!["bad"]!);

        var result = RunJson(["evaluate", PathOf("train.csv"), "--test", test, .. trainer]);

        Assert.Equal("bad", (string)result["positive"]!);
        Assert.Equal(
            CurveTests.MeanPrecision([.. chances[true]], [.. chances[false]]),
            (double)result["averagePrecision"]!,
            1e-12
        );
        Assert.Equal(isBad.Average(bad => bad ? 1.0 : 0), (double)result["baseline"]!["averagePrecision"]!, 1e-12);
        Assert.Equal("0.02,0.05,0.1,0.2,0.3,0.5", Each(result["thresholds"], "threshold"));
        Assert.All(result["thresholds"]!.AsArray(), point =>
        {
            double Above(bool bad) => chances[bad].Count(chance => chance > (float)point!["threshold"]!);
            double flagged = Above(true) + Above(false);
            Assert.Equal(flagged, (double)point!["flagged"]!);
            Assert.Equal(flagged > 0 ? Above(true) / flagged : null, (double?)point["precision"]);
            Assert.Equal(Above(true) / chances[true].Count(), (double)point["recall"]!);
        });
    }

    [Fact]
    public void AnotherPositiveClassAndTheThresholdInForceAreListedAndRepeatsAreAveraged()
    {
        var label = new CategoryLabels("class", ["no", "no", "no", "yes"], []);
        ClassScorecard Scored(params float[] chancesOfNo)
        {
            var card = new ClassScorecard(label, label, isCharted: false, new ModelSettings { Positive = "no", Threshold = 0.6 });
            card.Add(
                [0, 1, 2, 3],
                ["no", "yes"],
                chancesOfNo.Select((no, row) => (row, new RowPrediction([no, 1 - no]) { Class = no >= 0.5 ? 0 : 1 }))
            );
            return card;
        }

        var points = ThresholdSweep.Of([Scored(0.9f, 0.8f, 0.6f, 0.7f), Scored(0.9f, 0.6f, 0.6f, 0.1f)]);

        Assert.Equal(
            new OperatingPoint(0.6, Flagged: 2, Found: 1.5, Positives: 3),
            points.Single(point => point.Threshold == 0.6)
        );
        Assert.Contains(points, point => point.Threshold == 0.5);
    }

    [Fact]
    public void AMissedClassGetsAThresholdToTryAndNoOtherWarning()
    {
        string[] command = ["evaluate", Write("loans.csv", Loans(seed: 1)), "--folds", "2"];

        var (_, output, errors) = Run([.. command, "--html", PathOf("page.html")]);

        var advice = Regex.Match(
            errors,
            @"'bad' well.* --threshold ([\d.]+): it would flag (\d+) rows, and find (\d+) of the (\d+)"
        );
        string[] figures = [.. advice.Groups.Values.Skip(1).Select(group => group.Value)];
        Assert.True(advice.Success, errors);
        Assert.Matches($@"\n *{figures[0]} +{figures[1]} +{figures[2]} of {figures[3]} ", output);
        Assert.Equal(1, Regex.Count(errors, "warning:"));
        File.ReadAllText(PathOf("page.html")).AssertMentions("average precision", "--threshold", $"{figures[2]} of {figures[3]}");
    }

    [Fact]
    public void AmongMoreClassesTheObjectiveIsAdvised()
    {
        string[] command = ["evaluate", Write("loans.csv", Loans(seed: 1, others: ["good", "repaid"])), "--folds", "2"];

        Run(command).Errors.AssertMentions("'bad' well", "Try --objective balanced-accuracy");
        Assert.DoesNotContain("warning", Run([.. command, .. Balanced]).Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("thresholds", Keys(RunJson(command)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "good")]
    [InlineData(2, "good")]
    [InlineData(3, "good", "repaid")]
    public void ShuffledLabelsGetNoAdvice(int seed, params string[] others)
    {
        var (exitCode, output, errors) = Run([
            "evaluate",
            Write("noise.csv", Loans(seed, others, isShuffled: true)),
            "--folds",
            "2",
        ]);

        Assert.Equal(0, exitCode);
        Assert.DoesNotMatch("--threshold|--objective", output + errors);
    }

    [Theory]
    [InlineData("probability", "--objective", "log-loss")]
    [InlineData("balanced score", "--objective", "balanced-accuracy")]
    [InlineData("probability", "--distance", "choquet")]
    [InlineData("balanced score", "--distance", "choquet", "--votes", "balanced")]
    public void AnExplanationSaysWhatItsScoresAre(string name, params string[] trainer)
    {
        string model = Train(Loans(seed: 1), trainer);

        string text = Succeed("explain", model, PathOf("train.csv"), "--row", "1", "--html", PathOf("page.html"));

        Assert.All([text, File.ReadAllText(PathOf("page.html"))], shown =>
        {
            shown.AssertMentions($"with a {name} of");
            Assert.Equal(name != "probability", shown.Contains("not the probabilities", StringComparison.Ordinal));
        });
    }
}

using System.Globalization;
using Microsoft.ML;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>What the tool gives without options: Auto, probabilities, and every real label counted.</summary>
public class DefaultTests : ToolTest
{
    [Theory]
    [InlineData("--distance", "choquet")]
    [InlineData("--alpha", "0.5")]
    [InlineData("--measure", "gamma")]
    [InlineData("-k", "5")]
    [InlineData("--scaling", "range")]
    [InlineData("--ties", "all")]
    [InlineData("--votes", "equal")]
    public void AnyOptionOfThePapersTrainerPicksIt(string option, string value)
    {
        var (_, output, errors) = Run("train", Iris, "--model", PathOf("model.zip"), option, value);

        output.AssertMentions("with the Choquet distance and 5 neighbours");
        Assert.Equal(option != "--distance", errors.Contains($"{option} picks the paper's trainer", StringComparison.Ordinal));
    }

    [Fact]
    public void OtherOptionsLeaveItAtAutoForLogLoss()
    {
        string PredictionsOf(params string[] options) => Succeed("predict", Train(File.ReadAllText(Iris), options), Iris);

        Assert.Equal(PredictionsOf("--auto", "--objective", "log-loss"), PredictionsOf("--seed", "0", "--threads", "1"));
    }

    [Fact]
    public void NoiseColumnsDoNotHideASignal()
    {
        var random = new Random(1);
        string Noise() => string.Join(',', random.GetItems<int>([1, 2, 3, 4, 5, 6, 7, 8, 9], 9));
        FormattableString Line(int calls) => $"{Noise()},{calls},{(calls > 6 ^ random.Next(20) == 0 ? "yes" : "no")}";
        string data = Write("churn.csv", "a,b,c,d,e,f,g,h,i,calls,left\n" + Files.Lines(400, _ => Line(random.Next(10))));

        // With one label in twenty flipped, the rule itself has an AUC of 0.93.
        Assert.InRange((double)RunJson("evaluate", data, "--folds", "2")["auc"]!, 0.88, 1);
    }

    [Fact]
    public void TheScoresOfARareClassSumToItsRowsAndBeatThePrior()
    {
        string model = Train(Loans(seed: 1));
        string data = PathOf("train.csv");

        string[] lines = Succeed("predict", model, data).TrimEnd().Split('\n');

        Assert.Equal("row,label,score_bad,score_good", lines[0]);
        Assert.Equal(1, SumOf(lines, column: 2) / BadLoansIn(data), 0.1);

        var ml = new MLContext();
        var scored = ml.Model.Load(model, out _).Transform(ml.Data.LoadTable(data));
        var keyed = ml.Transforms.Conversion.MapValueToKey("Chosen", "PredictedLabel").Fit(scored).Transform(scored);
        Assert.True(ml.MulticlassClassification.Evaluate(keyed, predictedLabelColumnName: "Chosen").LogLossReduction > 0.05);
    }

    [Fact]
    public void BalancedScoresComeWithTheProbabilities()
    {
        string model = Train(Loans(seed: 1), "--objective", "balanced-accuracy");
        string data = PathOf("train.csv");

        string[] lines = Succeed("predict", model, data).TrimEnd().Split('\n');

        Assert.Equal("row,label,score_bad,score_good,probability_bad,probability_good", lines[0]);
        Assert.True(SumOf(lines, column: 2) > 3 * BadLoansIn(data));
        Assert.Equal(1, SumOf(lines, column: 4) / BadLoansIn(data), 0.1);
    }

    [Fact]
    public void CompareAimsAutoAtLogLossToo()
    {
        string data = Write("loans.csv", Loans(seed: 1));
        double ScoreOf(params string[] options) =>
            (double)RunJson(["compare", data, "--distances", "auto", "--folds", "2", .. options])["average"]!["Auto"]!;

        // No loan is likelier bad than good, so only balanced scores find any.
        Assert.Equal(0.5, ScoreOf(), 0.02);
        Assert.True(ScoreOf("--objective", "balanced-accuracy") > 0.65);
    }

    [Fact]
    public void RareLargeClaimsCountTowardsTheMean()
    {
        var random = new Random(1);
        int[] claims = [.. Enumerable.Range(0, 1000).Select(row => random.Next(100, 800) + (row % 100 == 7 ? 60_000 : 0))];
        string model = Train(
            "a,b,claim\n" + Files.Lines(1000, row => $"{random.NextDouble():F3},{random.Next(9)},{claims[row]}")
        );

        string[] lines = Succeed("predict", model, PathOf("train.csv")).TrimEnd().Split('\n');

        Assert.Equal(1, SumOf(lines, column: 1) / claims.Sum(), 0.1);
    }

    [Fact]
    public void ACodeForMissingIsNoLabelUnlessItIsKept()
    {
        string data = Write(
            "train.csv",
            "x,y\n" + Files.Lines(100, row => $"{row * 7 % 100}.5,{(row % 10 == 3 ? -999 : row * 7 % 100)}")
        );
        string[] command = ["evaluate", data, "--test", Write("test.csv", "x,y\n20.5,20\n41.5,41\n81.5,81\n")];

        Assert.InRange((double)RunJson(command)["rootMeanSquaredError"]!, 0, 1);
        Assert.InRange((double)RunJson([.. command, "--not-missing", "-999"])["rootMeanSquaredError"]!, 30, 1100);
    }

    [Fact]
    public void AClassCalledNAIsAClass()
    {
        string[] regions = ["NA", "EU", "AS"];
        string model = Train("x,region\n" + Files.Lines(60, row => $"{(10 * (row % 3)) + (row / 20)}.{row},{regions[row % 3]}"));

        Assert.Equal("NA,EU,AS", Each(RunJson("predict", model, Write("new.csv", "x\n1\n11\n21\n"))["predictions"], "label"));
    }

    [Fact]
    public void AColumnThatGivesAwayMostOfAClassIsNamed()
    {
        static string Outcome(int row) =>
            row % 4 > 0 ? ",no"
            : row % 40 == 0 ? ",yes"
            : $"2024-03-{(row % 28) + 1:00},yes";
        string data = Write("leak.csv", "x,cancelled_on,left\n" + Files.Lines(400, row => $"{row * 7 % 101}.5,{Outcome(row)}"));

        Run("train", data, "--model", PathOf("model.zip"))
            .Errors.AssertMentions("warning", "'cancelled_on' alone gives", "'yes'");
    }

    private static double SumOf(string[] lines, int column) =>
        lines.Skip(1).Sum(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture));

    private static int BadLoansIn(string path) =>
        File.ReadLines(path).Count(line => line.EndsWith("bad", StringComparison.Ordinal));
}

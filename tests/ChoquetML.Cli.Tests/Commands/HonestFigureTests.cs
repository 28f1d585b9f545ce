using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>Real probabilities, coverage by class and by noise, and warnings of figures that mislead.</summary>
public class HonestFigureTests : ToolTest
{
    [Fact]
    public void PredictGivesProbabilitiesBesideBalancedScores()
    {
        string data = RareClass();
        var rows = RunJson("predict", Train(File.ReadAllText(data), "--votes", "balanced"), data)["predictions"]!.AsArray();
        double share = File.ReadLines(data).Count(line => line.EndsWith("yes", StringComparison.Ordinal)) / (double)rows.Count;

        Assert.Equal("row,label,scores,probabilities", Keys(rows[0]));

        // Half a vote in five and a half is spread over both classes.
        Assert.Equal((share + 0.05) / 1.1, rows.Average(row => (double)row!["probabilities"]!["yes"]!), 0.01);
        Assert.True(rows.Average(row => (double)row!["scores"]!["yes"]!) > 2 * share);
    }

    [Fact]
    public void LogLossKeepsItsMeaningAndTheProbabilitiesHaveTheirOwn()
    {
        string[] command = ["evaluate", RareClass(), "--folds", "2", "--votes"];

        var (balanced, equal) = (RunJson([.. command, "balanced"]), RunJson([.. command, "equal"]));

        Assert.Equal((double)equal["logLoss"]!, (double)equal["probabilityLogLoss"]!);
        Assert.Equal((double)equal["logLoss"]!, (double)balanced["probabilityLogLoss"]!, 1e-4);
        Assert.True((double)balanced["logLoss"]! > (double)equal["logLoss"]! + 0.1);
        Succeed([.. command, "balanced"]).AssertMentions("log-loss of the balanced scores", "log-loss of the probabilities");
    }

    [Theory]
    [InlineData(Paper)]
    [InlineData("--auto")]
    public void EachClassIsCoveredUnlessSmallerSetsAreAskedFor(string trainer)
    {
        string[] command = ["evaluate", RareClass(), trainer, "--folds", "3", "--coverage", "0.9"];

        var result = RunJson(command);
        var (_, output, errors) = Run([.. command, "--smaller-sets", "--html", PathOf("page.html")]);

        Assert.True((bool)result["eachClass"]!);
        Assert.All(Numbers(result["classCoverage"]), held => Assert.InRange(held, 0.83, 1));
        Assert.Matches(@"precision +coverage", output);
        errors.AssertMentions("'yes'", "Leave out --smaller-sets");
        File.ReadAllText(PathOf("page.html")).AssertMentions("rows whose set holds it");
    }

    [Fact]
    public void PredictKeepsARareClassInItsSets()
    {
        string model = Train(Loans(seed: 1));
        string data = Write("new.csv", Loans(seed: 2));
        double Held(params string[] options) =>
            RunJson(["predict", model, data, "--coverage", "0.9", "--keep", "loan", .. options])["predictions"]!
                .AsArray()
                .Where(row => (string)row!["kept"]!["loan"]! == "bad")
                .Average(row => row!["set"]!.AsArray().Any(name => (string)name! == "bad") ? 1.0 : 0);

        Assert.InRange(Held(), 0.8, 1);
        Assert.Equal(Held(), Held("--each-class"));
        Assert.InRange(Held("--smaller-sets"), 0, 0.3);
    }

    [Fact]
    public void SmallerSetsNeedACoverageAndClasses()
    {
        string diabetes = ReferenceData.Example("diabetes.csv");
        Fail(2, "evaluate", Iris, "--smaller-sets").AssertMentions("without --coverage");
        Fail(2, "evaluate", Iris, "--coverage", "0.9", "--smaller-sets", "--each-class").AssertMentions("with --smaller-sets");
        Fail(2, "evaluate", diabetes, "--coverage", "0.9", "--smaller-sets").AssertMentions("a number to predict");
        Fail(2, "predict", Train(File.ReadAllText(diabetes), Paper), diabetes, "--coverage", "0.9", "--smaller-sets")
            .AssertMentions("a number to predict");
    }

    [Fact]
    public void TheNoisiestAndTheQuietestFifthAreReported()
    {
        string data = Table(1500, (x, random) =>
            FormattableString.Invariant($"{(random.NextDouble() - 0.5) * (x > 0.7 ? 10 : 1):F3}")
        );

        var result = RunJson("evaluate", data, "--coverage", "0.9", "--folds", "2");

        Assert.InRange((double)result["noisiestFifthCoverage"]!, 0.83, 0.98);
        Assert.InRange((double)result["quietestFifthCoverage"]!, 0.8, 0.97);
        Assert.True((double)result["baseline"]!["noisiestFifthCoverage"]! < 0.75);
        Assert.Equal(1, (double)result["baseline"]!["quietestFifthCoverage"]!);
    }

    [Fact]
    public void AResultBelowItsBaselineIsWarnedOf()
    {
        string noise = Table(200, (_, random) => FormattableString.Invariant($"{random.NextDouble():F3}"));

        Run("evaluate", noise, Paper).Errors.AssertMentions("worse than the baseline", "R²");
        Assert.DoesNotContain("warning", Run("evaluate", Iris).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void ALeakIsNamedByItsColumn()
    {
        string data = Write(
            "leak.csv",
            "x,account_state,left\n" + Files.Lines(100, i => $"{i * 7 % 100}.5,{(i % 3 == 0 ? "closed,yes" : "open,no")}")
        );

        Run("evaluate", data).Errors.AssertMentions("'account_state' alone gives the label away");
        Run("train", data, "--model", PathOf("model.zip")).Errors.AssertMentions("'account_state' alone");
    }

    [Fact]
    public void UpdateKeepsTheScopesOfAProgramsPipeline()
    {
        var ml = new MLContext();
        var data = ml.Data.LoadFromEnumerable(
            Enumerable.Range(0, 20).Select(row => new { X = (float)row, Label = row < 10 ? "low" : "high" })
        );
        var model = new EstimatorChain<ITransformer>()
            .Append(ml.Transforms.Conversion.MapValueToKey("Label"), TransformerScope.TrainTest)
            .Append(ml.Transforms.Concatenate("Features", "X"))
            .Append(ml.MulticlassClassification.Trainers.ChoquetKnn())
            .Fit(data);
        ml.Model.Save(model, data.Schema, PathOf("model.zip"));

        Succeed(
            "update",
            PathOf("model.zip"),
            Write("more.csv", "X,Label\n30,high\n"),
            "--label",
            "Label",
            "--model",
            PathOf("model.zip")
        );
        var updated = ml.Model.Load(PathOf("model.zip"), out _);

        Assert.Equal(21, updated.GetChoquetKnnModel().NumberOfTrainingRows);
        Assert.Equal([1u], updated.Transform(ml.Data.LoadFromEnumerable([new { X = 2f }])).GetColumn<uint>("PredictedLabel"));
    }

    private string RareClass() => Table(1500, (x, random) => random.NextDouble() < 0.3 * Math.Pow(x, 4) ? "yes" : "no");

    private string Table(int rows, Func<double, Random, string> labelOf)
    {
        var random = new Random(1);
        FormattableString Line(double x) => $"{x:F5},{random.NextDouble():F5},{labelOf(x, random)}";
        return Write("data.csv", "x,z,label\n" + Files.Lines(rows, _ => Line(random.NextDouble())));
    }
}

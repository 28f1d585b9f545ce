namespace ChoquetML.Cli.Tests.Commands;

/// <summary><c>--weight</c>.</summary>
public class WeightTests : ToolTest
{
    [Theory]
    [InlineData("count")]
    [InlineData("Label")]
    [InlineData("Group")]
    public void WeightsSetTheProbabilitiesAndAreNoFeature(string name)
    {
        // The feature says nothing, and the classes are equally large, but one weighs three times the other.
        string rows = Files.Lines(200, row =>
            $"{row / 2 * 37 % 100}.5,{(row % 2 == 0 ? "3" : "1")},{row / 2},{(row % 2 == 0 ? "a" : "b")}"
        );
        string model = Train($"x,{name},pair,y\n{rows}", "--weight", name, "--label", "y", "--group", "pair");

        var scores = RunJson("predict", model, Write("new.csv", "x\n50\n"))["predictions"]![0]!["scores"]!;

        Assert.Equal(0.75, (double)scores["a"]!, 0.03);
    }

    [Fact]
    public void AWeightOfZeroLeavesARowOutOfTrainingAndOfAnUpdate()
    {
        const string Rows = "x,w,y\n1.5,1,low\n2.5,2,low\n3.5,0,high\n8.5,1,high\n9.5,1,high\n4.5,,\n";
        string model = Train(Rows, "--weight", "w", "-k", "1");
        string LabelAt(string x) => Each(RunJson("predict", model, Write("new.csv", $"x\n{x}\n"))["predictions"], "label");

        Assert.Equal("low", LabelAt("3.5"));

        Assert.Equal(
            1,
            (int)RunJson("update", model, Write("more.csv", "x,w,y\n0.5,0,high\n3.5,5,high\n"), "--model", model)["added"]!
        );
        Assert.Equal(("low", "high"), (LabelAt("0.5"), LabelAt("3.5")));

        Run("update", model, Write("plain.csv", "x,y\n0.5,high\n"), "--model", model)
            .Errors.AssertMentions("no column 'w'", "mean weight");
        Assert.Equal("high", LabelAt("0.5"));
    }

    [Fact]
    public void EvaluateTrainsWithTheWeightsAndNeedsNoneInATestFile()
    {
        string data = Write("train.csv", "x,w,y\n1.5,1,low\n2.5,1,low\n3.5,0,high\n8.5,1,high\n9.5,1,high\n");

        var result = RunJson("evaluate", data, "--weight", "w", "-k", "1", "--test", Write("test.csv", "x,y\n3.4,low\n7,high\n"));

        Assert.Equal((1, 1.0), ((int)result["features"]!, (double)result["accuracy"]!));
    }

    [Theory]
    [InlineData(1, "-2", "data row 2 has the weight -2")]
    [InlineData(1, "", "data row 2 has no weight")]
    [InlineData(1, "heavy", "'heavy'")]
    [InlineData(2, "1", "--label and --weight", "--label", "w")]
    [InlineData(2, "1", "on an anomaly detector", "--task", "anomaly")]
    public void WhatIsNoWeightIsRefused(int exitCode, string cell, string fact, params string[] options)
    {
        string data = Write("data.csv", $"x,w,y\n1.5,1,a\n2.5,{cell},a\n3.5,1,b\n4.5,2,b\n");

        Fail(exitCode, ["train", data, "--weight", "w", "--model", PathOf("model.zip"), .. options]).AssertMentions(fact);
    }
}

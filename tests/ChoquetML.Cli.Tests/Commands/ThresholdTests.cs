using System.Text.Json.Nodes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary><c>--threshold</c> and <c>--positive</c>.</summary>
public class ThresholdTests : ToolTest
{
    [Theory]
    [InlineData("--objective", "log-loss")]
    [InlineData("--objective", "balanced-accuracy")]
    [InlineData("--distance", "choquet")]
    public void ASavedThresholdHoldsInTheToolInAProgramAndAfterAnUpdate(params string[] trainer)
    {
        string model = Train(Loans(seed: 1), ["--threshold", "0.15", .. trainer]);
        string data = Write("new.csv", Loans(seed: 2));

        string[] labels = AssertFlagged(RunJson("predict", model, data), "bad", above: 0.15f);

        var ml = new MLContext();
        Assert.Equal(labels, ml.Model.Load(model, out _).Transform(ml.Data.LoadTable(data)).GetColumn<string>("PredictedLabel"));
        Assert.Equal("bad", (string)RunJson("explain", model, data, "--row", $"{Array.IndexOf(labels, "bad") + 1}")["label"]!);

        var updated = RunJson("update", model, Write("more.csv", "debt,age,loan\n0.5,0.5,good\n"), "--model", model);
        Assert.Equal((0.15, "bad"), ((double)updated["threshold"]!, (string)updated["positive"]!));
        AssertFlagged(RunJson("predict", model, data), "bad", above: 0.15f);
    }

    [Fact]
    public void PredictTakesAnotherThresholdAndKeepsTheClassUnlessOneIsNamed()
    {
        string data = Write("new.csv", Loans(seed: 2));

        AssertFlagged(RunJson("predict", Train(Loans(seed: 1)), data, "--threshold", "0.1"), "bad", above: 0.1f);

        string model = Train(Loans(seed: 1), "--threshold", "0.95", "--positive", "GOOD");
        AssertFlagged(RunJson("predict", model, data, "--threshold", "0.9"), "good", above: 0.9f);
        AssertFlagged(RunJson("predict", model, data, "--threshold", "0.12", "--positive", "bad"), "bad", above: 0.12f);
    }

    [Fact]
    public void AmongMoreClassesTheBestOfTheRestIsPredictedBelowTheThreshold()
    {
        string model = Train(Loans(seed: 1, others: ["good", "repaid"]), "--threshold", "0.1", "--positive", "bad");

        var result = RunJson("predict", model, PathOf("train.csv"));

        AssertFlagged(result, "bad", above: 0.1f);
        Assert.All(result["predictions"]!.AsArray().Where(row => (string)row!["label"]! != "bad"), row =>
            Assert.Equal(
                (float)row!["scores"]!["good"]! >= (float)row["scores"]!["repaid"]! ? "good" : "repaid",
                (string)row["label"]!
            )
        );
        Fail(2, "predict", Train(File.ReadAllText(Iris)), Iris, "--threshold", "0.1").AssertMentions("--positive", "'setosa'");
    }

    [Theory]
    [InlineData("bad", 0.13, "--folds", "2")]
    [InlineData("good", 0.93, "--positive", "good", "--test", "loans.csv")]
    public void EvaluateDecidesByTheThreshold(string positive, double threshold, params string[] options)
    {
        string data = Write("loans.csv", Loans(seed: 1));
        string[] rest = [.. options.Select(option => option == "loans.csv" ? data : option)];

        var result = RunJson(["evaluate", data, "--threshold", FormattableString.Invariant($"{threshold}"), .. rest]);

        var point = result["thresholds"]!.AsArray().Single(each => (double)each!["threshold"]! == threshold)!;
        Assert.Equal(positive, (string)result["positive"]!);
        Assert.Equal((double)point["recall"]!, (double)result["recall"]![positive]!, 1e-12);
        Assert.InRange((double)point["recall"]!, 0.2, 0.9);
    }

    [Theory]
    [InlineData("train IRIS --threshold 0.1", "Name it with --positive")]
    [InlineData("train IRIS --threshold 0.1 --positive rose", "'virginica', not 'rose'")]
    [InlineData("train IRIS --threshold 10", "a number from 0 to 1")]
    [InlineData("train IRIS --positive setosa", "without --threshold")]
    [InlineData("train IRIS --threshold 0.1 --label 1", "unless the model predicts classes")]
    [InlineData("train IRIS --threshold 0.1 --task anomaly", "unless the model predicts classes")]
    public void WhatMakesNoSenseIsRefused(string line, string fact) =>
        Fail(2, [.. line.Split(' ').Select(word => word == "IRIS" ? Iris : word), "--model", PathOf("model.zip")])
            .AssertMentions(fact);

    private static string[] AssertFlagged(JsonNode result, string positive, float above)
    {
        var rows = result["predictions"]!.AsArray();
        string[] labels = [.. rows.Select(row => (string)row!["label"]!)];
        Assert.Equal(
            rows.Select(row => (float)row!["probabilities"]![positive]! > above),
            labels.Select(label => label == positive)
        );
        Assert.InRange(labels.Count(label => label == positive), 20, labels.Length - 20);
        return labels;
    }
}

namespace ChoquetML.Cli.Tests.Commands;

/// <summary><c>--time</c>, and the times that are found without it.</summary>
public class TimeTests : ToolTest
{
    [Theory]
    [InlineData("day")]
    [InlineData("day", "--ignore", "day")]
    [InlineData("serial")]
    public void ATrendIsTestedOnLaterRows(string time, params string[] options)
    {
        string data = Sales(trend: 1);

        var result = RunJson(["evaluate", data, Paper, "--time", time, .. options]);

        Assert.Equal((time, 200), ((string)result["time"]!, (int)result["testRows"]!));
        Assert.True(
            (double)result["rootMeanSquaredError"]! > 3 * (double)RunJson("evaluate", data, Paper)["rootMeanSquaredError"]!
        );

        // The five baselines are the means of the first 20, 40, ... 100 days; their tests lie 20, 30, ... 60 days later.
        Assert.Equal(40, (double)result["baseline"]!["meanAbsoluteError"]!, 1.0);
    }

    [Theory]
    [InlineData("day")]
    [InlineData("serial")]
    public void AGapEndsTrainingEarlier(string time)
    {
        var result = RunJson("evaluate", Sales(trend: 1), Paper, "--time", time, "--gap", "10");

        // Each baseline loses its last 10 days, so its mean lies 5 days earlier than without a gap.
        Assert.Equal((10, 200), ((double)result["gap"]!, (int)result["testRows"]!));
        Assert.Equal(45, (double)result["baseline"]!["meanAbsoluteError"]!, 1.0);
    }

    [Fact]
    public void TheTextAndThePageSaySoAndRowsWithoutATimeAreCounted()
    {
        string data = Write("gaps.csv", File.ReadAllText(Sales(trend: 1)) + "\n,,1.5,g,7.5\n");

        var (_, output, errors) = Run("evaluate", data, "--time", "day", "--folds", "1", "--html", PathOf("page.html"));

        output.AssertMentions("latest 120 rows", "in the order of 'day'");
        errors.AssertMentions("1 row without a time");
        File.ReadAllText(PathOf("page.html")).AssertMentions("training on earlier rows", "1 row without a time");
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(0, false)]
    public void LaterRowsAreTestedUnaskedWhenADateCarriesTheModel(double trend, bool isTested)
    {
        var result = RunJson("evaluate", Sales(trend), "--ignore", "serial", "--folds", "2");

        Assert.Equal(isTested ? "day" : null, (string?)result["later"]?["column"]);
    }

    [Fact]
    public void TheFiguresOfLaterRowsAreInTheTextTheJsonAndThePage()
    {
        string[] command = ["evaluate", Sales(trend: 1), Paper, "--ignore", "serial", "--coverage", "0.9"];

        var result = RunJson(command);
        string text = Succeed([.. command, "--html", PathOf("page.html")]);

        // The last two fifths are tested: days 72 to 95 after a mean of day 35.5, and days 96 to 119 after one of 47.5.
        var later = result["later"]!;
        Assert.Equal(96, (int)later["testRows"]!);
        Assert.Equal(54, (double)later["baseline"]!["meanAbsoluteError"]!, 1.0);
        Assert.True((double)later["rootMeanSquaredError"]! > 2 * (double)result["rootMeanSquaredError"]!);
        Assert.InRange((double)later["coverage"]!, 0.85, 1);
        text.AssertMentions("Later rows, by 'day'", "96 rows");
        File.ReadAllText(PathOf("page.html")).AssertMentions("Later rows", "Actual", "Predicted from earlier rows");
    }

    [Fact]
    public void OfATestFileTheRowsPastTrainingAreCountedApart()
    {
        string test = Write(
            "test.csv",
            "day,price,shop,sales\n2024-02-01,1,north,30\n2024-05-10,1,north,129\n2024-05-20,1,south,139\n"
        );

        var result = RunJson("evaluate", Sales(trend: 1), "--ignore", "serial", "--test", test);

        Assert.Equal((3, 2), ((int)result["testRows"]!, (int)result["later"]!["testRows"]!));
    }

    [Fact]
    public void TrainSaysWhichTimeItFoundOrWasGiven()
    {
        string[] command = ["train", Sales(trend: 1), "--model", PathOf("model.zip")];

        Succeed([.. command, "--ignore", "serial"]).AssertMentions("past the last 'day'");
        Assert.DoesNotContain("Later rows", Succeed([.. command, "--ignore", "day"]), StringComparison.Ordinal);
        Succeed([.. command, "--ignore", "day", "--time", "serial"]).AssertMentions("past the last 'serial'");
        Fail(2, [.. command, "--ignore", "day", "--time", "day"]).AssertMentions("--time needs a feature");
    }

    [Theory]
    [InlineData(2, "--repeats has no effect with --time", "--time", "day", "--repeats", "2")]
    [InlineData(2, "--time has no effect with --test", "--time", "day", "--test", "other.csv")]
    [InlineData(2, "--label and --time", "--time", "sales", "--label", "sales")]
    [InlineData(2, "has no column 'when'", "--time", "when")]
    [InlineData(2, "at least 2", "--folds", "1")]
    [InlineData(2, "--gap has no effect without --time", "--gap", "7")]
    [InlineData(2, "a number of at least 0", "--time", "day", "--gap=-1")]
    [InlineData(1, "a shorter --gap", "--time", "day", "--gap", "20")]
    [InlineData(1, "neither dates nor numbers", "--time", "shop")]
    [InlineData(1, "Pass --folds 119", "--time", "day", "--folds", "120")]
    [InlineData(1, "--group tests on new groups", "--time", "day", "--group", "shop")]
    public void WhatMakesNoSenseIsRefused(int exitCode, string message, params string[] options) =>
        Fail(exitCode, ["evaluate", Sales(trend: 1), .. options]).AssertMentions(message);

    /// <summary>Two shops on 120 days, out of order.</summary>
    private string Sales(double trend)
    {
        var random = new Random(1);
        string Line(int row)
        {
            int day = row * 7 % 120;
            double price = 5 * random.NextDouble();
            double sales = (trend * day) - price + random.NextDouble();
            return FormattableString.Invariant(
                $"{new DateTime(2024, 1, 1).AddDays(day):yyyy-MM-dd},{day + 0.5},{price:F2},{(row < 120 ? "north" : "south")},{sales:F2}"
            );
        }

        return Write("sales.csv", "day,serial,price,shop,sales\n" + string.Join('\n', Enumerable.Range(0, 240).Select(Line)));
    }
}

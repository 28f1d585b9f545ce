namespace ChoquetML.Cli.Tests.Commands;

/// <summary><c>evaluate --time</c>, and when it is suggested.</summary>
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
    public void TheFlagIsSuggestedWhenADateCarriesTheModel(double trend, bool isSuggested)
    {
        string[] command = ["evaluate", Sales(trend), "--ignore", "serial", "--folds", "2"];

        Assert.Equal(isSuggested, Run(command).Errors.Contains("pass --time 'day'", StringComparison.Ordinal));
        Assert.DoesNotContain("pass --time", Run([.. command, "--time", "day"]).Errors, StringComparison.Ordinal);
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

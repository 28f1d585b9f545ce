using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Input;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary><c>--group</c> in <c>evaluate</c> and <c>compare</c>.</summary>
public class GroupFoldTests : ToolTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoGroupStraddlesFoldsAndEachRowIsTestedOnce(bool isRegression)
    {
        var random = new Random(1);
        string Group(int row) => row % 10 == 0 ? "" : $"g{random.Next(random.Next(1, 30))}";
        var table = Load(
            Files.Lines(200, i => $"{Group(i)},{random.Next(50)},{(isRegression ? random.NextDouble() : random.Next(3))}")
        );
        for (int repeat = 0; repeat < 10; repeat++)
        {
            var splits = new CrossValidation(5, 10, 0).Splits(table, repeat).ToList();
            Assert.Equal(Enumerable.Range(0, 200), splits.SelectMany(split => split.TestRows).Order());
            Assert.All(splits, split =>
                Assert.Empty(
                    split
                        .TestRows.Select(row => table.Groups![row])
                        .Intersect(split.TrainingRows.Select(row => table.Groups![row]))
                        .Except([""])
                )
            );
        }
    }

    [Fact]
    public void RareGroupsAreSpreadOverTheFolds()
    {
        var table = Load(Files.Lines(120, i => $"g{i / 4},{i % 7},{(i < 20 ? "rare" : "usual")}"));
        Assert.All(new CrossValidation(5, 1, 0).Splits(table, 0), split =>
            Assert.Equal((4, 24), (split.TestRows.Count(row => row < 20), split.TestRows.Length))
        );
    }

    [Fact]
    public void EachFoldGetsLowAndHighTargets()
    {
        var table = Load(Files.Lines(40, i => $"g{i / 4},{i % 7},{i + 0.5}"));
        Assert.All(new CrossValidation(5, 1, 0).Splits(table, 0), split =>
            Assert.Equal((4, 8), (split.TestRows.Count(row => row < 20), split.TestRows.Length))
        );
    }

    [Fact]
    public void SubjectsWithRandomLabelsScoreAtChanceOnlyWhenGrouped()
    {
        var random = new Random(2);
        var subjects = Enumerable.Range(0, 200).Select(_ => (X: random.NextDouble(), Y: random.NextDouble())).ToList();
        string data = Write(
            "visits.csv",
            "who,x,y,class\n"
                + Files.Lines(1000, i =>
                    $"s{i / 5},{subjects[i / 5].X + (random.NextDouble() / 1e4)},{subjects[i / 5].Y},{i / 5 % 2}"
                )
        );
        Assert.True((double)RunJson("evaluate", data, Paper, "--ignore", "who")["accuracy"]! > 0.9);
        var grouped = RunJson("evaluate", data, Paper, "--group", "who");
        Assert.InRange((double)grouped["accuracy"]!, 0.38, 0.62);
        Assert.Equal(("who", 2), ((string)grouped["group"]!, (int)grouped["features"]!));
        Assert.Equal(
            (double)grouped["balancedAccuracy"]!,
            Numbers(RunJson("compare", data, "--group", "who", "--distances", "choquet")["average"]).Single()
        );
    }

    [Theory]
    [InlineData("evaluate")]
    [InlineData("compare")]
    public void TooFewGroupsAreRefused(string command) =>
        Fail(1, command, Save("data.csv", Files.Lines(30, i => $"g{i % 3},{i % 7},{i % 2}") + "g9,1,\n"), "--group", "who")
            .AssertMentions("3 groups", "'who'", "5 folds", "--folds 3");

    [Fact]
    public void GroupedCopiesAreNotWarnedOf()
    {
        string data = Save("data.csv", Files.Lines(60, i => $"g{i % 30},{i * 7 % 30}.5,{i % 2}"));
        Run("evaluate", data, "--ignore", "who").Errors.AssertMentions("flatter");
        Assert.DoesNotContain("flatter", Run("evaluate", data, "--group", "who").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void AClassWithinOneGroupIsWarnedOf() =>
        Run(
            "evaluate",
            Save("data.csv", Files.Lines(40, i => $"g{i / 4},{i * 7 % 40}.5,{(i < 4 ? "lone" : "usual")}")),
            "--group",
            "who"
        )
            .Errors.AssertMentions("within one group", "errors: 'lone'.");

    [Theory]
    [InlineData("who,x,class\nzoe,2,a\nbob,3,b\nbob,4,b\n,5,a\n", "2 of 4 rows are of groups that train.csv has too: 'bob'.")]
    [InlineData("x,class\n2,a\n", "cannot be checked")]
    public void ATestFileIsCheckedForSharedGroups(string test, string notice) =>
        Run(
            "evaluate",
            Save("train.csv", "ann,1,a\nbob,9,b\n,7,b\n"),
            "--test",
            Write("test.csv", test),
            "--group",
            "who",
            "-k",
            "1"
        )
            .Errors.AssertMentions(notice);

    private static Dataset Load(string rows) =>
        Files.Load("who,x,class\n" + rows, columns: new ColumnOptions { Group = "who" }).Table;

    private string Save(string name, string rows) => Write(name, "who,x,class\n" + rows);
}

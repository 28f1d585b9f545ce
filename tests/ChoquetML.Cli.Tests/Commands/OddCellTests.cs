namespace ChoquetML.Cli.Tests.Commands;

/// <summary>Files that a person would read without hesitating go through training and prediction.</summary>
public class OddCellTests : ToolTest
{
    [Fact]
    public void RemaindersAreReadInTrainingAndInLaterFiles()
    {
        string training = Write("t.csv", "mass,area,votes,class\n1.5 kg,512,100+,a\n900 g,600 - 700,-,b\n2 kg,808,500+,a\n");
        Run("train", training, "--model", PathOf("m.zip"))
            .Errors.AssertMentions("'900 g' (line 3) as 0.9 kg", "as 650", "'-' (line 3)", "--categorical 3");
        Assert.Equal("0.25,15,1000", ValuesOf(PathOf("m.zip"), Write("new.csv", "mass,area,votes\n250 g,10-20,\"1,000+\"\n")));
    }

    [Fact]
    public void ACleanColumnTakesOddCellsLaterAndSaysSoOnce()
    {
        string model = Train("x,class\n1,a\n5,b\n3,a\n");
        string path = Write("new.csv", "x,y\n" + Files.Lines(9000, row => $"{(row % 100 == 7 ? "-" : row % 5)},1"));
        var (exitCode, _, errors) = Run("predict", model, path);
        Assert.Equal(
            (0, 1),
            (exitCode, errors.Split('\n').Count(line => line.Contains("90 missing values", StringComparison.Ordinal)))
        );
        Fail(1, "predict", model, Write("new.csv", "x,y\nred,1\nblue,1\n")).AssertMentions("line 2", "'red'");
    }

    [Fact]
    public void PercentagesAreTheSameInAWorkbookAndInText()
    {
        string workbook = Percentages();
        string text = Write("text.csv", "discount,class\n7%,low\n20%,middle\n35%,high\n");
        foreach (var (training, query) in new[] { (workbook, text), (text, workbook) })
        {
            Succeed("train", training, "--model", PathOf("m.zip"));
            Assert.Equal("7", ValuesOf(PathOf("m.zip"), query));
        }

        Assert.Equal("5", ValuesOf(PathOf("m.zip"), Write("bare.csv", "discount,x\n5,1\n20,1\n")));
    }

    [Fact]
    public void AReleasedModelOfSharesStillGetsSharesAndRefusesWhatItDid()
    {
        string model = Path.Combine(
            ReferenceData.RepositoryRoot,
            "tests",
            "ChoquetML.Cli.Tests",
            "Fixtures",
            "release-2",
            "shares.zip"
        );
        Assert.Equal("0.07", ValuesOf(model, Percentages()));
        Fail(1, "predict", model, Write("new.csv", "discount,x\n0.1,1\n0.2,1\n0.1-0.3,1\n")).AssertMentions("line 4");
    }

    [Fact]
    public void AnUpdateReadsTheLabelInItsUnit()
    {
        string model = Train("x,mass\n" + Files.Lines(40, row => $"{row * 1.5},{row + 1} kg"), "-k", "1");
        string added = Write("new.csv", "x,mass\n100,500 g\n");
        Succeed("update", model, added, "--model", model);
        Assert.Equal("0.5", Each(RunJson("predict", model, added)["predictions"], "label"));
    }

    [Fact]
    public void CodesAreMatchedAsAnotherProgramSavedThem()
    {
        string model = Train("postcode,member,y\n01234,True,a\n02110,False,b\n01234,False,b\n", "--categorical", "postcode");
        Assert.Equal("01234,True", ValuesOf(model, Write("new.csv", "postcode,member\n1234,1\n")));
    }

    [Theory]
    [InlineData("Attrition", "0", "1")]
    [InlineData("Left", "No", "Yes")]
    public void AColumnOfTwoAnswersIsSuggestedAsTheLabel(string name, string no, string yes)
    {
        string path = Write(
            "staff.csv",
            $"age,{name},years\n" + Files.Lines(60, row => $"{20 + (row % 31)},{(row % 4 == 0 ? yes : no)},{row % 15}")
        );
        Run("train", path, "--model", PathOf("m.zip")).Errors.AssertMentions("label 'years'", $"--label 2 if '{name}'");
        Assert.DoesNotContain(
            "--label 2",
            Run("train", path, "--model", PathOf("m.zip"), "--label", "years").Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ADateAndATimeOfDayAreExplainedUnderTheirColumns()
    {
        var random = new Random(1);
        string Line(DateTime date) =>
            FormattableString.Invariant($"{date:yyyy-MM-dd},{date:HH:mm},{date.DayOfWeek == DayOfWeek.Monday}");
        string model = Train(
            "day,clock,class\n" + Files.Lines(200, _ => $"{Line(new DateTime(2022, 1, 1).AddMinutes(random.Next(1_000_000)))}"),
            Paper
        );
        string query = Write("new.csv", "day,clock\n2023-05-01,19:45\n");

        string text = Succeed("explain", model, query, "--row", "1", "--html", PathOf("why.html"));
        text.AssertMentions("because day is 2023-05-01", "19:45:00");
        Assert.DoesNotMatch(@"\(weekday|\(hours", text + File.ReadAllText(PathOf("why.html")));

        var json = RunJson("explain", model, query, "--row", "1");
        Assert.Equal(("day,clock", "day,clock"), (Keys(json["columnPushes"]), Keys(json["columnImportance"])));
        Assert.Equal(
            (double)json["pushes"]!["day"]! + (double)json["pushes"]!["day (weekday)"]!,
            (double)json["columnPushes"]!["day"]!,
            1e-6
        );
    }

    private static string ValuesOf(string model, string path) =>
        string.Join(',', RunJson("explain", model, path, "--row", "1")["values"]!.AsObject().Select(member => member.Value));

    private string Percentages()
    {
        static object[] Row(double share, string name) => [new Files.Formatted(share, "0%"), name];
        File.WriteAllBytes(
            PathOf("book.xlsx"),
            Files.Workbook(
                (
                    "Sheet",
                    [
                        ["discount", "class"],
                        Row(0.07, "low"),
                        Row(0.2, "middle"),
                        Row(0.35, "high"),
                    ]
                )
            )
        );
        return PathOf("book.xlsx");
    }
}

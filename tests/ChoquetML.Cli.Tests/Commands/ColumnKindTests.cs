using System.Text.Json.Nodes;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>Each kind of column goes through train, predict, evaluate and explain.</summary>
public class ColumnKindTests : ToolTest
{
    private static readonly DateTime Start = new(2021, 1, 1);

    [Fact]
    public void OneShortMessageNamesSeveralColumnsAndItsFlagsMendTheFile()
    {
        string path = Write(
            "odd.csv",
            "day,y,class\n" + Files.Lines(60, i => $"0{1 + (i % 9)}/02/2024,{(i == 30 ? "-inf" : i % 7)},{i % 2}")
        );
        string message = Fail(1, "evaluate", path, "--quiet");
        message.AssertMentions("column 1 ('day')", "--date-order dmy", "line 32, column 2 ('y')", "--missing '-inf'");
        Assert.InRange(message.Length, 1, 400);

        var result = RunJson("evaluate", path, "--date-order", "dmy", "--missing", "-inf");
        Assert.Equal((60, 2), ((int)result["rows"]!, (int)result["features"]!));
    }

    [Fact]
    public void TheMessyExampleGoesFromTableToPredictionsWithIds()
    {
        string queries = ReferenceData.Example("customers/new-customers.csv");
        string model = Train(File.ReadAllText(ReferenceData.Example("customers/customers.csv")));
        Assert.Equal(
            File.ReadLines(queries).Select(line => line.Split(',')[0]),
            Succeed("predict", model, queries, "--keep", "customer_id").TrimEnd().Split('\n').Select(line => line.Split(',')[1])
        );
        Assert.InRange((double)RunJson("evaluate", PathOf("train.csv"))["auc"]!, 0.7, 1);
    }

    [Fact]
    public void AModelRemembersWhatMeantNoValue()
    {
        string model = Train(
            "x,region,class\n-200,NA,mid\n1,EU,low\n5,NA,mid\n9,EU,high\n",
            "-k",
            "1",
            "--missing",
            "-200",
            "--not-missing",
            "NA"
        );
        var values = RunJson("explain", model, Write("new.csv", "x,region\n-200.0,NA\n"), "--row", "1")["values"]!;
        Assert.Equal((null, "NA"), ((float?)values["x"], (string?)values["region"]));
    }

    [Fact]
    public void TimestampsOneApartAreToldApart()
    {
        string path = Write("epoch.csv", "stamp,class\n" + Files.Lines(40, i => $"{1_700_000_000 + i},{(i < 20 ? "a" : "b")}"));
        Assert.InRange((double)RunJson("evaluate", path)["accuracy"]!, 0.9, 1);
    }

    [Theory]
    [InlineData("trend", "when")]
    [InlineData("season", "when,when (season: days from 1 Jan),when (season: days from 1 Apr)")]
    [InlineData("weekday", "when,when (weekday)")]
    [InlineData("hour", "when,when (hours from 00:00),when (hours from 06:00)")]
    public void ADateGivesThePartsThatTheLabelFollows(string effect, string features)
    {
        bool IsOn(DateTime date) =>
            effect switch
            {
                "trend" => date.Year >= 2023,
                "season" => date.Month is 11 or 12 or 1 or 2,
                "weekday" => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday,
                _ => date.Hour is >= 21 or < 5,
            };

        string model = Train("when,class\n" + Dated(600, date => $"{date:yyyy-MM-dd HH:mm},{IsOn(date)}"), Paper);
        Assert.InRange((double)RunJson("evaluate", PathOf("train.csv"), Paper)["balancedAccuracy"]!, 0.9, 1);
        Assert.Equal(features, Keys(RunJson("explain", model, PathOf("train.csv"), "--row", "1")["values"]));
    }

    [Fact]
    public void OnlyTheTrainingRowsChooseTheParts()
    {
        // The label follows the weekday in the second half of the rows alone.
        int row = 0;
        string Label(DateTime date) => row++ < 300 ? $"{row % 2 == 0}" : $"{date.DayOfWeek == DayOfWeek.Monday}";
        var (table, _) = Files.Load("when,class\n" + Dated(600, date => $"{date:yyyy-MM-dd},{Label(date)}"));
        string Plan(Range rows, bool keepsIdleCycles) => PartsOf(table, table.AllRows()[rows], keepsIdleCycles);

        Assert.Equal("Amount", Plan(..300, keepsIdleCycles: false));
        Assert.Equal("Amount,Weekday", Plan(300.., keepsIdleCycles: false));
        Assert.Equal("Amount,DaysFromJanuary,DaysFromApril,Weekday", Plan(..300, keepsIdleCycles: true));
    }

    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.3, true)]
    public void AFaintCycleIsLeftOutOfALongTable(double weekendBoost, bool isUsed)
    {
        var random = new Random(2);
        bool Label(DateTime date) =>
            random.NextDouble() < 0.4 + (date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? weekendBoost : 0);
        var (table, _) = Files.Load("when,class\n" + Dated(40_000, date => $"{date:yyyy-MM-dd},{Label(date)}"));
        Assert.Equal(isUsed ? "Amount,Weekday" : "Amount", PartsOf(table, table.AllRows(), keepsIdleCycles: false));
    }

    [Theory]
    [InlineData("clock", "late")]
    [InlineData("duration", "morning")]
    public void ATimeOfDayGoesRoundButADurationDoesNot(string name, string expected)
    {
        string model = Train($"{name},class\n07:00,morning\n13:00,noon\n23:40,late\n", "-k", "1");
        Assert.Equal(expected, Labels(model, $"{name}\n00:10\n"));
    }

    [Fact]
    public void NewRowsFollowTheTrainedOrderUnlessTheyShowAnother()
    {
        string model = Train("day,class\n13/01/2024,january\n20/03/2024,march\n", "-k", "1");
        Assert.Equal("march", Labels(model, "day\n01/03/2024\n"));
        Assert.Equal("march", Labels(model, "day\n2024-03-01\n"));
        Assert.Equal("january,march,march", Labels(model, "day\n01/03/2024\n03/25/2024\n03/26/2024\n"));
        Assert.Equal("january", Labels(model, "day\n01/03/2024\n", "--date-order", "mdy"));

        model = Train("day,class\n2024-01-13,january\n2024-03-20,march\n", "-k", "1");
        Fail(1, "predict", model, Write("new.csv", "day\n01/03/2024\n")).AssertMentions("line 2", "--date-order");
    }

    [Fact]
    public void NewRowsMustHaveTheTrainedUnits()
    {
        string model = Train("mass,rate,class\n1.5 kg,10%,small\n9.5 kg,90%,big\n", "-k", "1");
        Assert.Equal("big,small", Labels(model, "mass;rate\n8,5 kg;80 %\n2;20\n"));
        Fail(1, "predict", model, Write("new.csv", "mass,rate\n8 km,80%\n")).AssertMentions("'8 km'");
        Fail(1, "predict", model, Write("new.csv", "mass,rate\n8 kg,0.8\n")).AssertMentions("'0.8'", "% sign");
    }

    [Fact]
    public void ALateDoubtStopsPredictionsToo()
    {
        string model = Train("x;y;class\n1;1;small\n2000;1;big\n", "-k", "1");
        string path = Write("new.csv", "x;y\n" + Files.Lines(9000, i => $"{i % 5};1") + "2,125;1\n");
        Fail(1, "predict", model, path, "--output", PathOf("out.csv")).AssertMentions("line 9002", "--decimal");
    }

    [Fact]
    public void ATestFileHasItsLabelInTheSameUnit()
    {
        string training = Write("train.csv", "x,price\n" + Files.Lines(40, i => $"{i * 1.5},\"${1000 + (25 * i):N0}\""));
        var result = RunJson(
            "evaluate",
            training,
            "--test",
            Write("test.csv", "x,price\n3,\"$1,060\"\n6,\"$1,090\"\n"),
            "-k",
            "1"
        );
        Assert.Equal(10, (double)result["rootMeanSquaredError"]!, 1e-3);
    }

    [Fact]
    public void EveryCategoryHasItsOwnSlot()
    {
        string Row(int i) => i < 10_050 ? $"a{i},rare" : $"z{i % 2},common{i % 2}";
        string model = Train(
            "city,class\n" + Files.Lines(10_070, i => $"{Row(i)}"),
            "--categorical",
            "city",
            "--distance",
            "manhattan",
            "-k",
            "1"
        );
        Assert.Equal("common1,common0,rare", Labels(model, "city\nz1\nz0\na9999\n"));
        Assert.Equal(10_052, ModelFile.Load(model).Features[0].Categories.Count);
    }

    [Fact]
    public void ExplanationsShowValuesAsTheFileHasThem()
    {
        const string Header = "day,stamp,lap,price,rate,serial";
        string model = Train(
            $"{Header},class\n2024-02-29,2024-01-15 13:05,36:15:00,$5.25,45%,1700000000000000003,a\n1999-12-31,2024-01-15 13:06:07.5,0:00:05,$7,5%,1700000000000000001,b\n",
            "-k",
            "2"
        );
        var explained = RunJson("explain", model, PathOf("train.csv"), "--row", "1");
        static string Shown(JsonNode? values) => string.Join(',', values!.AsObject().Select(member => member.Value!.ToString()));
        Assert.Equal("2024-02-29,2024-01-15 13:05,36:15:00,5.25,45,1700000000000000003", Shown(explained["values"]));
        Assert.Equal(
            "1999-12-31,2024-01-15 13:06:07.5,00:00:05,7,5,1700000000000000001",
            Shown(explained["nearestOtherClass"]!["values"])
        );
        Succeed("explain", model, PathOf("train.csv"), "--row", "1").AssertMentions("$5.25", "45%", "1999-12-31");
    }

    [Fact]
    public void AWarningNamesDataRowsAlsoInsideAFold() =>
        Assert.Equal("Odd. See data rows 5, 10.", FitWarnings.WithRows("Odd.", places: [1, 3], rows: [2, 4, 7, 9]));

    private static string PartsOf(Dataset table, int[] rows, bool keepsIdleCycles)
    {
        var settings = keepsIdleCycles ? new ModelSettings { IsAuto = true } : new() { Distance = DistanceKind.Manhattan };
        return string.Join(
            ',',
            Training
                .FitOn(table, rows, settings, null, CancellationToken.None)
                .Features.Select(feature => feature.Conversion!.Part)
        );
    }

    private static string Dated(int count, Func<DateTime, FormattableString> line)
    {
        var random = new Random(1);
        return Files.Lines(count, _ => line(Start.AddMinutes(random.Next(4 * 365 * 24 * 60))));
    }

    private string Labels(string model, string text, params string[] options) =>
        Each(RunJson(["predict", model, Write("new.csv", text), .. options])["predictions"], "label");
}

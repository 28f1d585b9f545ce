using System.Globalization;
using System.Text;
using ChoquetML.Cli.Input;
using ChoquetML.Schemas;
using ChoquetML.Tables;

namespace ChoquetML.Cli.Tests.Input;

/// <summary>Numbers, units, dates and times are recognised from all the cells of their column.</summary>
public class ValueColumnTests
{
    [Theory]
    [InlineData("3.0%|11.5%|0|NA", "%", "3 11.5 0 NaN")]
    [InlineData("$950|$1,200|-$5|($7)", "$", "950 1200 -5 -7")]
    [InlineData("1.200,50 €|950 €|1.000 €", "€", "1200.5 950 1000")]
    [InlineData("3,5 kg|4 Kg|12,25kg", "kg", "3.5 4 12.25")]
    [InlineData("1 day|2 days|30 days", "days", "1 2 30")]
    public void NumbersMayShareAUnit(string cells, string unit, string values)
    {
        var column = Read(cells);
        Assert.Equal((unit, values), (((ValueEncoder)column.Schema.Encoders[0]).Format.Unit, Join(column.Amounts())));
    }

    [Theory]
    [InlineData("10%|20%|30%|40%|0.45", "line 6", "'0.45'", "% sign")]
    [InlineData("1|2|1e40", "line 4", "infinite")]
    [InlineData("1,5|2,5|3.5", "line 4", "--decimal point")]
    [InlineData("1.200 €|950 €", "line 2", "--decimal comma")]
    [InlineData("01/01/2024|01/02/2024|03/04/2024", "line 3", "'01/02/2024'", "--date-order dmy or --date-order mdy")]
    [InlineData("24-01-15|24-02-16|24-03-28", "--date-order dmy or --date-order ymd")]
    [InlineData("13/01/2024|14/01/2024|01/15/2024", "line 4", "'01/15/2024'", "order")]
    public void CellsThatCouldBeMisreadAreRefused(string cells, params string[] facts) =>
        Assert.Throws<BadDataException>(() => Read(cells)).Message.AssertMentions(facts);

    [Theory]
    [InlineData("2,125", "0", null)]
    [InlineData("2.125", "0", null)]
    [InlineData("2,125", "0,5", 2.125f)]
    [InlineData("2,125", "0.5", 2125f)]
    [InlineData("2.125", "0,5", 2125f)]
    [InlineData("2,25", "0", 2.25f)]
    public void ALateDecimalMarkIsSettledByAllRowsOrAskedFor(string late, string neighbor, float? expected)
    {
        string text = "x;y;class\n" + Files.Lines(3000, i => $"{i % 9};{i % 4};a") + $"{late};1;b\n1;{neighbor};b\n";
        if (expected is null)
        {
            Assert.Throws<BadDataException>(() => Files.Load(text)).Message.AssertMentions("line 3002", "--decimal comma");
            return;
        }

        Assert.Equal(expected, Files.Load(text).Table.Amounts()[3000]);
    }

    [Fact]
    public void AStoredNumberIsNeverInDoubt()
    {
        byte[] sheet = Files.Workbook(
            (
                "Sheet",
                [
                    ["x", "y", "class"],
                    [2.125, "1,5", "a"],
                    [3.125, "2,5", "b"],
                ]
            )
        );
        Assert.Equal("2.125,1.5,a|3.125,2.5,b", Files.Load(sheet).Table.Cells());
    }

    [Fact]
    public void ANumberForNoValueMatchesAllItsSpellings()
    {
        var options = new TableOptions { MissingWords = ["-200"] };
        var (table, notices) = Files.Load("x,class\n-200,a\n-200.0,b\n-2e2,a\n-200.5,b\n4,-200.00\n", options);
        Assert.Equal("NaN,a|NaN,b|NaN,a|-200.5,b|4,", table.Cells());
        notices.AssertMentions("3 missing values");
    }

    [Fact]
    public void NinesFarFromTheOtherValuesAreReported()
    {
        var (_, notices) = Files.Load(
            "x,y,class\n" + Files.Lines(100, i => $"{(i % 10 == 0 ? -999 : i % 7)},{i * 37 % 100},{i % 2}")
        );
        notices.AssertMentions("'x' has -999 in 10 rows", "--not-missing -999");
        Assert.DoesNotContain("'y' has", notices, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1700000001|1700000000|1700000003", "1 0 3")]
    [InlineData("1700000000000000001|1700000000000000000|1700000000000000003", "1 0 3")]
    [InlineData("-90000001|-90000002|-90000005", "4 3 0")]
    [InlineData("2460000.125|2460000|2460000.375", "0.125 0 0.375")]
    [InlineData("20240131|20240201|20240301", "0 1 30")]
    public void LargeNumbersKeepTheirDifferences(string cells, string values) =>
        Assert.Equal(values, Join(Read(cells).Amounts()));

    [Theory]
    [InlineData("1990|1991|2024")]
    [InlineData("47.5112|47.5113|47.5119")]
    [InlineData("5|123456789|987654321")]
    public void NumbersThatAFloatServesStayPlain(string cells) =>
        Assert.Equal(0, ((ValueEncoder)Read(cells).Schema.Encoders[0]).Format.Origin);

    [Theory]
    [InlineData("2024-02-28|2024-03-01|", null, "0 2 NaN")]
    [InlineData("01/02/2024|13/02/2024", null, "0 12")]
    [InlineData("1/2/24|1/13/24", null, "0 11")]
    [InlineData("01/02/2024|01/03/2024", DateOrder.DayMonthYear, "0 29")]
    [InlineData("01/02/2024|01/03/2024", DateOrder.MonthDayYear, "0 1")]
    [InlineData("24-01-15|24-01-17", DateOrder.YearMonthDay, "0 2")]
    [InlineData("15 Jan 2024|2024-01-16 12:00|17.01.2024", null, "0 1.5 2")]
    [InlineData("2024-01-15T00:00+01:00|2024-01-15T05:00Z|2024-01-15T12:00+01:00", null, "0 0.25 0.5")]
    public void DatesAreDaysFromTheFirst(string cells, DateOrder? order, string days) =>
        Assert.Equal(days, Join(Read(cells, order).Amounts()));

    [Fact]
    public void AnotherColumnMayShowTheOrderOfDayAndMonth() =>
        Assert.Equal(
            "0,0,a|1,1,b",
            Files.Load("from,to,class\n01/02/2024,01/20/2024,a\n01/03/2024,01/21/2024,b\n").Table.Cells()
        );

    [Fact]
    public void WordsAmongDatesCountAsMissing()
    {
        var (table, notices) = Files.Load("day,class\n2024-01-01,a\nunknown,b\n2024-01-03,a\n0000-00-00,b\n2024-01-05,a\n");
        Assert.Equal("0,a|NaN,b|2,a|NaN,b|4,a", table.Cells());
        notices.AssertMentions("warning", "'unknown' (line 3)", "'0000-00-00' (line 5)");
    }

    [Theory]
    [InlineData("08:30|1:15 PM|23:59:30", "30600 47700 86370")]
    [InlineData("36:15:00|0:00:05", "130500 5")]
    [InlineData("59:30|1:02:10|45:00", "3570 3730 2700")]
    [InlineData("2h|45m|1h 30m", "7200 2700 5400")]
    public void TimesAreSeconds(string cells, string seconds) => Assert.Equal(seconds, Join(Read(cells).Amounts()));

    [Theory]
    [InlineData("\"${0:N0}\"", 1025)]
    [InlineData("{0}%", 1025)]
    [InlineData("{0}:00:00", 1025 * 3600)]
    public void ALabelWithAUnitIsANumberToPredict(string pattern, float second)
    {
        string Cell(int i) => string.Format(CultureInfo.InvariantCulture, pattern, 1000 + (25 * i));
        var (table, _) = Files.Load("x,price\n" + Files.Lines(40, i => $"{i % 7},{Cell(i)}"));
        Assert.Equal(second, Assert.IsAssignableFrom<NumberLabels>(table.Label).Values[1]);
    }

    [Fact]
    public void AFewDosesAreClassesWithTheirOwnNames() =>
        Assert.Equal(
            ["10 mg", "20 mg"],
            ((CategoryLabels)Files.Load("x,dose\n1,10 mg\n2,20 mg\n3,10 mg\n").Table.Label!).Categories
        );

    [Fact]
    public void AnyColumnIsRefusedOrReadAlikeForTrainingAndForPredicting()
    {
        string[][] families =
        [
            [
                "1",
                "0",
                "2,125",
                "2.125",
                "1,5",
                "1.5",
                "1.234,5",
                "-999",
                "1e30",
                "1e-50",
                "99999999999999999999",
                "1700000001",
                "20240115",
            ],
            ["5%", "0,5%", "1.250%", "0", "0.5", "$1,200", "$3k", "$ -", "1.200 €", "2 kg", "3 lb"],
            [
                "01/02/2024",
                "13/02/2024",
                "02/13/2024",
                "01/01/24",
                "24-01-15",
                "2024-01-15",
                "9999-12-31 24:00",
                "1000-01-01T00:00+14:00",
                "Dec-13",
            ],
            ["0:00", "13:05", "59:30", "1:02:10", "999999999:00", "1 pm", "-1h 5m", "5 min"],
            ["", "NA", "unknown", "C85", "3+"],
        ];
        var random = new Random(2);
        var options = new TableOptions { Separator = ';', HasHeader = true };
        int read = 0;
        for (int round = 0; round < 600; round++)
        {
            string[] Pool() =>
                [.. random.GetItems(families[random.Next(families.Length)], 3), .. random.GetItems(families[^1], random.Next(2))];
            var (one, other) = (Pool(), Pool());
            string text =
                "x;y;class\n"
                + Files.Lines(random.Next(1, 12), i => $"{random.GetItems(one, 1)[0]};{random.GetItems(other, 1)[0]};{i % 2}");
            Dataset? trained = null;
            var error = Record.Exception(() => trained = Files.Load(text, options).Table);
            Assert.True(error is null or BadDataException, text + error);
            if (trained is not null)
            {
                var notices = new RecordedNotices();
                using var reader = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(text)), "data", options);
                Dataset? again = null;
                error = Record.Exception(() =>
                    again = new LaterFile(trained.Schema, notices).Labelled(reader.ReadTables().Single(), isTest: true)
                );
                Assert.True(trained.Cells() == again?.Cells(), text + error?.Message + trained.Cells() + "\n" + again?.Cells());
                read++;
            }
        }

        Assert.InRange(read, 100, 500);
    }

    private static string Join(float[] values) =>
        string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private static Dataset Read(string cells, DateOrder? order = null)
    {
        string text = "x\tclass\n" + string.Concat(cells.Split('|').Select((cell, row) => $"{cell}\t{"ab"[row % 2]}\n"));
        var options = new TableOptions
        {
            Separator = '\t',
            HasHeader = true,
            DateOrder = order,
        };
        var table = Files.Load(text, options).Table;
        Assert.IsType<ValueEncoder>(table.Schema.Encoders.Single());
        return table;
    }
}

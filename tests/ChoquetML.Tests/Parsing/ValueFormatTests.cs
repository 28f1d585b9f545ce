using System.Globalization;

namespace ChoquetML.Tests.Parsing;

public class ValueFormatTests
{
    private static readonly ValueFormat Dates = new() { Kind = ValueKind.Date, Clock = ColumnClock.Fixed(0) };

    [Theory]
    [InlineData("1,234.5", "", 1234.5)]
    [InlineData("1.234,5", "", 1234.5)]
    [InlineData("1 234,5", "", 1234.5)]
    [InlineData("1'234.5", "", 1234.5)]
    [InlineData("12,34,567", "", 1234567)]
    [InlineData("(2.5)", "", -2.5)]
    [InlineData("2.5-", "", -2.5)]
    [InlineData("−２.５", "", -2.5)]
    [InlineData("45%", "%", 45)]
    [InlineData("-4,5 %", "%", -4.5)]
    [InlineData("%45", "%", 45)]
    [InlineData("$1,200", "$", 1200)]
    [InlineData("-$5.25", "$", -5.25)]
    [InlineData("$-5.25", "$", -5.25)]
    [InlineData("($1,200.50)", "$", -1200.5)]
    [InlineData("$ (12.00)", "$", -12)]
    [InlineData("R$ 1.200,50", "R$", 1200.5)]
    [InlineData("1.200,50 €", "€", 1200.5)]
    [InlineData("CHF 1'200.50", "CHF", 1200.5)]
    [InlineData("12 EUR", "EUR", 12)]
    [InlineData("3,5 kg", "kg", 3.5)]
    [InlineData("-3.5°C", "°C", -3.5)]
    [InlineData("1.5e-3 mg/dL", "mg/dL", 0.0015)]
    [InlineData("80 m2", "m2", 80)]
    [InlineData("950 sq ft", "sq ft", 950)]
    [InlineData("$33k", "$", 33_000)]
    [InlineData("-€1.5M", "€", -1_500_000)]
    [InlineData("$ -", "$", 0)]
    [InlineData("R$ -", "R$", 0)]
    [InlineData("CHF -", "CHF", 0)]
    [InlineData("-   zł", "zł", 0)]
    [InlineData("$3.50/mo", "$ /mo", 3.5)]
    [InlineData("5 min", "min", 5)]
    public void NumbersAreReadWithTheirUnit(string text, string unit, double expected)
    {
        var format = ValueFormat.Of(text)!;
        Assert.Equal((ValueKind.Number, unit, expected), (format.Kind, format.Unit, Parse(format, text)));
    }

    [Fact]
    public void PlainNumbersAreWhatDotNetReads()
    {
        var random = new Random(3);
        for (int round = 0; round < 50_000; round++)
        {
            string digits = new(random.GetItems<char>("0123456789", random.Next(1, 20)));
            string text =
                (round % 2 == 0 ? "-" : "") + (round % 5 == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), "."));
            long expected = BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(expected, BitConverter.DoubleToInt64Bits(Parse(new(), text)));
            Assert.Equal(expected, BitConverter.DoubleToInt64Bits(Parse(new() { DecimalMark = ',' }, text.Replace('.', ','))));
        }
    }

    [Theory]
    [InlineData("C85")]
    [InlineData("PC 17599")]
    [InlineData("A/5 21171")]
    [InlineData("<5")]
    [InlineData("- kg")]
    [InlineData("10-20")]
    [InlineData("1.2.10")]
    [InlineData("10.0.0.1")]
    [InlineData("1,2,3")]
    [InlineData("12,34,5")]
    [InlineData("16:9")]
    [InlineData("12:75")]
    [InlineData("4th")]
    [InlineData("P001")]
    [InlineData("P1M")]
    [InlineData("May")]
    [InlineData("NaN")]
    [InlineData("2023-02-29")]
    [InlineData("2024-01-15 25:00")]
    [InlineData("555-123-4567")]
    public void OtherTextsAreNoValues(string text) => Assert.Null(ValueFormat.Of(text));

    [Theory]
    [InlineData("kg", "5 Kg", true)]
    [InlineData("days", "1 day", true)]
    [InlineData("kg", "5", true)]
    [InlineData("kg", "5 lb", false)]
    [InlineData("m", "5 ms", false)]
    [InlineData("mW", "5 MW", false)]
    [InlineData("$", "€5", false)]
    [InlineData("", "5%", false)]
    public void AFormatReadsOnlyItsOwnUnit(string unit, string text, bool isRead) =>
        Assert.Equal(isRead, new ValueFormat { Unit = unit }.TryParse(text, out _));

    [Theory]
    [InlineData("2024-01-15", "2024-01-15")]
    [InlineData("2024/1/15", "2024-01-15")]
    [InlineData("20240115", "2024-01-15")]
    [InlineData("15 Jan 2024", "2024-01-15")]
    [InlineData("15-JAN-24", "2024-01-15")]
    [InlineData("15JAN2024", "2024-01-15")]
    [InlineData("Monday, January 15th, 2024", "2024-01-15")]
    [InlineData("15. März 1924", "1924-03-15")]
    [InlineData("15 de agosto de 2024", "2024-08-15")]
    [InlineData("2024年1月15日", "2024-01-15")]
    [InlineData("01/01/2024", "2024-01-01")]
    [InlineData("2024-03", "2024-03-01")]
    [InlineData("Mar 2024", "2024-03-01")]
    [InlineData("Mar-24", "2024-03-01")]
    [InlineData("2024. 1. 15.", "2024-01-15")]
    [InlineData("2024-01-15 13:05 CEST", "2024-01-15 13:05")]
    [InlineData("Mon Jan 15 2024 12:30:00 GMT-0800 (Pacific Standard Time)", "2024-01-15 20:30")]
    [InlineData("2024-Q3", "2024-07-01")]
    [InlineData("2024-01-15T13:05:09.25Z", "2024-01-15 13:05:09.25")]
    [InlineData("2024-01-15 13:05+02:00", "2024-01-15 11:05")]
    [InlineData("2024-01-15T23:05:00-0330", "2024-01-16 02:35")]
    [InlineData("20240115T130509", "2024-01-15 13:05:09")]
    [InlineData("Jan 15, 2024 12:05 AM", "2024-01-15 00:05")]
    [InlineData("Mon Jan 15 13:05:09 +0000 2024", "2024-01-15 13:05:09")]
    public void DatesThatShowTheirOrderNeedNone(string text, string expected) =>
        Assert.Equal(SecondsOf(expected), Parse(Dates, text));

    [Theory]
    [InlineData(DateOrder.DayMonthYear, "2003-02-01")]
    [InlineData(DateOrder.MonthDayYear, "2003-01-02")]
    [InlineData(DateOrder.YearMonthDay, "2001-02-03")]
    public void OtherDatesFollowTheGivenOrder(DateOrder order, string expected)
    {
        Assert.Equal(SecondsOf(expected), Parse(Dates with { DateOrder = order }, "01/02/03"));
        Assert.False(Dates.TryParse("01/02/03", out _));
    }

    [Theory]
    [InlineData("en-US", "G", DateOrder.MonthDayYear)]
    [InlineData("en-GB", "G", DateOrder.DayMonthYear)]
    [InlineData("de-DE", "G", DateOrder.DayMonthYear)]
    [InlineData("nl-NL", "G", DateOrder.DayMonthYear)]
    [InlineData("ja-JP", "G", DateOrder.Unknown)]
    [InlineData("en-US", "F", DateOrder.Unknown)]
    [InlineData("en-US", "R", DateOrder.Unknown)]
    [InlineData("fr-FR", "d MMM yyyy HH:mm:ss", DateOrder.Unknown)]
    [InlineData("de-DE", "d. MMM yyyy HH:mm:ss", DateOrder.Unknown)]
    [InlineData("es-ES", "d MMMM yyyy HH:mm:ss", DateOrder.Unknown)]
    [InlineData("it-IT", "d MMM yyyy HH:mm:ss", DateOrder.Unknown)]
    public void DatesAreReadAsCulturesWriteThem(string culture, string pattern, DateOrder order)
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            int seconds = random.Next(int.MinValue, int.MaxValue);
            string text = DateTime.UnixEpoch.AddSeconds(seconds).ToString(pattern, new CultureInfo(culture));
            Assert.Equal(seconds, Parse(Dates with { DateOrder = order }, text));
        }
    }

    [Theory]
    [InlineData("13:05", 47_100)]
    [InlineData("1:05:30 PM", 47_130)]
    [InlineData("12:05 am", 300)]
    [InlineData("1 pm", 46_800)]
    [InlineData("36:15:00", 130_500)]
    [InlineData("-0:30", -1800)]
    [InlineData("1:23.5", 83.5)]
    [InlineData("1.02:00:00", 93_600)]
    [InlineData("1 days 02:00:00", 93_600)]
    [InlineData("-1 days +23:00:00", -3600)]
    [InlineData("1h 30m", 5400)]
    [InlineData("P1DT1H30M", 91_800)]
    public void TimesAndDurationsAreSeconds(string text, double expected)
    {
        var format = ValueFormat.Of(text)!;
        Assert.Equal((ValueKind.Time, expected), (format.Kind, Parse(format, text)));
    }

    [Fact]
    public void AStopwatchCountsMinutesFirst()
    {
        var format = new ValueFormat { Kind = ValueKind.Stopwatch };
        Assert.Equal((3570, 3730), (Parse(format, "59:30"), Parse(format, "1:02:10")));
    }

    [Theory]
    [InlineData("1700000000000000003", 3)]
    [InlineData("1,699,999,999,999,999,999", -1)]
    public void AnOriginKeepsTheLastDigits(string text, double expected) =>
        Assert.Equal(expected, Parse(new() { Origin = 1_700_000_000_000_000_000 }, text));

    [Theory]
    [InlineData('.', "-200.0", double.NaN)]
    [InlineData('.', "-2e2", double.NaN)]
    [InlineData(',', "-200,00", double.NaN)]
    [InlineData(',', "-99,90", double.NaN)]
    [InlineData(',', "-200.000", -200_000)]
    [InlineData('.', " none ", double.NaN)]
    [InlineData('.', "", double.NaN)]
    [InlineData('.', "200", 200)]
    public void AWordForNoValueMatchesEverySpellingOfItsNumber(char mark, string text, double expected) =>
        Assert.Equal(expected, Parse(new() { DecimalMark = mark, MissingWords = ["-200", "-99.9", "none"] }, text));

    [Fact]
    public void AnyTextIsReadByTheFormatFoundForIt()
    {
        string[] pieces =
        [
            .. "0 1 12 31 59 2024 20240115 130509 999999999 99999999999999999999 : : - - / . . , ( ) + % $ e E T Z P Q pm h days Jan 年 １".Split(
                ' '
            ),
            " ",
        ];
        var random = new Random(2);
        var kinds = new HashSet<ValueKind>();
        for (int round = 0; round < 200_000; round++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(9)));
            if (ValueFormat.Of(text) is { } format)
            {
                Assert.False(double.IsNaN(Parse(format with { Origin = 5 }, text)), text);
                kinds.Add(format.Kind);
            }
        }

        Assert.Equal(3, kinds.Count);
    }

    private static double SecondsOf(string date) =>
        (DateTime.Parse(date, CultureInfo.InvariantCulture) - DateTime.UnixEpoch).TotalSeconds;

    private static double Parse(ValueFormat format, string text)
    {
        Assert.True(format.TryParse(text, out double value), text);
        return value;
    }
}

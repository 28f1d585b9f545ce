using System.Globalization;
using ChoquetML.Tests.Featurization;
using static ChoquetML.Tests.Featurization.Frame;

namespace ChoquetML.Tests.Parsing;

/// <summary>Training infers a column's format. It is saved, and reads each later cell by itself.</summary>
public class TrainedFormatTests
{
    private static readonly DateTime Start = new(2023, 1, 1);

    public static TheoryData<string> Cultures =>
        [
            .. "fr-FR de-AT es-ES es-CO it-IT pt-BR nl-NL ca-ES pl-PL cs-CZ hr-HR ru-RU uk-UA tr-TR el-GR sv-SE fi-FI hu-HU lt-LT id-ID hi-IN he-IL ja-JP ko-KR zh-CN".Split(
                ' '
            ),
        ];

    [Theory]
    [MemberData(nameof(Cultures))]
    public void DatesAndTimesAreReadInTheWordsOfTheirCulture(string name)
    {
        var culture = CultureInfo.GetCultureInfo(name);
        DateTime[] moments = [.. Enumerable.Range(0, 100).Select(row => Start.AddMinutes(row * 5303))];
        string longDate = culture.DateTimeFormat.LongDatePattern;
        string shortened = longDate
            .Replace("MMMM", "MMM", StringComparison.Ordinal)
            .Replace("dddd", " ddd", StringComparison.Ordinal);
        string clock = name is "ja-JP" or "ko-KR" or "zh-CN" ? " tt h':'mm" : " h':'mm tt";
        foreach (string pattern in new[] { longDate + clock, shortened + " HH':'mm" })
        {
            string[] cells = Array.ConvertAll(moments, moment => moment.ToString(pattern, culture));
            var format = Trained(cells[..70]);
            Assert.Equal(moments, cells.Select(cell => DateIn(format, cell)));
        }
    }

    [Theory]
    [InlineData("Montag, 02.01.2023|Freitag, 13.01.2023", "So., 05.02.2023", "2023-02-05")]
    [InlineData("mar, 7 mar 2023|lun, 9 ene 2023|mié, 5 abr 2023", "mar 2024", "2024-03-01")]
    [InlineData("sty-23|lut-23|kwi-23|paź-23", "lis-24", "2024-11-01")]
    [InlineData("17/05/1931|13/10/1956|05/04/1995", "15/03/40", "1940-03-15")]
    [InlineData("17/05/1931|13/10/1956|05/04/1995|31/12/9999", "15/03/05", "2005-03-15")]
    [InlineData("17/05/31|13/10/48|13/10/52|05/04/70|05/04/95", "15/03/40", "1940-03-15")]
    [InlineData("17/05/2031|13/10/2044|05/04/2060", "15/03/55", "2055-03-15")]
    [InlineData("01/01/22|02/01/22|03/01/22|04/01/22|01/01/23", "05/01/23", "2023-05-01")]
    [InlineData("01/01/2022|01/04/2022|01/07/2022|01/10/2022", "01/04/2023", "2023-04-01")]
    public void ALaterDateIsReadAsThoseOfTraining(string training, string later, string expected) =>
        Assert.Equal(Date(expected), DateIn(Trained(training.Split('|')), later));

    [Fact]
    public void AFewDaysOrMonthsInARowAreAskedAbout() =>
        Assert.Throws<TableException>(() => Trained(["01/01/22", "02/01/22", "03/01/22", "04/01/22", "05/01/22"]));

    [Theory]
    [InlineData("Asia/Tokyo", 30)]
    [InlineData("Asia/Kolkata", 365)]
    [InlineData("Europe/Berlin", 30)]
    [InlineData("Europe/London", 365)]
    [InlineData("America/Chicago", 365)]
    [InlineData("Australia/Sydney", 365)]
    public void AMomentInUtcIsPutOnTheClockOfTraining(string name, int days)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(name);
        DateTimeOffset Local(double day) =>
            TimeZoneInfo.ConvertTime(new DateTimeOffset(Start, default).AddHours(Math.Round(day * 24)), zone);
        var format = Trained([.. Enumerable.Range(0, 200).Select(row => $"{Local(row * days / 200.0):o}")]);
        DateTimeOffset[] later = [.. Enumerable.Range(0, 2000).Select(row => Local(400 + (row * 0.37)))];
        var expected = later.Select(moment => moment.DateTime);
        Assert.Equal(expected, later.Select(moment => DateIn(format, $"{moment:o}")));
        Assert.Equal(expected, later.Select(moment => DateIn(format, $"{moment.UtcDateTime:o}")));
    }

    [Fact]
    public void ATypedMomentGivesTheFeaturesOfItsText()
    {
        DateTimeOffset[] moments =
        [
            .. Enumerable.Range(0, 50).Select(row => new DateTimeOffset(Start.AddMinutes(row * 97), TimeSpan.FromHours(9))),
        ];
        var texts = Of(Texts("x", moments.Select(moment => $"{moment:o}")));
        var utc = Of(Column("x", moments.Select(moment => moment.UtcDateTime)));
        var fromTexts = Fit(texts);
        Assert.Equal(fromTexts.Features(texts), fromTexts.Features(utc));
        Assert.Equal(fromTexts.Features(texts), fromTexts.Features(Of(Column("x", moments.Select(moment => moment.DateTime)))));
        Assert.Equal(Fit(utc).Features(utc), Fit(utc).Features(texts));
    }

    [Fact]
    public void RowsOfSeveralPlacesKeepTheirHour()
    {
        var format = Trained(["2023-01-11T04:57+01:00", "2023-01-09T21:20-08:00", "2023-01-10T09:00+09:00"]);
        Assert.Equal(Date("2023-02-01 09:30"), DateIn(format, "2023-02-01T09:30-08:00"));
        Assert.Equal(Date("2023-02-01 09:30"), DateIn(format, "2023-02-01T09:30+05:30"));
    }

    [Theory]
    [InlineData("3:04 p. m.|11:20 a. m.|12:15 a. m.", "1:00 p.m.", 46_800)]
    [InlineData("27:04|15:21|59:24", "58:00", 3480)]
    [InlineData("3:45|4:12|2:58", "62:10", 3730)]
    [InlineData("3:45|0:00:00|2:58", "0:00:00", 0)]
    [InlineData("27:04|1:01:00|59:24", "1:02:10", 3730)]
    [InlineData("08:30|09:15|10:00", "09:30:00", 34_200)]
    [InlineData("08:31|17:16|10:07", "1:15 PM", 47_700)]
    [InlineData("R$ 975.00|R$ -|R$ 1475.00", "R$ -", 0)]
    [InlineData("282|587|614", "6**", double.NaN)]
    [InlineData("$282|$587|$614", "$1,2**.00", double.NaN)]
    [InlineData("5%|46%|91%", "0.45%", 0.45)]
    [InlineData("950K|12M|367.5M", "2.5B", 2.5e9)]
    [InlineData("5%|46%|91%", "45", 45)]
    [InlineData("5%|46%|91%|0.5|12", "0.45", 0.45)]
    [InlineData("4.353,50|5.387|1.393,25", "2.500", 2500)]
    public void ALaterValueIsOnTheScaleOfTraining(string training, string later, double expected)
    {
        Assert.True(Trained(training.Split('|')).TryParse(later, out double value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("27:04|15:21|59:24", "1:02:10", "two parts")]
    [InlineData("3:45|4:12|2:58", "1h 5m", "two parts")]
    [InlineData("5%|46%|91%", "0.45", "% sign")]
    [InlineData("5%|46%|91%", "~0.45", "% sign")]
    [InlineData("1.6|1.8|2.5", "2.0T", "numbers")]
    [InlineData("2023-01-11T04:57+01:00|2023-01-09T21:20-08:00", "2023-02-01T09:30+00:00", "not UTC")]
    public void ACellOfAnUnknownScaleIsAnError(string training, string later, string reason)
    {
        var model = Fit(Of(training));
        var error = Assert.Throws<FormatException>(() => model.Features(Of($"{training}|{later}")));
        error.Message.AssertMentions(later, reason);
    }

    [Fact]
    public void AFractionIsAnErrorAmongPercentagesAlsoAsAFloat()
    {
        var model = Fit(Of("5%|46%|91%"));
        Assert.Equal("45|0", model.Features(Of(Column("x", [45f, 0]))));
        Assert.Throws<FormatException>(() => model.Features(Of(Column("x", [0.45f]))));
    }

    [Fact]
    public void ALabelOfTwoPartsIsCountedInTheSmaller()
    {
        var data = Of(Column("x", [1f, 2, 3]), Texts("time", ["24:24", "31:05", "19:59"]));
        var options = new TableFeaturizingEstimator.Options { LabelColumnName = "time", LabelKind = LabelKind.Number };
        Assert.Equal(
            [1464, 1865, 1199],
            new MLContext().Transforms.FeaturizeTable(options).Fit(data).Transform(data).GetColumn<float>("Label")
        );
    }

    [Theory]
    [InlineData("+1555{0}{0}", "+1555{0}{0}", "(555) 010-{0}")]
    [InlineData("{0} brick", "{0} timber", "{0} concrete")]
    [InlineData("{0} kg", "{0} kg", "{0} m")]
    public void AColumnWithManyOddCellsIsNoNumber(params string[] patterns)
    {
        var cells = Enumerable
            .Range(0, 120)
            .Select(row => string.Format(CultureInfo.InvariantCulture, patterns[row % 3], 1900 + row));
        var data = Of(Texts("x", cells), Column("y", Enumerable.Range(0, 120).Select(row => row % 7f)));
        Assert.Contains(
            new MLContext().Transforms.FeaturizeTable().Fit(data).Columns[0].Role,
            new[] { ColumnRole.Text, ColumnRole.LeftOut }
        );
    }

    [Theory]
    [InlineData(0, "R$", "R$ -", double.NaN)]
    [InlineData(0, "R$", "R$ 0", 0)]
    [InlineData(0, "", "6**", 6)]
    [InlineData(0, "%", "0.45", 0.45)]
    [InlineData(0, "$ T", "$1.5T", 1.5)]
    [InlineData(0, "m", "10 Ft", 3.048)]
    [InlineData(1, "", "01/01/40", 25_567 * 86_400.0)]
    [InlineData(1, "", "1970-01-01T00:00-08:00", 9 * 3600)]
    [InlineData(2, "", "58:00", 58 * 3600)]
    public void AFormatOfReleaseThreeReadsAsItDid(int kind, string unit, string cell, double expected)
    {
        var writer = new ModelWriter();
        writer.Int(kind);
        writer.Flag(false);
        writer.Text(unit);
        writer.Choice(DateOrder.DayMonthYear);
        writer.Number(3600);
        writer.Array<int>([0, 0, 0, 0]);
        writer.List<string>(["R$ -"], writer.Text);
        writer.Flag(true);
        byte[] saved = writer.Written.ToArray();
        var format = ValueFormat.Read(new ModelReader(saved));
        Assert.True(format.TryParse(cell, out double value));
        Assert.Equal(expected, value, 1e-12);
        Assert.Equal(saved, Saved(format));
    }

    private static ITransformer Fit(IDataView data) => new MLContext().Transforms.FeaturizeTable().Fit(data).Reloaded(data);

    private static ValueFormat Trained(string[] cells)
    {
        var column = new MLContext()
            .Transforms.FeaturizeTable()
            .Fit(Of(Texts("x", cells), Column("y", cells.Select(_ => 1f))))
            .Schema.Encoders[0];
        return ValueFormat.Read(new ModelReader(Saved(Assert.IsType<Schemas.ValueEncoder>(column).Format)));
    }

    private static byte[] Saved(ValueFormat format)
    {
        var writer = new ModelWriter();
        format.Write(writer);
        return writer.Written.ToArray();
    }

    private static DateTime Date(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private static DateTime DateIn(ValueFormat format, string cell)
    {
        Assert.True(format.TryParse(cell, out double seconds), cell);
        return DateTime.UnixEpoch.AddSeconds(seconds + (double)format.Origin);
    }
}

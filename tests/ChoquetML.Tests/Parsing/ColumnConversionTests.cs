using System.Security.Cryptography;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Tests.Parsing;

public class ColumnConversionTests
{
    private const int Start2024 = 1_704_067_200;

    private static readonly ValueFormat Dates = new()
    {
        Kind = ValueKind.Date,
        DateOrder = DateOrder.DayMonthYear,
        Origin = Start2024,
        Clock = ColumnClock.Fixed(3600),
    };

    private static readonly ColumnConvertingTransformer Converter = new([
        new(
            "Price",
            "Price",
            new()
            {
                Unit = "€",
                DecimalMark = ',',
                MissingWords = ["-1", "n/a"],
            }
        ),
        new("Days", "Day", Dates),
        new("Weekday", "Day", Dates, ValuePart.Weekday),
    ]);

    private readonly MLContext _ml = new();

    [Fact]
    public void TextBecomesFeaturesAlsoAfterSavingAndLoading()
    {
        var data = _ml.Data.LoadFromEnumerable<Sale>([
            new("1.200,5 €", "03/02/2024"),
            new("-1,00", "2024-01-01T23:00Z"),
            new("n/a", ""),
        ]);
        using var zip = new MemoryStream();
        _ml.Model.Save(Converter, data.Schema, zip);
        var loaded = new MLContext().Model.Load(zip, out _);
        foreach (var converted in new[] { Converter.Transform(data), loaded.Transform(data) })
        {
            Assert.Equal([1200.5f, float.NaN, float.NaN], converted.GetColumn<float>("Price"));
            Assert.Equal([33, 1, float.NaN], converted.GetColumn<float>("Days"));
            Assert.Equal(["Saturday", "Tuesday", ""], converted.GetColumn<string>("Weekday"));
            Assert.Equal(["03/02/2024", "2024-01-01T23:00Z", ""], converted.GetColumn<string>("Day"));
        }
    }

    [Fact]
    public void TypedColumnsServeAsWell()
    {
        var engine = _ml.Model.CreatePredictionEngine<TypedSale, Converted>(Converter);
        var converted = engine.Predict(new() { Price = 1200, Day = new DateTime(2024, 2, 3) });
        Assert.Equal((1200, 33, "Saturday"), (converted.Price, converted.Days, converted.Weekday));
        converted = engine.Predict(new() { Price = -1 });
        Assert.Equal((float.NaN, float.NaN, ""), (converted.Price, converted.Days, converted.Weekday));
    }

    [Fact]
    public void AnUnreadableTextThrowsWhenItsOutputIsRead()
    {
        var converted = Converter.Transform(_ml.Data.LoadFromEnumerable<Sale>([new("$5", "2024-01-02")]));
        Assert.Equal([1], converted.GetColumn<float>("Days"));
        string message = Assert.Throws<FormatException>(() => converted.GetColumn<float>("Price").ToList()).Message;
        Assert.All(["'Price'", "'$5'", "1,5 €"], fact => Assert.Contains(fact, message, StringComparison.Ordinal));
    }

    [Fact]
    public void AColumnOfAnotherTypeIsRefused()
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumn("Price", NumberDataViewType.Single);
        schema.AddColumn("Day", BooleanDataViewType.Instance);
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => Converter.GetOutputSchema(schema.ToSchema()));
        Assert.Contains("'Day'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void PartsFollowTheCalendarAndTheClock()
    {
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            int seconds = random.Next(int.MinValue, int.MaxValue);
            var moment = DateTime.UnixEpoch.AddSeconds(seconds);
            float Part(ValuePart part) => new ColumnConversion("out", "in", Dates, part).Apply((double)seconds - Start2024);
            double Nearest(Func<int, DateTime> candidate) =>
                Enumerable.Range(-1, 3).Min(step => (moment - candidate(step)).Duration().TotalHours);

            Assert.Equal((float)moment.DayOfWeek, Part(ValuePart.Weekday));
            Assert.Equal(Nearest(step => moment.Date.AddDays(step)), Part(ValuePart.HoursFromMidnight), 1e-5);
            Assert.Equal(Nearest(step => moment.Date.AddDays(step).AddHours(6)), Part(ValuePart.HoursFromSix), 1e-5);
            Assert.Equal(Nearest(step => new(moment.Year + step, 1, 1)) / 24, Part(ValuePart.DaysFromJanuary), 2.0);
            Assert.Equal(Nearest(step => new(moment.Year + step, 4, 1)) / 24, Part(ValuePart.DaysFromApril), 2.0);
        }
    }

    [Fact]
    public void EveryChangedOrLostByteIsNoticed()
    {
        byte[] saved = Saved();
        for (int place = 0; place < saved.Length; place++)
        {
            byte[] changed = [.. saved];
            changed[place] ^= 0x40;
            Assert.IsType(
                place < sizeof(int) ? typeof(NotSupportedException) : typeof(InvalidDataException),
                Record.Exception(() => Read(changed))
            );
            Assert.Throws<InvalidDataException>(() => Read(saved[..place]));
        }
    }

    [Fact]
    public void ForgedBytesLoadOrAreCalledDamaged()
    {
        const int PayloadStart = 2 * sizeof(int);
        const int Trailer = SHA256.HashSizeInBytes;
        var random = new Random(2);
        int refused = 0;
        for (int round = 0; round < 3000; round++)
        {
            byte[] forged = Saved();
            forged[random.Next(PayloadStart, forged.Length - Trailer)] = (byte)random.Next(256);
            SHA256.HashData(forged.AsSpan(PayloadStart..^Trailer), forged.AsSpan(^SHA256.HashSizeInBytes));
            var error = Record.Exception(() => Read(forged));
            Assert.True(error is null or InvalidDataException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 2999);
    }

    private static byte[] Saved()
    {
        var bytes = new MemoryStream();
        Converter.Write(new BinaryWriter(bytes));
        return bytes.ToArray();
    }

    private static ColumnConvertingTransformer Read(byte[] bytes) =>
        ColumnConvertingTransformer.Read(new BinaryReader(new MemoryStream(bytes)));

    private sealed record Sale(string Price, string Day);

    private sealed class TypedSale
    {
        public long Price { get; set; }

        public DateTime Day { get; set; }
    }

    private sealed class Converted
    {
        public float Price { get; set; }

        public float Days { get; set; }

        public string Weekday { get; set; } = "";
    }
}

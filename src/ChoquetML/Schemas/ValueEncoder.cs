namespace ChoquetML.Schemas;

/// <summary>One feature of a number, a date or a time.</summary>
/// <param name="Weekdays">For a weekday, the days that training had; each has a slot.</param>
/// <param name="IsIdle">Whether it belongs to a cycle that the label does not follow.</param>
internal sealed record ValueFeature(ColumnConversion Conversion, DayOfWeek[] Weekdays, bool IsIdle)
{
    public string Name => Conversion.OutputColumnName;

    public int SlotCount => Math.Max(1, Weekdays.Length);

    public FeaturePart Part =>
        Conversion switch
        {
            { Part: ValuePart.Amount, Format.Kind: ValueKind.Date } => FeaturePart.Date,
            { Part: ValuePart.DaysFromJanuary or ValuePart.DaysFromApril } => FeaturePart.Season,
            _ => FeaturePart.None,
        };
}

/// <summary>Writes a number, or the parts of a date or a time. The cell is read once for all of them.</summary>
internal sealed class ValueEncoder(string name, ValueFeature[] features, ColumnCodes codes) : ColumnEncoder(name)
{
    private const int DaysInWeek = 7;

    public ValueFormat Format => features[0].Conversion.Format;

    public ColumnCodes Codes => codes;

    /// <summary>Whether the file of training showed its decimal mark. If not, a later file must.</summary>
    public bool KnowsMark { get; init; }

    public IReadOnlyList<ColumnConversion> Conversions => [.. features.Select(feature => feature.Conversion)];

    public override ColumnRole Role =>
        Format.Kind switch
        {
            ValueKind.Number => ColumnRole.Number,
            ValueKind.Date => ColumnRole.Date,
            _ => ColumnRole.Time,
        };

    public override int SlotCount => features.Sum(feature => feature.SlotCount);

    public override IEnumerable<string> SlotNames =>
        features.SelectMany(feature => feature.Weekdays.Select(day => $"{feature.Name}.{day}").DefaultIfEmpty(feature.Name));

    /// <summary>A number that is its own feature.</summary>
    public static ValueEncoder OfNumber(string name, ValueFormat format) =>
        new(name, [new(new(name, name, format), [], IsIdle: false)], ColumnCodes.None);

    public static ValueEncoder Read(string name, ModelReader reader)
    {
        var format = ValueFormat.Read(reader);
        var features = reader.List("column parts", Enum.GetValues<ValuePart>().Length, () =>
            new ValueFeature(
                ColumnConversion.Loaded(reader.Text("column names"), name, format, reader.Choice<ValuePart>("column parts")),
                reader.List("weekdays", DaysInWeek, () => reader.Choice<DayOfWeek>("weekdays")),
                reader.Flag("column parts")
            )
        );
        bool fitWeekdays = features.All(each => (each.Weekdays.Length > 0) == (each.Conversion.Part == ValuePart.Weekday));
        ModelReader.Require(features.Length > 0 && fitWeekdays, "column parts");
        return new(name, features, ColumnCodes.Read(reader))
        {
            KnowsMark = reader.Version == 1 ? format.DecimalMark == ',' : reader.Flag("decimal marks"),
        };
    }

    /// <summary>This column with its first feature, the amount, counted from another value of it.</summary>
    public ValueEncoder From(float amount)
    {
        decimal shift = Format.Kind == ValueKind.Date ? (decimal)Math.Round((double)amount * Seconds.PerDay) : (decimal)amount;
        var format = Format with { Origin = Format.Origin + shift };
        var moved = Array.ConvertAll(features, feature =>
            feature with
            {
                Conversion = feature.Conversion with { Format = format },
            }
        );
        return new(Name, moved, codes) { KnowsMark = KnowsMark };
    }

    public override void Write(ModelWriter writer)
    {
        Format.Write(writer);
        writer.List(features, feature =>
        {
            writer.Text(feature.Name);
            writer.Choice(feature.Conversion.Part);
            writer.List(feature.Weekdays, writer.Choice);
            writer.Flag(feature.IsIdle);
        });
        codes.Write(writer);
        writer.Flag(KnowsMark);
    }

    public override IEnumerable<KnownFeature> Features(int firstSlot)
    {
        foreach (var feature in features)
        {
            yield return new(feature.Name, firstSlot, feature.Weekdays.Length, feature.IsIdle)
            {
                Column = Name,
                Part = feature.Part,
            };
            firstSlot += feature.SlotCount;
        }
    }

    public override Action<SlotWriter> Open(DataViewRow row, ColumnSource source, int firstSlot)
    {
        var read = Values(row, source);
        return slots =>
        {
            double value = read();
            int slot = firstSlot;
            foreach (var feature in features)
            {
                float part = feature.Conversion.Apply(value);
                if (feature.Weekdays.Length == 0)
                {
                    slots.Add(slot, part);
                }
                else if (!float.IsNaN(part) && Array.IndexOf(feature.Weekdays, (DayOfWeek)part) is >= 0 and int day)
                {
                    slots.Add(slot + day, 1);
                }

                slot += feature.SlotCount;
            }
        };
    }

    /// <summary>Whether some data has this column as numbers that are the feature as they stand.</summary>
    public bool IsPlainIn(DataViewSchema data) =>
        Format is { Kind: ValueKind.Number, Unit: "", Origin: 0 } && data.GetColumnOrNull(Name)?.Type is NumberDataViewType;

    /// <summary>Reads the current row's number or seconds, less the origin; NaN if it is missing.</summary>
    public Func<double> Values(DataViewRow row, ColumnSource source) => codes.Filter(row, source, Format);

    public override Func<object?> Keys(DataViewRow row, ColumnSource source)
    {
        var read = Values(row, source);

        // A table gives a number as a float or by its text, which must be the same key. Adding 0 turns -0 into 0.
        return () =>
            read() is var value && double.IsNaN(value) ? null : (Format.Kind == ValueKind.Number ? (float)value : value) + 0.0;
    }

    public override Tensor? Export(IOnnxTarget target, Tensor source, DataViewType type) =>
        type is NumberDataViewType && Format is { Kind: ValueKind.Number, ChangesNumbers: false }
            ? codes.Filter(source.AsNumber.Shaped(-1, 1))
            : null;

    public override IEnumerable<ColumnEncoder> AfterConversion() => features.Select(Converted);

    private ColumnEncoder Converted(ValueFeature feature)
    {
        var plain = feature with { Conversion = new(feature.Name, feature.Name, new ValueFormat()) };
        return feature.Weekdays.Length > 0
            ? new CategoryEncoder(feature.Name, Array.ConvertAll(feature.Weekdays, day => day.ToString()), MissingWords.Default)
            : new ValueEncoder(feature.Name, [plain], Format.Origin == 0 ? codes : ColumnCodes.None);
    }
}

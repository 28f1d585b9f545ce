namespace ChoquetML.Tasks;

/// <summary>
/// The original value of each label key. Values are kept as text that reads back exactly in every culture, with their type.
/// </summary>
/// <param name="typePlace">A place in <see cref="Types"/>; -1 for keys without values, whose names are their numbers from 0.</param>
internal sealed class LabelValues(int typePlace, string[] names)
{
    /// <summary>The positions in this list are part of the model format.</summary>
    private static readonly PrimitiveDataViewType[] Types =
    [
        TextDataViewType.Instance,
        BooleanDataViewType.Instance,
        NumberDataViewType.Single,
        NumberDataViewType.Double,
        NumberDataViewType.SByte,
        NumberDataViewType.Int16,
        NumberDataViewType.Int32,
        NumberDataViewType.Int64,
        NumberDataViewType.Byte,
        NumberDataViewType.UInt16,
        NumberDataViewType.UInt32,
        NumberDataViewType.UInt64,
        TimeSpanDataViewType.Instance,
        DateTimeOffsetDataViewType.Instance,
        DateTimeDataViewType.Instance,
    ];

    /// <summary>For regression.</summary>
    public static LabelValues None { get; } = new(-1, []);

    public static LabelValues Booleans { get; } = new(PlaceOf(typeof(bool)), [bool.FalseString, bool.TrueString]);

    public IReadOnlyList<string> Names { get; } = Array.AsReadOnly(names);

    public int Count => Names.Count;

    public bool AreTexts => typePlace == 0;

    public LearningTask LearningTask => Count > 0 ? new Classification(Count) : new Regression();

    private PrimitiveDataViewType ItemType => Types[typePlace];

    public static LabelValues Of(DataViewSchema.Column label)
    {
        ulong count = ((KeyDataViewType)label.Type).Count;
        if (count is < 1 or > Limits.Classes)
        {
            throw ColumnErrors.Mismatch(
                Text.Of(
                    $"The label column '{label.Name}' has {count:N0} key values, but 1 to {Limits.Classes:N0} are needed. Check that the data has rows with labels; for a numeric label use the regression trainer."
                )
            );
        }

        object[] values = Annotation.Items(label, Annotation.KeyValues);
        int type = values.Length == (int)count ? PlaceOf(values[0].GetType()) : -1;
        return new(type, [.. Enumerable.Range(0, (int)count).Select(key => TextOf(type >= 0 ? values[key] : key))]);
    }

    /// <summary>One value of the type that the key column will have.</summary>
    public static LabelValues Like(SchemaShape.Column label)
    {
        int type = PlaceOf(ColumnKind.Find(label.Annotations, Annotation.KeyValues)?.ItemType.RawType);
        return new(type, [type >= 0 ? TextOf(Activator.CreateInstance(Types[type].RawType)!) : ""]);
    }

    public static LabelValues Read(ModelReader reader)
    {
        int type = reader.Int("label type", -1, Types.Length - 1);
        var labels = new LabelValues(type, reader.List("classes", Limits.Classes, () => reader.Text("classes")));
        try
        {
            labels.AnnotatorOf(Annotation.KeyValues)(new DataViewSchema.Annotations.Builder());
            return labels;
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            throw ModelReader.Damaged("its classes are not of their stated type");
        }
    }

    /// <summary>A value as <see cref="Names"/> would have it.</summary>
    public static string TextOf(object value) =>
        value switch
        {
            DateTime or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public LabelValues With(string[] others) => new(typePlace, others);

    public bool IsTypeOf(DataViewSchema.Column column) =>
        typePlace >= 0 && column.Type is not KeyDataViewType && column.Type.RawType == ItemType.RawType;

    /// <summary>
    /// The name of the class that a text stands for. Keys without values are their own numbers, so all lower ones come before it.
    /// </summary>
    public IEnumerable<string> NamesUpTo(string text, string columnName)
    {
        int Key() => (int)Math.Min(Limits.Classes, uint.Parse(text, CultureInfo.InvariantCulture));
        try
        {
            return typePlace >= 0 ? [TextOf(Parse(text, ItemType))] : Enumerable.Range(0, Key() + 1).Select(key => TextOf(key));
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            throw new InvalidOperationException(
                $"The label '{text}' in '{columnName}' is not of the type of the model's classes, such as '{Names[0]}'. Give labels of the type that training had.",
                error
            );
        }
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(typePlace);
        writer.List(Names, writer.Text);
    }

    /// <summary>What adds the values in their original type, if there are any.</summary>
    public Action<DataViewSchema.Annotations.Builder> AnnotatorOf(string kind) =>
        typePlace >= 0 ? builder => ItemType.Bind(Annotate<int>)(this, builder, kind) : _ => { };

    private static void Annotate<T>(LabelValues labels, DataViewSchema.Annotations.Builder builder, string kind)
    {
        var type = labels.ItemType;
        builder.AddVector<T>(kind, new(type, labels.Count), [.. labels.Names.Select(name => (T)Parse(name, type))]);
    }

    private static int PlaceOf(Type? rawType) => Array.FindIndex(Types, type => type.RawType == rawType);

    private static object Parse(string text, PrimitiveDataViewType type) =>
        type switch
        {
            TextDataViewType => text.AsMemory(),
            TimeSpanDataViewType => TimeSpan.Parse(text, CultureInfo.InvariantCulture),
            DateTimeOffsetDataViewType => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture),
            DateTimeDataViewType => DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind),
            _ => Convert.ChangeType(text, type.RawType, CultureInfo.InvariantCulture),
        };
}

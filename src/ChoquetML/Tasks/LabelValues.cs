using System.Globalization;
using ChoquetML.Views;

namespace ChoquetML.Tasks;

/// <summary>
/// The original value of each label key. Values are kept as text that reads back exactly in every culture, with their type.
/// </summary>
internal sealed class LabelValues
{
    /// <summary>The positions in this list are part of the model format. Each is made when it is needed, which saves start-up time.</summary>
    private static readonly (PrimitiveDataViewType ItemType, Func<PrimitiveDataViewType, LabelType> Create)[] Types =
    [
        (TextDataViewType.Instance, type => new LabelType<ReadOnlyMemory<char>>(
            type,
            value => value.ToString(),
            text => text.AsMemory()
        )),
        (BooleanDataViewType.Instance, type => new LabelType<bool>(type, value => value.ToString(), bool.Parse)),
        (NumberDataViewType.Single, type => Formatted<float>(type)),
        (NumberDataViewType.Double, type => Formatted<double>(type)),
        (NumberDataViewType.SByte, type => Formatted<sbyte>(type)),
        (NumberDataViewType.Int16, type => Formatted<short>(type)),
        (NumberDataViewType.Int32, type => Formatted<int>(type)),
        (NumberDataViewType.Int64, type => Formatted<long>(type)),
        (NumberDataViewType.Byte, type => Formatted<byte>(type)),
        (NumberDataViewType.UInt16, type => Formatted<ushort>(type)),
        (NumberDataViewType.UInt32, type => Formatted<uint>(type)),
        (NumberDataViewType.UInt64, type => Formatted<ulong>(type)),
        (TimeSpanDataViewType.Instance, type => Formatted<TimeSpan>(type, "c")),
        (DateTimeOffsetDataViewType.Instance, type => Formatted<DateTimeOffset>(type, "O")),
        (DateTimeDataViewType.Instance, type => new LabelType<DateTime>(
            type,
            value => value.ToString("O"),
            text => DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind)
        )),
    ];

    // -1 for keys without values, whose names are their numbers from 0.
    private readonly int _type;

    private LabelValues(int type, string[] names)
    {
        _type = type;
        Names = Array.AsReadOnly(names);
    }

    /// <summary>For regression.</summary>
    public static LabelValues None { get; } = new(-1, []);

    public static LabelValues Booleans { get; } =
        new(Array.FindIndex(Types, type => type.ItemType is BooleanDataViewType), [bool.FalseString, bool.TrueString]);

    public IReadOnlyList<string> Names { get; }

    public int Count => Names.Count;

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

        var values = label.Annotations.Schema.GetColumnOrNull(Annotation.KeyValues)?.Type as VectorDataViewType;
        int type =
            (ulong?)values?.Size == count
                ? Array.FindIndex(Types, known => known.ItemType.RawType == values!.ItemType.RawType)
                : -1;
        return new LabelValues(
            type,
            type >= 0 ? TypeAt(type).NamesOf(label) : [.. Enumerable.Range(0, (int)count).Select(key => Text.Of($"{key}"))]
        );
    }

    /// <summary>One value of the type that the key column will have.</summary>
    public static LabelValues Like(SchemaShape.Column label)
    {
        var values = ColumnKind.Find(label.Annotations, Annotation.KeyValues);
        int type = Array.FindIndex(Types, known => known.ItemType.RawType == values?.ItemType.RawType);
        return new LabelValues(type, [type >= 0 ? TypeAt(type).DefaultName : ""]);
    }

    public static LabelValues Read(ModelReader reader)
    {
        var labels = new LabelValues(
            reader.Int("label type", -1, Types.Length - 1),
            reader.List("classes", Limits.Classes, () => reader.Text("classes"))
        );
        try
        {
            labels.Annotate(new DataViewSchema.Annotations.Builder(), Annotation.KeyValues);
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

    public LabelValues With(string[] names) => new(_type, names);

    public bool IsTypeOf(DataViewSchema.Column column) =>
        _type >= 0 && column.Type is not KeyDataViewType && column.Type.RawType == Types[_type].ItemType.RawType;

    /// <summary>
    /// The name of the class that a text stands for. Keys without values are their own numbers, so all lower ones come before it.
    /// </summary>
    public IEnumerable<string> NamesUpTo(string text, string columnName)
    {
        try
        {
            return _type >= 0
                ? [TypeAt(_type).Respell(text)]
                : Enumerable
                    .Range(0, 1 + Math.Min(Limits.Classes, (int)uint.Parse(text, CultureInfo.InvariantCulture)))
                    .Select(key => Text.Of($"{key}"));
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
        writer.Int(_type);
        writer.List(Names, writer.Text);
    }

    /// <summary>Adds the values in their original type, if there are any.</summary>
    public void Annotate(DataViewSchema.Annotations.Builder builder, string kind)
    {
        if (_type >= 0)
        {
            TypeAt(_type).Annotate(builder, kind, Names);
        }
    }

    public void AnnotateAsText(DataViewSchema.Annotations.Builder builder, string kind) =>
        TypeAt(0).Annotate(builder, kind, Names);

    private static LabelType TypeAt(int place) => Types[place].Create(Types[place].ItemType);

    private static LabelType<T> Formatted<T>(PrimitiveDataViewType type, string? format = null)
        where T : IFormattable, IParsable<T> =>
        new(
            type,
            value => value.ToString(format, CultureInfo.InvariantCulture),
            text => T.Parse(text, CultureInfo.InvariantCulture)
        );

    private abstract class LabelType(PrimitiveDataViewType itemType)
    {
        public PrimitiveDataViewType ItemType { get; } = itemType;

        public abstract string DefaultName { get; }

        public abstract string Respell(string text);

        public abstract string[] NamesOf(DataViewSchema.Column label);

        public abstract void Annotate(DataViewSchema.Annotations.Builder builder, string kind, IReadOnlyList<string> names);
    }

    private sealed class LabelType<T>(PrimitiveDataViewType itemType, Func<T, string> format, Func<string, T> parse)
        : LabelType(itemType)
    {
        public override string DefaultName => format(default!);

        public override string Respell(string text) => format(parse(text));

        public override string[] NamesOf(DataViewSchema.Column label)
        {
            var values = default(VBuffer<T>);
            label.GetKeyValues(ref values);
            return [.. values.DenseValues().Select(format)];
        }

        public override void Annotate(DataViewSchema.Annotations.Builder builder, string kind, IReadOnlyList<string> names)
        {
            var values = new VBuffer<T>(names.Count, [.. names.Select(parse)]);
            builder.Add(kind, new VectorDataViewType(ItemType, names.Count), (ref VBuffer<T> target) =>
                values.CopyTo(ref target)
            );
        }
    }
}

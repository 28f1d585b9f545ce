using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>A column of a <see cref="TableView"/>.</summary>
/// <param name="Name">Its name for ML.NET.</param>
/// <param name="Type">That of <see cref="TypeOf"/>, text, Boolean, a key of classes, or a vector of floats.</param>
/// <param name="Annotations">Its annotations.</param>
/// <param name="Sources">The table's columns that fill it; none for a column that a pipeline expects but never reads.</param>
internal sealed record ViewColumn(string Name, DataViewType Type, DataViewSchema.Annotations? Annotations, Column[] Sources)
{
    // A double holds no more digits than this.
    private const decimal LargestOriginOfDouble = 1e15m;
    private const float LargestOffset = 1e27f;

    /// <summary>The type in which a pipeline gets values that have been read already, whatever their file's decimal mark was.</summary>
    public static DataViewType TypeOf(ValueFormat? format) =>
        format switch
        {
            null or { Kind: ValueKind.Number, Origin: 0 } => NumberDataViewType.Single,
            { Kind: ValueKind.Date } => DateTimeDataViewType.Instance,
            _ => Math.Abs(format.Origin) < LargestOriginOfDouble ? NumberDataViewType.Double : TextDataViewType.Instance,
        };

    public static ViewColumn OfLabel(string name, Column label)
    {
        if (label is not TextColumn classes)
        {
            return new(name, NumberDataViewType.Single, null, [label]);
        }

        var annotations = new DataViewSchema.Annotations.Builder();
        AddTexts(annotations, "KeyValues", classes.Categories);
        return new(name, new KeyDataViewType(typeof(uint), classes.Categories.Count), annotations.ToAnnotations(), [label]);
    }

    /// <summary>Adds a list of texts as an annotation, unless it is empty.</summary>
    public static void AddTexts(DataViewSchema.Annotations.Builder annotations, string name, IReadOnlyList<string> texts)
    {
        if (texts.Count > 0)
        {
            var vector = new VBuffer<ReadOnlyMemory<char>>(texts.Count, [.. texts.Select(text => text.AsMemory())]);
            annotations.Add(
                name,
                new VectorDataViewType(TextDataViewType.Instance, texts.Count),
                (ref VBuffer<ReadOnlyMemory<char>> value) => vector.CopyTo(ref value)
            );
        }
    }

    /// <summary>The label of a program's binary model. No row may lack it.</summary>
    public static ViewColumn OfTruth(string name, TextColumn classes) =>
        classes.Categories.FirstOrDefault(text => TruthOf(text) is null) is { } other
            ? throw new BadDataException(
                $"The model has the classes True and False, but the column {Wording.Quote(classes.Name)} has {Wording.Quote(other)}. Write true and false, or 1 and 0."
            )
            : new(name, BooleanDataViewType.Instance, null, [classes]);

    public static ViewColumn OfGroups(string name, TextColumn groups) =>
        new(name, new KeyDataViewType(typeof(uint), Math.Max(1, groups.Categories.Count)), null, [groups]);

    public static ViewColumn OfIds(string name, TextColumn ids) => new(name, TextDataViewType.Instance, null, [ids]);

    public Delegate Getter(Func<int> row) =>
        (Type, Sources[0]) switch
        {
            (VectorDataViewType, _) => new ValueGetter<VBuffer<float>>(
                (ref value) =>
                    value = new(Sources.Length, Array.ConvertAll(Sources, source => ((NumberColumn)source).Values[row()]))
            ),
            (KeyDataViewType, TextColumn classes) => new ValueGetter<uint>(
                (ref value) => value = (uint)(classes.Codes[row()] + 1)
            ),
            (BooleanDataViewType, TextColumn classes) => new ValueGetter<bool>(
                (ref value) => value = TruthOf(classes[row()]) == true
            ),
            (_, TextColumn texts) => new ValueGetter<ReadOnlyMemory<char>>((ref value) => value = texts[row()].AsMemory()),
            (DateTimeDataViewType, TimeColumn dates) => new ValueGetter<DateTime>(
                (ref value) => value = dates.IsMissing(row()) ? default : new DateTime(UnixTime.ToDate(Whole(dates, row())).Ticks)
            ),
            (TextDataViewType, NumberColumn huge) => new ValueGetter<ReadOnlyMemory<char>>(
                (ref value) => value = Digits(huge.Values[row()], huge.Format!).AsMemory()
            ),
            (_, NumberColumn large) when Type == NumberDataViewType.Double => new ValueGetter<double>(
                (ref value) => value = Whole(large, row())
            ),
            (_, var numbers) => new ValueGetter<float>((ref value) => value = ((NumberColumn)numbers).Values[row()]),
        };

    private static double Whole(NumberColumn column, int row) =>
        (double)column.Format!.Origin + (column is TimeColumn times ? times.Seconds[row] : column.Values[row]);

    private static string Digits(float offset, ValueFormat format)
    {
        string digits =
            Math.Abs(offset) < LargestOffset
                ? (format.Origin + (decimal)(double)offset).ToString(CultureInfo.InvariantCulture)
                : offset.ToString(CultureInfo.InvariantCulture);
        return float.IsNaN(offset) ? "" : digits.Replace('.', format.DecimalMark);
    }

    private static bool? TruthOf(string text) =>
        text is "1" or "0" ? text == "1"
        : bool.TryParse(text, out bool truth) ? truth
        : null;
}

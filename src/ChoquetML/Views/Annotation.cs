namespace ChoquetML.Views;

/// <summary>ML.NET's names for what is known about a column.</summary>
internal static class Annotation
{
    public const string KeyValues = "KeyValues";
    public const string SlotNames = "SlotNames";
    public const string TrainingLabelValues = "TrainingLabelValues";
    public const string CategoricalSlotRanges = "CategoricalSlotRanges";
    public const string IsNormalized = "IsNormalized";
    public const string ScoreColumnSetId = "ScoreColumnSetId";
    public const string ScoreColumnKind = "ScoreColumnKind";
    public const string ScoreValueKind = "ScoreValueKind";

    /// <summary>The annotation's value; the default if the column has none of that type.</summary>
    public static T? Of<T>(DataViewSchema.Column column, string kind)
    {
        T? value = default;
        if (column.Annotations.Schema.GetColumnOrNull(kind)?.Type.RawType == typeof(T))
        {
            column.Annotations.GetValue(kind, ref value);
        }

        return value;
    }

    /// <summary>A list of any type, which is empty if the annotation is absent.</summary>
    public static object[] Items(DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind)?.Type is VectorDataViewType list
            ? list.ItemType.Bind(ItemsOf<int>)(column, kind)
            : [];

    /// <summary>A list of texts, which is empty if the annotation is absent.</summary>
    public static string[] Texts(DataViewSchema.Column column, string kind) =>
        [.. Of<VBuffer<ReadOnlyMemory<char>>>(column, kind).DenseValues().Select(text => text.ToString())];

    public static void AddTexts(this DataViewSchema.Annotations.Builder annotations, string kind, IEnumerable<string> texts)
    {
        ReadOnlyMemory<char>[] all = [.. texts.Select(text => text.AsMemory())];
        annotations.AddVector(kind, new VectorDataViewType(TextDataViewType.Instance, all.Length), all);
    }

    public static void AddNumbers(this DataViewSchema.Annotations.Builder annotations, string kind, IEnumerable<int> numbers)
    {
        int[] all = [.. numbers];
        annotations.AddVector(kind, new VectorDataViewType(NumberDataViewType.Int32, all.Length), all);
    }

    /// <summary>Adds a list, unless it is empty.</summary>
    public static void AddVector<T>(
        this DataViewSchema.Annotations.Builder annotations,
        string kind,
        VectorDataViewType type,
        T[] values
    )
    {
        if (values.Length > 0)
        {
            annotations.Add(kind, type, (ref VBuffer<T> target) => new VBuffer<T>(values.Length, values).CopyTo(ref target));
        }
    }

    private static object[] ItemsOf<T>(DataViewSchema.Column column, string kind) =>
        [.. Of<VBuffer<T>>(column, kind).DenseValues().Cast<object>()];
}

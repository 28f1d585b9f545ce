using Microsoft.ML;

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
}

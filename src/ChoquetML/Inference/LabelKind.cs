namespace ChoquetML;

/// <summary>What <c>FeaturizeTable</c> writes to the column <c>Label</c>, and so which trainers can follow it.</summary>
public enum LabelKind
{
    /// <summary>A Boolean is true or false, a number is a number, and anything else is classes.</summary>
    FromType = 0,

    /// <summary>A key, for the multiclass trainers.</summary>
    Classes = 1,

    /// <summary>A Boolean, for the binary trainers. Of two classes, true is <c>yes</c>, <c>1</c> or the like, or else the later one.</summary>
    TrueOrFalse = 2,

    /// <summary>A <see cref="float"/>, for regression. The cells may have a unit, or be durations, which become seconds.</summary>
    Number = 3,

    /// <summary>
    /// A number if the column has many different ones, and otherwise classes. Only the data can tell, so fit the featurizer on its
    /// own, and choose a trainer by its <see cref="TableFeaturizingTransformer.LabelKind"/>.
    /// </summary>
    FromValues = 4,
}

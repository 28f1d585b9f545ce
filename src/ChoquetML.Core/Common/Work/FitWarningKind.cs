namespace ChoquetML;

/// <summary>What a <see cref="FitWarning"/> is about. Later versions may add kinds.</summary>
public enum FitWarningKind
{
    /// <summary>Rows without a label were skipped.</summary>
    MissingLabels = 0,

    /// <summary>Rows with a missing feature value were skipped.</summary>
    IncompleteRows = 1,

    /// <summary>The data does not allow what was asked for, so the fit did something simpler.</summary>
    Fallback = 4,

    /// <summary>The model works, but cannot be saved.</summary>
    CannotSave = 5,

    /// <summary>One or two labels lie far from all the others.</summary>
    WildLabels = 6,

    /// <summary>A one-hot group reaches the trainer the same in every row, as when a normalizer has erased it.</summary>
    ErasedFeature = 8,

    /// <summary>One feature alone gives the label or most of a class away, as when it was recorded after the label was known.</summary>
    LabelLeak = 9,

    /// <summary>Added rows brought classes for which the pipeline's key map may have no key.</summary>
    NewClasses = 10,

    /// <summary>A column of text is no feature, since the model cannot learn from words.</summary>
    TextLeftOut = 15,

    /// <summary>After rows were added or removed, what was fitted no longer suited them, so the model was fitted again.</summary>
    Refitted = 20,

    /// <summary>What was fitted no longer suits the rows, and the model lacks the settings to be fitted again.</summary>
    Stale = 21,

    /// <summary>Some rows have no id or share one, or an earlier step of the pipeline keeps the ids too.</summary>
    RowIds = 30,
}

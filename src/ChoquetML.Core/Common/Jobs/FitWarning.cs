namespace ChoquetML;

/// <summary>Something about a fit that its user should know.</summary>
public sealed class FitWarning
{
    private const int MostRowsShown = 10;

    internal FitWarning(FitWarningKind kind, string message, params int[] rows)
    {
        Kind = kind;
        Message = message;
        Rows = Array.AsReadOnly(rows);
    }

    /// <summary>What it is about. Sort warnings by this, since messages may be reworded.</summary>
    public FitWarningKind Kind { get; }

    /// <summary>A sentence or two for people. It leaves <see cref="Rows"/> out, so that you can number them your way.</summary>
    public string Message { get; }

    /// <summary>The rows that it points at, by position in the training data from 0; empty if it points at none.</summary>
    public IReadOnlyList<int> Rows { get; }

    /// <summary>The id of each of <see cref="Rows"/>, or null where a row has none; empty if the model keeps no ids.</summary>
    public IReadOnlyList<string?> Ids { get; private init; } = [];

    /// <summary>The message and the first rows, as they are logged.</summary>
    public override string ToString() =>
        Rows.Count == 0
            ? Message
            : $"{Message} Rows (counted from 0): {string.Join(", ", Rows.Take(MostRowsShown).Select(WithId))}{(Rows.Count > MostRowsShown ? " and more" : "")}.";

    /// <summary>Formats 2 and 3 also hold harmless notes, of kinds that are gone.</summary>
    internal static FitWarning[] ReadAll(ModelReader reader)
    {
        const string What = "warnings";
        FitWarning Read() => new((FitWarningKind)reader.Int(What), reader.Text(What), reader.Array(What, null, 0, int.MaxValue));
        return Array.FindAll(reader.List(What, int.MaxValue, Read), warning => Enum.IsDefined(warning.Kind));
    }

    internal void Write(ModelWriter writer)
    {
        writer.Choice(Kind);
        writer.Text(Message);
        writer.Array<int>([.. Rows]);
    }

    /// <summary>A fit counts only the rows that it was given; <paramref name="rowNumbers"/> has their places in the data.</summary>
    internal FitWarning Renumbered(int[] rowNumbers) => new(Kind, Message, [.. Rows.Select(row => rowNumbers[row])]);

    internal FitWarning Named(Func<int, string?> idOf) => new(Kind, Message, [.. Rows]) { Ids = [.. Rows.Select(idOf)] };

    private string WithId(int row, int place) => Ids.ElementAtOrDefault(place) is { } id ? $"{row} '{id}'" : $"{row}";
}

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

    /// <summary>An update could not fit everything again, so the model lacks what is new, or still reflects removed rows.</summary>
    Stale = 21,

    /// <summary>Some rows have no id or share one, or an earlier step of the pipeline keeps the ids too.</summary>
    RowIds = 30,
}

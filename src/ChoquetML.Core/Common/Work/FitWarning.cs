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
    internal static FitWarning[] ReadAll(ModelReader reader) =>
        Array.FindAll(
            reader.List("warnings", int.MaxValue, () =>
                new FitWarning(
                    (FitWarningKind)reader.Int("warnings"),
                    reader.Text("warnings"),
                    reader.Array("warnings", null, 0, int.MaxValue)
                )
            ),
            warning => Enum.IsDefined(warning.Kind)
        );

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

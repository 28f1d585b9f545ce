namespace ChoquetML;

/// <summary>One column of a file, and how a <see cref="TableReader"/> is to read it. Indexes count from 0.</summary>
public sealed class TableColumn
{
    private TableColumn(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        Index = index;
    }

    internal int Index { get; }

    internal bool IsGuessed { get; private init; }

    /// <summary>Whether a column of nothing but true and false is guessed to be Boolean.</summary>
    internal bool MayBeBoolean { get; private init; }

    internal bool KeepsMissingWords { get; private init; }

    internal ValueFormat? Format { get; private init; }

    internal bool AllowsInfinity { get; private init; }

    internal IReadOnlyList<string>? Known { get; private init; }

    /// <summary>Floats if all cells are plain numbers, doubles if floats would blur them, and otherwise text.</summary>
    public static TableColumn Guessed(int index) => new(index) { IsGuessed = true };

    /// <summary>Text, which is empty where a cell means no value.</summary>
    /// <param name="index">The column.</param>
    /// <param name="keepMissingWords">Whether a cell such as <c>NA</c> stays as it is.</param>
    public static TableColumn Text(int index, bool keepMissingWords = false) =>
        new(index) { KeepsMissingWords = keepMissingWords };

    /// <summary>Doubles, as <see cref="ValueFormat.TryParse"/> gives them, with this file's own decimal mark and order of dates.</summary>
    /// <param name="index">The column.</param>
    /// <param name="format">How the column was written in training.</param>
    /// <param name="allowInfinity">Whether a value may be too large for a float.</param>
    internal static TableColumn Values(int index, ValueFormat format, bool allowInfinity = false) =>
        new(index) { Format = format ?? throw new ArgumentNullException(nameof(format)), AllowsInfinity = allowInfinity };

    /// <summary>Text in the spelling of the known categories; 2.0 is 2. The first that is new gets a warning, unless none is known.</summary>
    public static TableColumn Categories(int index, IEnumerable<string> known) => new(index) { Known = [.. known] };

    internal static TableColumn GuessedOrBoolean(int index) => new(index) { IsGuessed = true, MayBeBoolean = true };
}

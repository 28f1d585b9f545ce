namespace ChoquetML.Data.Formats;

/// <summary>A file of some format, as rows of text.</summary>
internal abstract class RowSource(string name)
{
    /// <summary>The file's name in messages.</summary>
    public string Name { get; } = name;

    /// <summary>The format in a few words, such as "semicolons, UTF-16".</summary>
    public abstract string Description { get; }

    public virtual char? Separator => null;

    /// <summary>The columns, where the format declares them.</summary>
    public virtual Declarations? Declared => null;

    /// <summary>Whether titles, empty rows and notes can stand among the rows, as in text and in sheets.</summary>
    public virtual bool IsFreeForm => false;

    /// <summary>Whether a row may stop before its last cells. Where gaps leave no trace, any cell could be the absent one.</summary>
    public virtual bool MayOmitLastCells => false;

    /// <summary>Whether each cell has an address, so that one too many cannot have shifted the others.</summary>
    public virtual bool HasAddressedCells => false;

    /// <summary>The rows that were left out because they cannot be read.</summary>
    public RowFaults Faults { get; } = new(name);

    /// <summary>The rows in order, blank ones too. They can be read once.</summary>
    public abstract IEnumerable<RawRow> ReadRows();

    public TableException Error(long line, string message) => new($"{Name}, line {line}: {message}", line: line);

    /// <summary>For a format that is read twice, first for its columns.</summary>
    public TableException Changed(long line) => Error(line, "the file changed while it was read. Try again once it is complete.");

    public TableException TooManyCells(long rows, long columns) =>
        new(
            $"{Name} spans {Phrase.Count(rows, "row")} and {Phrase.Count(columns, "column")}, past the limit of {Phrase.Count(FileLimits.Rows, "row")}, "
                + $"{Phrase.Count(FileLimits.Columns, "column")} or {Phrase.Count(FileLimits.Cells, "cell")}. Save a part of the table, without any cells around it."
        );

    public TableException TooLong(long line) =>
        Error(
            line,
            $"the row is longer than the limit of {FileLimits.RowLength >> 20} MB. Look for missing line ends, or for a quote that is never closed; {FileAdvice.Quoting(Quoting.None)} reads quotes as text."
        );

    public TableException TooWide(long line) =>
        Error(
            line,
            $"the table is wider than the limit of {Phrase.Count(FileLimits.Columns, "column")}. Keep fewer columns, or check {FileAdvice.Separator()}."
        );
}

/// <summary>What a file's own header says about its columns.</summary>
/// <param name="Names">The column names.</param>
/// <param name="NominalValues">For each column, the values it may take, or null if they are not listed.</param>
/// <param name="Output">The column named as the one to predict.</param>
internal sealed record Declarations(IReadOnlyList<string> Names, IReadOnlyList<string[]?> NominalValues, int? Output)
{
    /// <summary>The columns that are marked as no features.</summary>
    public IReadOnlyList<int> Unused { get; init; } = [];

    /// <summary>A header of names alone.</summary>
    public static Declarations Of(IReadOnlyList<string> names) => new(names, new string[]?[names.Count], null);
}

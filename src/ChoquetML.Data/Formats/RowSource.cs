namespace ChoquetML.Data.Formats;

/// <summary>A file of some format, as rows of text.</summary>
internal abstract class RowSource(string name)
{
    /// <summary>The file's name in messages.</summary>
    public string Name { get; } = name;

    /// <summary>The format in a few words, such as "semicolons, UTF-16".</summary>
    public string Description { get; protected init; } = "";

    public char? Separator { get; protected init; }

    /// <summary>The columns, where the format declares them.</summary>
    public Declarations? Declared { get; protected init; }

    /// <summary>Whether titles, empty rows and notes can stand among the rows, as in text and in sheets.</summary>
    public bool IsFreeForm { get; protected init; }

    /// <summary>Whether each cell has an address, so that one too many cannot have shifted the others.</summary>
    public bool HasAddressedCells { get; protected init; }

    /// <summary>The rows in order, blank ones too. They can be read once.</summary>
    public abstract IEnumerable<RawRow> ReadRows();

    public TableException Error(long line, string message) => new($"{Name}, line {line}: {message}", line: line);

    public void CheckSize(long rows, long columns)
    {
        if (!FileLimits.AllowTable(rows, columns))
        {
            throw new TableException(
                $"{Name} spans {Phrase.Count(rows, "row")} and {Phrase.Count(columns, "column")}, past the limit of {Phrase.Count(FileLimits.Rows, "row")}, "
                    + $"{Phrase.Count(FileLimits.Columns, "column")} or {Phrase.Count(FileLimits.Cells, "cell")}. Save a part of the table, without any cells around it."
            );
        }
    }
}

/// <summary>What a file's own header says about its columns.</summary>
/// <param name="NominalValues">For each column, the values it may take, or null if they are not listed.</param>
/// <param name="Output">The column named as the one to predict.</param>
internal sealed record Declarations(IReadOnlyList<string> Names, IReadOnlyList<string[]?> NominalValues, int? Output)
{
    /// <summary>The columns that are marked as no features.</summary>
    public IReadOnlyList<int> Unused { get; init; } = [];

    /// <summary>The columns whose cells are lists.</summary>
    public IReadOnlyList<string> Lists { get; init; } = [];

    /// <summary>What the file has besides, whose values cannot be cells: maps, lists of objects or of lists, and binary data.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>A header of names alone.</summary>
    public static Declarations Of(IReadOnlyList<string> names) => new(names, new string[]?[names.Count], null);
}

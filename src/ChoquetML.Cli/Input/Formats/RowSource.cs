namespace ChoquetML.Cli.Input.Formats;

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

    /// <summary>The rows in order, blank ones too. They can be read once.</summary>
    public abstract IEnumerable<RawRow> ReadRows();

    public BadDataException Error(long line, string message) => new($"{Name}, line {line}: {message}");

    public BadDataException TooLong(long line) =>
        Error(
            line,
            $"the row is longer than the limit of {Limits.RowLength >> 20} MB. Look for a quote that is never closed, or for missing line ends."
        );

    public BadDataException TooWide(long line) =>
        Error(
            line,
            $"the table is wider than the limit of {Wording.Count(Limits.Columns, "column")}. Keep fewer columns, or check --separator."
        );
}

/// <summary>What a file's own header says about its columns.</summary>
/// <param name="Names">The column names.</param>
/// <param name="NominalValues">For each column, the values it may take, or null if they are not listed.</param>
/// <param name="Output">The column named as the one to predict.</param>
internal sealed record Declarations(IReadOnlyList<string> Names, IReadOnlyList<string[]?> NominalValues, int? Output);

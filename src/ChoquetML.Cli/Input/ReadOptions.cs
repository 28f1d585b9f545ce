using System.Text;

namespace ChoquetML.Cli.Input;

/// <summary>How a file is written. Whatever is null is guessed.</summary>
internal sealed record ReadOptions
{
    public Encoding? Encoding { get; init; }

    /// <summary>A space stands for runs of spaces and tabs.</summary>
    public char? Separator { get; init; }

    public Quoting? Quoting { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public bool? HasHeader { get; init; }

    public int SkipLines { get; init; }

    /// <summary>The sheet of a workbook, or the file in a zip.</summary>
    public string? Sheet { get; init; }

    public MissingWords Missing { get; init; } = new([], []);

    /// <summary>The column names that a model expects, which help to recognise the header.</summary>
    public IReadOnlyList<string> ExpectedNames { get; init; } = [];
}

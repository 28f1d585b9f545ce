using System.Buffers;

namespace ChoquetML.Data.Formats;

/// <summary>One row of a file, split into cleaned cells.</summary>
/// <param name="Line">The line on which the row starts, from 1.</param>
/// <param name="IsStoredNumber">In a format with types, which cells hold true numbers; their texts have a decimal point.</param>
internal sealed record RawRow(long Line, string[] Cells, bool[]? IsStoredNumber = null)
{
    private const int ShortestRule = 3;

    private static readonly SearchValues<char> RuleCharacters = SearchValues.Create("-=_+:| ");

    /// <summary>For a record with keys, whether it lacks each column's. An explicit null is an empty cell that is not omitted.</summary>
    public bool[]? IsOmitted { get; init; }

    public bool IsBlank => FirstFilled < 0;

    public int FilledCells => Cells.Length - Cells.AsSpan().Count("");

    public bool HasRepeats => Cells.Where(cell => cell.Length > 0).Distinct().Count() < FilledCells;

    /// <summary>The number of cells up to the last one that has text.</summary>
    public int UsedWidth => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>The place of the first cell that has text, or -1.</summary>
    public int FirstFilled => this[0].Length > 0 ? 0 : Array.FindIndex(Cells, cell => cell.Length > 0);

    /// <summary>The mark with which the row starts, if it could open a comment.</summary>
    public string? CommentMark =>
        this[0] switch
        {
            ['#', ..] => "#",
            ['%', ..] => "%",
            ['/', '/', ..] => "//",
            ['-', '-', ' ', ..] => "--",
            ['`', '`', '`', ..] => "```",
            _ => null,
        };

    public bool StartsLikeComment => CommentMark is not null;

    /// <summary>Whether the row is a line drawn across the table, as database shells and Markdown print them.</summary>
    public bool IsRule =>
        Array.TrueForAll(Cells, cell => !cell.AsSpan().ContainsAnyExcept(RuleCharacters))
        && Array.Exists(Cells, cell => cell.Length >= ShortestRule);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool HasStoredNumber(int column) => IsStoredNumber is { } stored && column < stored.Length && stored[column];

    /// <summary>The row's text for a message.</summary>
    public string Quote() => Phrase.Quote(string.Join(' ', Cells.Where(cell => cell.Length > 0)));
}

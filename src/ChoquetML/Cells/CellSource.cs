namespace ChoquetML.Cells;

/// <summary>Where some rows come from, so that notices can name the place of a cell.</summary>
/// <param name="FileName">The file's name; null for other data.</param>
/// <param name="Lines">The line of each row in the file, or else its position.</param>
/// <param name="Tell">Hears the notices.</param>
internal sealed record CellSource(string? FileName, LineNumbers Lines, Action<TableNotice> Tell)
{
    public string Place(long line) => FileName is null ? Text.Of($"row {line} from 0") : Text.Of($"line {line}");

    public TableException Unusable(TableNoticeKind kind, string sentence) =>
        new([new TableNotice(kind, isWarning: true, Sentence(sentence))]);

    /// <summary>A sentence that starts with the file's name, if there is one.</summary>
    public string Sentence(string rest, char mark = ':') =>
        FileName is null ? char.ToUpperInvariant(rest[0]) + rest[1..] : $"{FileName}{mark} {rest}";
}

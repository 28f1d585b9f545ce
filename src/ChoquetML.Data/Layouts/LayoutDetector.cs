namespace ChoquetML.Data.Layouts;

/// <summary>Tells titles, the header and a row of units from the data, by how they differ from the rows below.</summary>
internal sealed class LayoutDetector(SampleProfile profile, RowSource source, TableOptions options)
{
    private const int RowsToTrustEmptyColumn = 20;
    private const int MostRowsOfUnits = 2;
    private readonly IReadOnlyList<RawRow> _sample = profile.Rows;

    private IEnumerable<int> LeadingRows => Enumerable.Range(0, Math.Min(_sample.Count, SampleProfile.MostLeadingRows));

    public TableLayout Detect()
    {
        int top = LeadingRows.FirstOrDefault(row => !IsTitle(_sample[row]));
        if (options.HasHeader is null && (JoinHeader(top) ?? JoinHeader(top - 1)) is { } joined)
        {
            return joined;
        }

        // Without a header, a full row above the others may be a record as well as a title.
        bool IsRecord(RawRow row) => options.KeepEveryRow && !profile.IsComment(row) && row.Cells.Length == profile.UsualLength;
        int header = options.HasHeader == false ? -1 : FindHeader(top);
        int first = header >= 0 ? SkipUnits(header + 1) : LeadingRows.First(row => row == top || IsRecord(_sample[row]));
        var data = _sample.Skip(first).Where(row => row.Cells.Length <= profile.UsualLength).ToList();
        int dataWidth = data.Select(row => row.UsedWidth).DefaultIfEmpty().Max();
        if (header < 0)
        {
            // Without names to show it, only a long run of rows proves that a last, empty column is a stray separator.
            bool isProved = _sample.Count >= RowsToTrustEmptyColumn || options.ExpectedNames.Count == 0;
            return new(null, -1, first, isProved ? dataWidth : profile.UsualLength);
        }

        // R writes row names without a name above them.
        string[] names = HeaderCells(_sample[header]);
        names = names.Length == dataWidth - 1 && StartWithRowNames(data) ? ["", .. names] : names;

        // What stands in a sheet beyond an empty column, under no name, is beside the table.
        bool IsUsed(int column) => column < dataWidth && (!source.HasAddressedCells || data.Exists(row => row[column] != ""));
        int named = new RawRow(0, names).UsedWidth;
        names = [.. names.TakeWhile((_, column) => column < named || IsUsed(column))];
        return new(names, header, first, names.Length);
    }

    private TableLayout? JoinHeader(int row)
    {
        // Units add nothing to names that are whole without them.
        var header = row >= 0 && row + 2 < _sample.Count ? new TwoRowHeader(profile, row) : null;
        return
            header?.Join(options.ExpectedNames) is { } names
            && (header.HasGroups || !IsUnitsRow(_sample[row + 1]) || IsTitle(_sample[row]))
            ? new(names, row, SkipUnits(row + 2), names.Length, HeaderRows: 2)
            : null;
    }

    // Qualtrics writes the questions under the names, and then its own ids for them.
    private int SkipUnits(int start) =>
        _sample.ElementAtOrDefault(start + 1)?[0].StartsWith("{\"ImportId\"", StringComparison.Ordinal) == true ? start + 2
        : options.KeepEveryRow ? start
        : start + _sample.Skip(start).SkipLast(1).Take(MostRowsOfUnits).TakeWhile(IsUnitsRow).Count();

    private bool StartWithRowNames(List<RawRow> data) =>
        data.DistinctBy(row => row[0]).Count() == data.Count
        && data.TrueForAll(row =>
            (profile.ValueScore(row[0]) != 0 && !Numbers.IsNumber(row[0])) || row[0].All(char.IsAsciiDigit)
        );

    private int FindHeader(int top)
    {
        if ((FindExpectedNames(top) ?? FindWordsAboveValues(top) ?? FindCommentedNames(top)) is { } header)
        {
            return header;
        }

        double score =
            options.HasHeader == true ? HeaderScore.Margin : new HeaderScore(profile, top).Sum(options.ExpectedNames.Count > 0);
        return score >= HeaderScore.Margin ? top
            : score <= -HeaderScore.Margin ? -1
            : throw source.Error(
                _sample[top].Line,
                $"{_sample[top].Quote()} could be the header or a data row: it is not quite like the rows below it. Pass {FileAdvice.HasHeader(true)} or {FileAdvice.HasHeader(false)}."
            );
    }

    // Names such as 0 and 1 turn up in data rows too, so they count only all together and at the top.
    private int? FindExpectedNames(int top)
    {
        var words = options.ExpectedNames.Where(name => !Numbers.IsNumber(name)).Select(CellText.LooseKey).ToHashSet();
        bool HasMostWords(int row) =>
            HeaderCells(_sample[row]).Select(CellText.LooseKey).Distinct().Count(words.Contains) * 2 > words.Count;

        return words.Count > 0 && LeadingRows.FirstOrDefault(HasMostWords, -1) is >= 0 and int named ? named
            : options.ExpectedNames.Count > 0 && options.ExpectedNames.All(_sample[top].Cells.Contains) ? top
            : null;
    }

    // Of several rows of words, the fullest holds the names; the others hold remarks, group names or units.
    private int? FindWordsAboveValues(int top)
    {
        int Fullness(RawRow row) => Math.Min(profile.UsualLength, row.Cells.Where(cell => cell != "").Distinct().Count());
        return LeadingRows
            .Skip(top)
            .Where(row => !IsTitle(_sample[row]))
            .TakeWhile(row => profile.IsWordy(_sample[row]))
            .Cast<int?>()
            .MaxBy(row => (Fullness(_sample[row!.Value]), !_sample[row.Value].StartsLikeComment));
    }

    // NumPy and gnuplot write the header as a comment, right above the data.
    private int? FindCommentedNames(int top)
    {
        var above = _sample.ElementAtOrDefault(top - 1);
        bool isComment = above?.CommentMark == "#" || (above?.StartsLikeComment == true && above.Line == _sample[top].Line - 1);
        string[] names = isComment ? HeaderCells(above!) : [];
        bool areNames = names.Length == Math.Max(profile.UsualLength, 2) && names.All(name => name != "" && !name.Contains(':'));
        return areNames && (names[0] != above!.CommentMark || StartWithRowNames([.. _sample.Skip(top)])) ? top - 1 : null;
    }

    /// <summary>A row's cells without a comment mark before them. A mark can also be part of a name, as in #rooms or % fat.</summary>
    private string[] HeaderCells(RawRow row)
    {
        string mark = row.CommentMark ?? "";
        string first = row[0][mark.Length..];
        if (mark.Length == 0 || first.Length == 0)
        {
            bool isCellOfItsOwn = mark.Length > 0 && profile.IsSplitAtBlanks && row.Cells.Length == profile.UsualLength + 1;
            return isCellOfItsOwn ? row.Cells[1..] : row.Cells;
        }

        bool isMark =
            mark == "//"
            || HeaderScore.IsLabelName(first.Trim())
            || (mark == "#" && first.StartsWith(' ') && !first.StartsWith(" of ", StringComparison.Ordinal));
        return isMark ? [first.Trim(), .. row.Cells[1..]] : row.Cells;
    }

    private bool IsTitle(RawRow row)
    {
        // A row that starts with a number is data even if it is short, so that it is reported instead of skipped.
        string first = row[row.FirstFilled];
        if (profile.IsComment(row) || profile.ValueScore(first) == 0 || Numbers.IsNumber(first))
        {
            return profile.IsComment(row);
        }

        bool IsHeader(RawRow other) =>
            other.Line > row.Line && other.FilledCells >= profile.UsedColumns.Length && profile.IsWordy(other);
        bool IsLikeData() =>
            row.Cells.Length == profile.UsualLength && (profile.ValuesIn(row) > 0 || profile.Recurs(row, row.FirstFilled));
        bool isSparse = row.FilledCells * 2 <= profile.UsedColumns.Length;
        return (profile.IsSplitAtBlanks && IsSentence(row))
            || (isSparse && (!IsLikeData() || LeadingRows.Any(other => IsHeader(_sample[other]))));
    }

    // Spaces cut a sentence into cells, which may even be as many as the table has.
    private bool IsSentence(RawRow row)
    {
        var next = _sample.Where(other => other.Line > row.Line).Take(2).ToList();
        bool standsApart =
            next.Count == 2 && next[0].Line > row.Line + 1 && next[1].Line == next[0].Line + 1 && !profile.Recurs(row, 0);
        int numbers = row.Cells.Count(Numbers.IsValue);
        return profile.UsualLength - row.Cells.Length is 0 or 1
            ? standsApart && (profile.IsWordy(next[0]) || (numbers > 0 && numbers * 2 < row.Cells.Length))
            : standsApart || profile.IsWordy(row);
    }

    // With one numeric column, a word in it is more likely a mistake in the data, which must be reported.
    private bool IsUnitsRow(RawRow row) =>
        profile.IsWordy(row)
        && !row.Cells.Any(cell => cell.Length > 0 && char.IsAsciiDigit(cell[0]))
        && profile.ValuesIn(row) == 0
        && (profile.ValueColumns.Length > 1 || row.FilledCells == 1);
}

/// <summary>Where the table sits among the first filled rows of a file.</summary>
/// <param name="Header">The column names, if the file has them.</param>
/// <param name="HeaderRow">The header's place in the sample, or -1.</param>
/// <param name="FirstDataRow">The first data row's place in the sample.</param>
/// <param name="HeaderRows">The number of rows that were joined to make the names.</param>
internal sealed record TableLayout(string[]? Header, int HeaderRow, int FirstDataRow, int Width, int HeaderRows = 1);

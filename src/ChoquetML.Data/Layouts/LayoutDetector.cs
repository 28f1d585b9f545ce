using ChoquetML.Data.Formats;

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

        int header = options.HasHeader == false ? -1 : FindHeader(top);
        int first = header >= 0 ? SkipUnits(header + 1) : top;
        var data = _sample.Skip(first).Where(row => row.Cells.Length <= profile.UsualLength).ToList();
        int dataWidth = data.Select(row => row.UsedWidth).DefaultIfEmpty().Max();
        if (header < 0)
        {
            // Without names to show it, only a long run of rows proves that a last, empty column is a stray separator.
            bool isProved = _sample.Count >= RowsToTrustEmptyColumn || options.ExpectedNames.Count == 0;
            return new(null, -1, first, isProved ? dataWidth : profile.UsualLength);
        }

        string[] names = HeaderCells(_sample[header]);
        if (names.Length == dataWidth - 1 && StartWithRowNames(data))
        {
            // R writes row names without a name above them.
            names = ["", .. names];
        }

        int named = new RawRow(0, names).UsedWidth;
        int width = Math.Max(named, Math.Min(dataWidth, names.Length));
        if (source.HasAddressedCells)
        {
            // What stands beyond an empty column, under no name, is beside the table.
            width =
                named
                + Enumerable.Range(named, width - named).TakeWhile(column => data.Exists(row => row[column].Length > 0)).Count();
        }

        return new([.. names.Take(width)], header, first, width);
    }

    private TableLayout? JoinHeader(int row)
    {
        if (TwoRowHeader.Join(profile, row, options.ExpectedNames) is not { } names)
        {
            return null;
        }

        // Units add nothing to names that are whole without them.
        bool hasUnits =
            IsUnitsRow(_sample[row + 1]) && !TwoRowHeader.HasGroups(_sample[row], _sample[row + 1]) && !IsTitle(_sample[row]);
        return hasUnits ? null : new(names, row, SkipUnits(row + 2), names.Length) { HeaderRows = 2 };
    }

    // Qualtrics writes the questions under the names, and then its own ids for them.
    private int SkipUnits(int start)
    {
        if (start + 1 < _sample.Count && _sample[start + 1][0].StartsWith("{\"ImportId\"", StringComparison.Ordinal))
        {
            return start + 2;
        }

        int first = start;
        while (first < start + MostRowsOfUnits && first < _sample.Count - 1 && IsUnitsRow(_sample[first]))
        {
            first++;
        }

        return first;
    }

    private bool StartWithRowNames(List<RawRow> data) =>
        data.DistinctBy(row => row[0]).Count() == data.Count
        && data.TrueForAll(row => (profile.Valueness(row[0]) != 0 && !Numbers.IsNumber(row[0])) || row[0].All(char.IsAsciiDigit));

    private int FindHeader(int top)
    {
        if ((FindExpectedNames(top) ?? FindWordsAboveValues(top) ?? FindCommentedNames(top)) is { } header)
        {
            return header;
        }

        double score =
            options.HasHeader == true ? double.PositiveInfinity : HeaderScore.Of(profile, top, options.ExpectedNames.Count > 0);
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
        int[] wordy =
        [
            .. LeadingRows
                .Skip(top)
                .TakeWhile(row => IsTitle(_sample[row]) || profile.IsWordy(_sample[row]))
                .Where(row => !IsTitle(_sample[row])),
        ];
        return wordy.Length == 0
            ? null
            : wordy.MaxBy(row =>
                (
                    Math.Min(profile.UsualLength, _sample[row].Cells.Where(cell => cell.Length > 0).Distinct().Count()),
                    !_sample[row].StartsLikeComment
                )
            );
    }

    // NumPy and gnuplot write the header as a comment, right above the data.
    private int? FindCommentedNames(int top) =>
        top > 0
        && _sample[top - 1].StartsLikeComment
        && HeaderCells(_sample[top - 1]) is var names
        && names.Length == profile.UsualLength
        && names.Length > 1
        && (
            names[0] != _sample[top - 1].CommentMark
            || StartWithRowNames([.. _sample.Skip(top).Where(row => row.Cells.Length == names.Length)])
        )
        && names.All(name => name.Length > 0 && !name.Contains(':'))
        && (_sample[top - 1].CommentMark == "#" || _sample[top - 1].Line == _sample[top].Line - 1)
            ? top - 1
            : null;

    /// <summary>A row's cells without a comment mark before them. A mark can also be part of a name, as in #rooms or % fat.</summary>
    private string[] HeaderCells(RawRow row)
    {
        if (row.CommentMark is not { } mark)
        {
            return row.Cells;
        }

        string first = row[0][mark.Length..];
        if (first.Length == 0)
        {
            return profile.IsSplitAtBlanks && row.Cells.Length == profile.UsualLength + 1 ? row.Cells[1..] : row.Cells;
        }

        bool isMark =
            mark == "//"
            || ColumnNames.IsLabelName(first.Trim())
            || (mark == "#" && first.StartsWith(' ') && !first.StartsWith(" of ", StringComparison.Ordinal));
        return isMark ? [first.Trim(), .. row.Cells[1..]] : row.Cells;
    }

    private bool IsTitle(RawRow row)
    {
        if (profile.IsComment(row))
        {
            return true;
        }

        // A row that starts with a number is data even if it is short, so that it is reported instead of skipped.
        int first = row.FirstFilled;
        if (profile.Valueness(row[first]) == 0 || Numbers.IsNumber(row[first]))
        {
            return false;
        }

        if (profile.IsSplitAtBlanks && IsSentence(row))
        {
            return true;
        }

        if (row.FilledCells * 2 > profile.UsedColumns.Length)
        {
            return false;
        }

        bool hasData = profile.ValuesIn(row) > 0 || _sample.Any(other => other.Line > row.Line && other[first] == row[first]);
        return row.Cells.Length != profile.UsualLength || !hasData || IsAboveHeader(row);
    }

    // Spaces cut a sentence into cells, which may even be as many as the table has.
    private bool IsSentence(RawRow row)
    {
        var next = _sample.Where(other => other.Line > row.Line).Take(2).ToList();
        bool standsApart =
            next is [var second, var third]
            && second.Line > row.Line + 1
            && third.Line == second.Line + 1
            && !profile.Recurs(row, 0);
        if (row.Cells.Length != profile.UsualLength && row.Cells.Length != profile.UsualLength - 1)
        {
            return standsApart || profile.IsWordy(row);
        }

        int numbers = row.Cells.Count(Numbers.IsValue);
        return standsApart && (profile.IsWordy(next[0]) || (numbers > 0 && numbers * 2 < row.Cells.Length));
    }

    private bool IsAboveHeader(RawRow row) =>
        LeadingRows
            .Select(other => _sample[other])
            .Any(other => other.Line > row.Line && other.FilledCells >= profile.UsedColumns.Length && profile.IsWordy(other));

    // With one numeric column, a word in it is more likely a mistake in the data, which must be reported.
    private bool IsUnitsRow(RawRow row) =>
        profile.IsWordy(row)
        && !row.Cells.Any(cell => cell.Length > 0 && char.IsAsciiDigit(cell[0]))
        && profile.ValuesIn(row) == 0
        && (profile.ValueColumns.Length > 1 || row.FilledCells == 1);
}

namespace ChoquetML.Data.Layouts;

/// <summary>Holds each row to the table's width, and drops the lines that are not data.</summary>
/// <param name="profile">What its rows are like; null if the format leaves no room for anything but data.</param>
/// <param name="notices">Hears what was dropped or completed.</param>
internal sealed class RowShaper(RowSource source, TableLayout layout, SampleProfile? profile, Notices notices)
{
    private readonly string[] _headerCells = layout.HeaderRow >= 0 ? profile!.Rows[layout.HeaderRow].Cells : [];
    private readonly HashSet<string> _told = [];
    private readonly LineList _shortRows = new();
    private readonly LineList _sideNotes = new();

    public IEnumerable<RawRow> Shape(IEnumerable<RawRow> rows, bool keepsEveryRow)
    {
        var records =
            profile is null ? rows
            : keepsEveryRow ? WithEmptyRecords(rows.Where(IsRecord))
            : new Footers(profile, layout.Width, source.Name, notices).Drop(rows.Where(IsRecord));
        foreach (var row in records)
        {
            if ((row.Cells.Length == layout.Width ? row : Fit(row)) is { } fitted)
            {
                yield return fitted;
            }
        }

        _sideNotes.Tell(notices, source.Name, "left out the cells to the right of the table, under no name.");
        _shortRows.Tell(notices, source.Name, "the row is short, so its last cells are missing. Check that it skips no cell.");
    }

    // An empty row is a record if it has its separators, or else stands between the rows of a sheet or of one column.
    private IEnumerable<RawRow> WithEmptyRecords(IEnumerable<RawRow> rows)
    {
        var (held, empty) = (new Queue<RawRow>(), new LineList());
        var totals = new LineList();
        var records = rows.Where(row => row.Cells.Length >= layout.Width || !row.IsBlank);
        foreach (var row in records.SkipWhile(row => source.HasAddressedCells && row.IsBlank))
        {
            held.Enqueue(row);
            while ((!row.IsBlank || (layout.Width > 1 && !source.HasAddressedCells)) && held.TryDequeue(out var record))
            {
                empty.AddIf(Array.TrueForAll(record.Cells, cell => cell is "" or "-"), record.Line);
                totals.AddIf(Footers.MayBeTotal(record), record.Line);
                yield return record;
            }
        }

        empty.Tell(notices, source.Name, "the row is empty, but counts as a record. Remove it if it is none.");
        totals.Tell(notices, source.Name, "the row may be a total, but counts as a record. Remove it if it is none.");
    }

    private bool IsRecord(RawRow row)
    {
        string? skipped =
            _headerCells.Length > 0 && row.Cells.AsSpan().SequenceEqual(_headerCells) ? "a repeat of the header"
            : IsComment(row) ? "a comment"
            : row.IsRule ? "a line across the table"
            : row.Cells is ["\u001A"] ? "an end-of-file mark"
            : null;
        NoteOnce(row.Line, skipped is null ? null : $"skipped {skipped}, and any later one.");
        return skipped is null;
    }

    // A value may start like a comment too, as #1042 does.
    private bool IsComment(RawRow row) =>
        row.CommentMark is { } mark
        && layout.Width > 1
        && (
            row.Cells.Length == 1
            || row[0].StartsWith(mark + " ", StringComparison.Ordinal)
            || (row[0] == mark && profile!.IsSplitAtBlanks)
        )
        && (row.Cells.Length < profile!.UsualLength || profile.ValueColumns.Contains(0) || profile.IsSplitAtBlanks);

    private RawRow? Fit(RawRow row)
    {
        // Where gaps leave no trace, any cell could be the absent one.
        bool isShort = row.Cells.Length < layout.Width;
        if (isShort && source is { IsFreeForm: true, Separator: not (null or Tokens.Blanks) })
        {
            _shortRows.Add(row.Line);
            return row with { Cells = [.. row.Cells, .. Enumerable.Repeat("", layout.Width - row.Cells.Length)] };
        }

        if (!isShort && (row.UsedWidth <= layout.Width || source.HasAddressedCells))
        {
            _sideNotes.AddIf(row.UsedWidth > layout.Width, row.Line);
            return row.FirstFilled < layout.Width ? row with { Cells = row.Cells[..layout.Width] } : null;
        }

        if (source.Separator == '\t' && row.FilledCells == layout.Width)
        {
            NoteOnce(row.Line, "read a run of tabs as one, here and wherever else a row would be too long.");
            return row with { Cells = Array.FindAll(row.Cells, cell => cell.Length > 0) };
        }

        string fault = isShort
            ? $"column {row.Cells.Length + 1} is missing. Complete or remove short rows"
            : $"column {row.UsedWidth} holds {Phrase.Quote(row[row.UsedWidth - 1])}. Remove it, or put quotes around cells that contain the separator";
        string flags = source.IsFreeForm
            ? $". If the file was misread ({source.Description}), pass {FileAdvice.Separator()} or {FileAdvice.SkipLines}"
            : "";
        throw source.Error(row.Line, $"the table has {Phrase.Count(layout.Width, "column")}, but {fault}{flags}.");
    }

    private void NoteOnce(long line, string? message)
    {
        if (message is not null && _told.Add(message))
        {
            notices.Note($"{source.Name}, line {line}: {message}", line);
        }
    }
}

using ChoquetML.Data.Formats;

namespace ChoquetML.Data.Layouts;

/// <summary>Holds each row to the table's width, and drops the rows that are not data.</summary>
/// <param name="source">The file.</param>
/// <param name="layout">Where its table is.</param>
/// <param name="profile">What its rows are like; null if the format leaves no room for anything but data.</param>
/// <param name="notices">Hears what was dropped or completed; null for a rehearsal, which reports nothing.</param>
internal sealed class RowShaper(RowSource source, TableLayout layout, SampleProfile? profile, Notices? notices)
{
    private readonly string[]? _headerCells = layout.HeaderRow >= 0 ? profile?.Rows[layout.HeaderRow].Cells : null;
    private readonly HashSet<string> _told = [];
    private readonly LineList _shortRows = new();
    private readonly LineList _sideNotes = new();

    /// <summary>The rows that fit; the others go to the source's faults.</summary>
    public IEnumerable<RawRow> Shape(IEnumerable<RawRow> rows)
    {
        var data = profile is null ? rows : new Footers(profile, layout.Width, source.Name, notices).Drop(rows.Where(IsData));
        foreach (var row in data)
        {
            if (Fit(row) is { } cells)
            {
                yield return row with
                {
                    Cells = cells,
                };
            }
        }

        if (_sideNotes.Count > 0)
        {
            notices?.Warn(
                $"{source.Name}, {_sideNotes}: left out the cells to the right of the table. Give their column a name to read it."
            );
        }

        if (_shortRows.Count > 0)
        {
            notices?.Warn(
                $"{source.Name}, {_shortRows}: {(_shortRows.Count == 1 ? "the row has" : "the rows have")} fewer than {layout.Width} cells, so the last ones are taken as missing. Check that no cell is absent before them."
            );
        }
    }

    private bool IsData(RawRow row)
    {
        string? kind =
            _headerCells is not null && row.Cells.AsSpan().SequenceEqual(_headerCells) ? "a repeat of the header"
            : IsComment(row) ? "a comment"
            : row.Cells is ["\u001A"] ? "an end-of-file mark"
            : null;
        if (kind is not null)
        {
            NoteOnce(row, $"skipped {kind}, and any later one.");
        }

        return kind is null;
    }

    private bool IsComment(RawRow row) =>
        row.CommentMark is { } mark
        && layout.Width > 1
        && (
            row.Cells.Length < Math.Min(layout.Width, profile!.UsualLength)
            || (row[0] == mark && profile!.IsSplitAtBlanks)
            || (row[0].StartsWith(mark + " ", StringComparison.Ordinal) && profile!.ValueColumns.Contains(0))
        );

    private string[]? Fit(RawRow row)
    {
        string[] cells = row.Cells;
        if (cells.Length == layout.Width)
        {
            return cells;
        }

        if (cells.Length < layout.Width && source.MayOmitLastCells)
        {
            _shortRows.Add(row.Line);
            return [.. cells, .. Enumerable.Repeat("", layout.Width - cells.Length)];
        }

        if (cells.Length > layout.Width && row.UsedWidth <= layout.Width)
        {
            return cells[..layout.Width];
        }

        if (cells.Length > layout.Width && source.HasAddressedCells)
        {
            _sideNotes.Add(row.Line);
            return row.FirstFilled < layout.Width ? cells[..layout.Width] : null;
        }

        if (source.Separator == '\t' && row.FilledCells == layout.Width)
        {
            NoteOnce(row, "read a run of tabs as one, here and wherever else a row would be too long.");
            return Array.FindAll(cells, cell => cell.Length > 0);
        }

        if (notices is not null)
        {
            AddWrongWidth(row);
        }

        return null;
    }

    private void AddWrongWidth(RawRow row)
    {
        bool isShort = row.Cells.Length < layout.Width;
        string place = isShort
            ? $"column {row.Cells.Length + 1} is missing"
            : $"column {row.UsedWidth} holds {Phrase.Quote(row[row.UsedWidth - 1])}";
        string fix =
            isShort ? "Complete or remove short rows"
            : source.Separator is null ? "Remove the cells that have no column"
            : "Put quotes around cells that contain the separator";
        string flags = source.Separator is null
            ? $"{FileAdvice.HasHeader()} or {FileAdvice.SkipLines}"
            : $"{FileAdvice.Separator()} or {FileAdvice.SkipLines}";
        source.Faults.Add(
            row.Line,
            $"the row has {Phrase.Count(isShort ? row.Cells.Length : row.UsedWidth, "cell")} but the table has {Phrase.Count(layout.Width, "column")} ({place})",
            profile is null ? $"{fix}." : $"{fix}, or if the file was misread ({source.Description}), pass {flags}."
        );
    }

    private void NoteOnce(RawRow row, string message)
    {
        if (_told.Add(message))
        {
            notices?.Note($"{source.Name}, line {row.Line}: {message}", row.Line);
        }
    }
}

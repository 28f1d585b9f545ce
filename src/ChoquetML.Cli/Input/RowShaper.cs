using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input;

/// <summary>Holds each row to the table's width, and drops the rows that are not data.</summary>
internal sealed class RowShaper(RowSource source, TableLayout layout, string[]? headerCells, char decimalMark, INotices notices)
{
    private static readonly HashSet<string> TotalWords = new(
        ["total", "totals", "total:", "grand total", "sum"],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly HashSet<string> told = [];

    public IEnumerable<RawRow> Shape(IEnumerable<RawRow> rows)
    {
        // A row that starts with "Total" is held back: it is a sum only if it is the last, and the first of its kind.
        RawRow? total = null;
        bool totalIsValue = false;
        foreach (var row in rows.Where(IsData))
        {
            if (total is { } held)
            {
                (total, totalIsValue) = (null, true);
                yield return Fit(held);
            }

            if (!totalIsValue && TotalWords.Contains(row[0]) && row.Cells.Any(Numbers.IsNumber))
            {
                total = row;
            }
            else
            {
                yield return Fit(row);
            }
        }

        if (total is { } last)
        {
            notices.Warn(
                $"{source.Name}, line {last.Line}: skipped the last row, which starts with {Wording.Quote(last[0])} and looks like a sum of the others."
            );
        }
    }

    private bool IsData(RawRow row)
    {
        string? kind =
            headerCells is not null && row.Cells.AsSpan().SequenceEqual(headerCells) ? "a repeat of the header"
            : row.StartsLikeComment
            && layout.Width > 1
            && (row.Cells.Length < layout.Width || row[0] == "#" && source.Separator == Separators.Blanks)
                ? "a comment"
            : row.Cells is ["\u001A"] ? "an end-of-file mark"
            : null;
        if (kind is not null)
        {
            NoteOnce(row, $"skipped {kind}, and any later one.");
        }

        return kind is null;
    }

    private RawRow Fit(RawRow row)
    {
        string[] cells = row.Cells;
        if (cells.Length != layout.Width)
        {
            if (row.UsedWidth > layout.Width && source.Separator == '\t' && row.FilledCells == layout.Width)
            {
                NoteOnce(row, "read a run of tabs as one, here and wherever else a row would be too long.");
                cells = Array.FindAll(cells, cell => cell.Length > 0);
            }
            else
            {
                cells =
                    cells.Length > layout.Width && row.UsedWidth <= layout.Width ? cells[..layout.Width] : throw WrongWidth(row);
            }
        }

        for (int column = 0; decimalMark == ',' && row.IsStoredNumber is { } isNumber && column < cells.Length; column++)
        {
            cells[column] = isNumber[column] ? cells[column].Replace('.', ',') : cells[column];
        }

        return row with
        {
            Cells = cells,
        };
    }

    private BadDataException WrongWidth(RawRow row)
    {
        bool isShort = row.Cells.Length < layout.Width;
        string place = isShort
            ? $"column {row.Cells.Length + 1} is missing"
            : $"column {row.UsedWidth} holds {Wording.Quote(row[row.UsedWidth - 1])}";
        string fix = isShort ? "Complete or remove the row" : "Put quotes around cells that contain the separator";
        return source.Error(
            row.Line,
            $"the row has {Wording.Count(isShort ? row.Cells.Length : row.UsedWidth, "cell")} but the table has {Wording.Count(layout.Width, "column")}; {place}. "
                + $"{fix}, or if the file was misread ({source.Description}), pass --separator or --skip."
        );
    }

    private void NoteOnce(RawRow row, string message)
    {
        if (told.Add(message))
        {
            notices.Note($"{source.Name}, line {row.Line}: {message}");
        }
    }
}

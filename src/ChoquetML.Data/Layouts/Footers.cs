using System.Text.RegularExpressions;
using ChoquetML.Data.Formats;

namespace ChoquetML.Data.Layouts;

/// <summary>Drops the summaries, sources and footnotes under a table. Such rows are held back until it is known that no data follows.</summary>
internal sealed partial class Footers(SampleProfile profile, int width, string name, Notices? notices)
{
    private const int MostFooterRows = 500;
    private const int WordsOfOpening = 3;

    private readonly SummaryRows _summaries = new(profile);
    private readonly List<(RawRow Row, bool IsSummary)> _held = [];
    private readonly LineList _remarks = new();
    private readonly LineList _subtotals = new();

    public IEnumerable<RawRow> Drop(IEnumerable<RawRow> rows)
    {
        long lastLine = 0;
        foreach (var row in rows)
        {
            bool isApart = _held.Count > 0 || (lastLine > 0 && row.Line > lastLine + 1);
            bool mayBeFooter = lastLine > 0 && _held.Count < MostFooterRows;
            lastLine = row.Line;
            if (mayBeFooter && SummaryRows.IsSubtotal(row))
            {
                _subtotals.Add(row.Line);
                continue;
            }

            bool isSummary = mayBeFooter && _summaries.MayBe(row) && !IsCaptionHeld(row);
            if (isSummary || (mayBeFooter && IsNote(row, isApart)))
            {
                _held.Add((row, isSummary));
                continue;
            }

            foreach (var data in _held.Count > 0 ? Release() : [])
            {
                yield return data;
            }

            _summaries.AddData(row);
            yield return row;
        }

        var summaries = Held(areSummaries: true);
        bool areData = !_summaries.Are(summaries);
        foreach (var data in areData ? summaries : [])
        {
            yield return data;
        }

        Tell(areData ? [] : summaries);
    }

    private static bool IsSentence(string cell) => cell.AsSpan().Count(' ') > 1;

    private List<RawRow> Held(bool areSummaries) =>
        [.. _held.Where(each => each.IsSummary == areSummaries).Select(each => each.Row)];

    private bool IsCaptionHeld(RawRow row) => _held.Exists(each => SummaryRows.CaptionOf(each.Row) == SummaryRows.CaptionOf(row));

    private bool IsNote(RawRow row, bool isApart)
    {
        bool isWhole = row.Cells.Length >= width && row.FilledCells * 2 > width;
        bool followsNote = _held.Count > 0 && !_held[^1].IsSummary;
        bool isPlainRow =
            isWhole && row.Cells.Length == width && !row[0].AsSpan().ContainsAny(' ', ':') && !profile.IsSplitAtBlanks;
        if (width == 1 || (isPlainRow && !followsNote))
        {
            return false;
        }

        int first = row.FirstFilled;
        bool hasOtherLength = row.Cells.Length != profile.UsualLength && row.Cells.Length != width;
        if (NoteOpening().IsMatch(profile.IsSplitAtBlanks ? string.Join(' ', row.Cells.Take(WordsOfOpening)) : row[first]))
        {
            return (hasOtherLength || profile.WordsIn(row) > 0 || (!isWhole && profile.ValuesIn(row) == 0))
                && !profile.Recurs(row, first);
        }

        return profile.IsSplitAtBlanks ? hasOtherLength && profile.IsWordy(row)
            : isWhole
                ? (followsNote || (isApart && IsSentence(row[first]))) && profile.WordsIn(row) > 0 && profile.ValuesIn(row) <= 1
            : IsSparseNote(row, isApart, followsNote);
    }

    // A numbered footnote, or one that a comma has cut in two, may have a number in it.
    private bool IsSparseNote(RawRow row, bool isApart, bool followsNote)
    {
        int first = row.FirstFilled;
        int values = profile.ValuesIn(row);
        bool hasStrayWords = profile.WordsIn(row) > 0;
        bool isProse = row.Cells.Any(IsSentence);
        if (followsNote && values <= 1 && (hasStrayWords || isProse))
        {
            return true;
        }

        if (profile.Valueness(row[first]) >= 0)
        {
            return isApart && isProse && hasStrayWords && values <= 1;
        }

        bool isOutOfPlace = isApart || hasStrayWords;
        return (values == 0 ? isOutOfPlace || isProse || row.Cells.Length == 1 : isOutOfPlace && isProse)
            && !profile.Recurs(row, first);
    }

    // Between data rows, only a line without any separator is sure to be no row.
    private List<RawRow> Release()
    {
        var data = new List<RawRow>();
        foreach (var (row, _) in _held)
        {
            if (row.Cells.Length == 1)
            {
                _remarks.Add(row.Line);
            }
            else
            {
                data.Add(row);
                _summaries.AddData(row);
            }
        }

        _held.Clear();
        return data;
    }

    private void Tell(List<RawRow> summaries)
    {
        if (_remarks.Count > 0)
        {
            notices?.Warn($"{name}, {_remarks}: skipped text between the rows that has no separator.");
        }

        if (_subtotals.Count > 0)
        {
            notices?.Warn($"{name}, {_subtotals}: skipped as subtotals of other rows.");
        }

        if (summaries is [var first, ..])
        {
            string captions = Phrase.QuoteAll(summaries.Select(SummaryRows.CaptionOf));
            string rows =
                summaries.Count == 1
                    ? $"row, which starts with {captions} and looks"
                    : $"{summaries.Count} rows, which start with {captions} and look";
            notices?.Warn($"{name}, line {first.Line}: skipped the last {rows} like a summary of the others.", first.Line);
        }

        if (Held(areSummaries: false) is [var note, ..] notes)
        {
            notices?.Warn(
                $"{name}, line {note.Line}: skipped {Phrase.Count(notes.Count, "line")} of notes below the table, starting with {note.Quote()}.",
                note.Line
            );
        }
    }

    [GeneratedRegex(
        @"^(?:\(?[0-9]+ (?:rows?|records?)\b|(?:data )?(?:sources?|notes?|footnotes?|quellen?|fuentes?|fontes?|bron|last update[d]?) ?:|copyright\b|[©*†])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoteOpening();
}

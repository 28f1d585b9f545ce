namespace ChoquetML.Data.Layouts;

/// <summary>
/// Drops the totals and notes of a table, where its sums or its layout prove them; a word alone never does. A row that may be one
/// is held back until it is known that no data follows.
/// </summary>
internal sealed partial class Footers(SampleProfile profile, int width, string name, Notices notices)
{
    private const int MostHeld = 500;
    private const int LongestCaption = 40;
    private const int RowsToTrustLayout = 3;
    private const string Words =
        @"(?:sub[- ]?)?total[es]?|totaal|sum[ma]?e?|somme|(?:ins)?gesamt|итого|合[計计]|averages?|avg|mean|median|mittelwert|durchschnitt"
        + @"|moyenne|promedio|média|gemiddelde|среднее|平均|st(?:andar)?d\.?(?: ?dev(?:iation)?)?|min(?:imum)?|max(?:imum)?|count";

    private readonly ColumnSums _sums = new(profile);
    private readonly List<(RawRow Row, bool IsNote, bool IsProved)> _held = [];
    private readonly HashSet<string> _captionsOfData = [];
    private readonly bool[] _hasGaps = new bool[width];
    private readonly LineList _totals = new();
    private readonly LineList _notes = new();
    private long _dataRows;
    private RawRow? _blankAbove;
    private RawRow? _blankAmongData;
    private bool _followsTotal;

    /// <summary>Whether a row has a caption such as "Total", and gaps.</summary>
    public static bool MayBeTotal(RawRow row) =>
        !row.IsBlank && row.FilledCells < row.Cells.Length && Caption().IsMatch(row[row.FirstFilled]);

    public IEnumerable<RawRow> Drop(IEnumerable<RawRow> rows)
    {
        foreach (var row in rows.SkipWhile(row => row.IsBlank))
        {
            if (row.IsBlank)
            {
                _blankAbove = row;
            }
            else if (_dataRows == 0 || width == 1 || IsPlain(row) || !Withholds(row))
            {
                foreach (var data in _held.Count > 0 ? Release() : [])
                {
                    yield return Accept(data);
                }

                (_blankAmongData, _blankAbove, _followsTotal) = (_blankAbove ?? _blankAmongData, null, false);
                yield return Accept(row);
            }
        }

        // One proved summary vouches for the captions beside it, such as Min and Max.
        bool areTotals = _followsTotal || _held.Exists(each => each.IsProved);
        foreach (var (row, isNote, isProved) in _held)
        {
            bool isCaption = Caption().IsMatch(row[row.FirstFilled]);
            if (isNote || isProved || (areTotals && isCaption))
            {
                (isNote ? _notes : _totals).Add(row.Line);
                continue;
            }

            if (isCaption && _dataRows >= ColumnSums.ManyRows)
            {
                notices.Warn($"{name}, line {row.Line}: {row.Quote()} is no sum of the rows above, so it is data.", row.Line);
            }

            yield return row;
        }

        _totals.Tell(notices, name, "skipped as a summary of other rows.");
        _notes.Tell(notices, name, "skipped as notes between or below the table's rows.");
        if (_blankAmongData is { Cells.Length: > 1, Line: var line })
        {
            notices.Note($"{name}: rows of empty cells, as on line {line}, are skipped and get no row number.");
        }
    }

    // Most rows are settled here, without a pattern or a sum.
    private bool IsPlain(RawRow row) =>
        _held.Count == 0 && _blankAbove is null && row.Cells is [[>= '+' and <= '9', ..], .., [_, ..]];

    private bool Withholds(RawRow row)
    {
        string caption = row[row.FirstFilled];
        bool hasWord =
            caption is [>= 'A', ..] and { Length: <= LongestCaption }
            && Word().IsMatch(caption)
            && profile.ValuesIn(row) > 0
            && !_captionsOfData.Contains(caption)
            && !_held.Exists(each => each.Row[each.Row.FirstFilled] == caption);
        if (hasWord && _sums.AreGivenBy(row))
        {
            _totals.Add(row.Line);
            _followsTotal = true;
            return true;
        }

        bool isApart = _blankAbove is not null && _blankAmongData is null;
        bool HasNewGap() => _hasGaps.Where((hasGaps, column) => !hasGaps && row[column].Length == 0).Any();
        bool isProved = hasWord
            ? _dataRows >= RowsToTrustLayout && Caption().IsMatch(caption) && (isApart || HasNewGap())
            : _sums.AreFarAboveAndGivenBy(row) && (row[0].Length == 0 || !Numbers.IsValue(caption));
        bool isNote = !hasWord && !isProved && IsNote(row, isApart || _held.Exists(each => each.IsNote));
        if (_held.Count == MostHeld || !(hasWord || isProved || isNote))
        {
            return false;
        }

        _held.Add((row, isNote, isProved));
        return true;
    }

    private bool IsNote(RawRow row, bool isApart)
    {
        bool isMisfit = row.Cells.Length != profile.UsualLength && row.Cells.Length != width;
        bool isSparse = row.FilledCells * 2 <= width;
        string first = row[row.FirstFilled];
        bool opensNote =
            first is not [>= '0' and <= '9', ..] && NoteOpening().IsMatch(profile.IsSplitAtBlanks ? $"{first} {row[1]}" : first);
        if (!isMisfit && !isSparse && !isApart && !opensNote)
        {
            return false;
        }

        bool hasValues = profile.ValuesIn(row) > 0;
        bool hasStrayWords = profile.WordsIn(row) > 0;
        return opensNote ? isMisfit || hasStrayWords || (isSparse && !hasValues && !profile.Recurs(row, row.FirstFilled))
            : row.Cells.Length == 1 ? isApart || hasStrayWords || (!hasValues && first.AsSpan().ContainsAny(' ', ':'))
            : profile.IsSplitAtBlanks ? isMisfit && profile.IsWordy(row)
            : hasStrayWords ? (isApart && profile.ValuesIn(row) <= 1) || (row.FilledCells == 1 && profile.ValueColumns.Length > 1)
            : isApart && row.FilledCells == 1 && !hasValues;
    }

    // Between data rows, only a line without any separator is sure to be no row.
    private List<RawRow> Release()
    {
        var held = _held.ToLookup(each => each.IsNote && each.Row.Cells.Length == 1, each => each.Row);
        held[true].ToList().ForEach(row => _notes.Add(row.Line));
        _captionsOfData.UnionWith(held[false].Select(row => row[row.FirstFilled]));
        _held.Clear();
        return [.. held[false]];
    }

    private RawRow Accept(RawRow row)
    {
        _dataRows++;
        _sums.Add(row);
        for (int column = 0; column < width; column++)
        {
            _hasGaps[column] |= row[column].Length == 0;
        }

        return row;
    }

    [GeneratedRegex($@"^(?:(?:grand|overall|weighted) )?(?:{Words})[.:]?(?: ?\(.*\):?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Caption();

    [GeneratedRegex($@"\b(?:{Words})\b", RegexOptions.IgnoreCase)]
    private static partial Regex Word();

    [GeneratedRegex(
        @"^(?:\([0-9]+ (?:rows?|records?)\b|(?:data )?(?:sources?|notes?|footnotes?|quellen?|fuentes?|fontes?|bron|last update[d]?) ?:|copyright\b|[©*†])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoteOpening();
}

using System.Text.RegularExpressions;
using ChoquetML.Data.Formats;

namespace ChoquetML.Data.Layouts;

/// <summary>Knows the rows that sum up a table, by their caption or by their arithmetic.</summary>
internal sealed partial class SummaryRows(SampleProfile profile)
{
    private const int LongestCaption = 40;
    private const int MostSummaries = 12;
    private const int RowsToTrustCaption = 10;
    private const int RowsToTrustArithmetic = 3;
    private const double SinglePrecision = 1e-6;

    private const string Sums = "totals?|totale|totaal|sum|summe|suma|somme|gesamt|insgesamt|итого|合計|合计";
    private const string Middles =
        @"averages?|avg|mean|median|mittelwert|durchschnitt|moyenne|promedio|média|gemiddelde|среднее|平均"
        + @"|st(?:andar)?d?\.? ?dev(?:iation)?|std|variance";
    private const string Others = "min|max|minimum|maximum|count|sd|overall|all";

    private readonly HashSet<string> _captionsOfData = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<RawRow> _data = [];

    // Arithmetic is checked only in a table that the sample holds whole, and only near its end.
    private readonly long _firstCheckedLine = profile.Rows[Math.Max(0, profile.Rows.Count - MostSummaries)].Line;

    public static string CaptionOf(RawRow row) => row[Math.Max(row.FirstFilled, 0)];

    /// <summary>Whether a row sums up a group, wherever it stands.</summary>
    public static bool IsSubtotal(RawRow row) =>
        CaptionOf(row) is ['S' or 's', ..] caption && Subtotal().IsMatch(caption) && row.Cells.Any(Numbers.IsValue);

    public void AddData(RawRow row)
    {
        if (HasCaption(row))
        {
            _captionsOfData.Add(CaptionOf(row));
        }

        if (row.Line <= profile.Rows[^1].Line)
        {
            _data.Add(row);
        }
    }

    /// <summary>Whether a row could be a summary, should no data follow it.</summary>
    public bool MayBe(RawRow row) => (HasCaption(row) && !_captionsOfData.Contains(CaptionOf(row))) || AddsUp(row);

    /// <summary>Whether such rows at the end of a table are summaries. Max may be a name, and Average a rating.</summary>
    public bool Are(List<RawRow> rows) =>
        (rows.Count > 1 && (_data.Count >= RowsToTrustCaption || rows.Exists(HasGap)))
        || rows.Exists(row =>
            AddsUp(row)
            || HasGap(row)
            || (
                Caption().Match(CaptionOf(row)).Groups is var words
                && (words["sum"].Success || (words["middle"].Success && _data.Count >= RowsToTrustCaption))
            )
        );

    private static bool HasCaption(RawRow row) =>
        CaptionOf(row) is [>= 'A', ..] and { Length: <= LongestCaption } caption
        && Caption().IsMatch(caption)
        && row.Cells.Any(Numbers.IsValue);

    // A summary has nothing to say under a column of words.
    private bool HasGap(RawRow row) =>
        _data.Count >= RowsToTrustArithmetic
        && profile
            .UsedColumns.Except(profile.ValueColumns)
            .Count(column => row[column].Length == 0 && _data.TrueForAll(other => other[column].Length > 0)) > 1;

    private bool AddsUp(RawRow row)
    {
        if (row.Line < _firstCheckedLine || row.Line > profile.Rows[^1].Line || _data.Count < RowsToTrustArithmetic)
        {
            return false;
        }

        string caption = CaptionOf(row);
        int[] columns = [.. profile.ValueColumns.Where(column => Numbers.IsNumber(row[column]))];
        bool hasWords = !Numbers.IsValue(caption);
        if (columns.Length == 0 || (hasWords ? profile.Recurs(row, row.FirstFilled) : row[0].Length > 0))
        {
            return false;
        }

        bool Gives(Func<double[], double> statistic) =>
            Array.TrueForAll(columns, column => Agrees(row[column], column, statistic));

        // Without a telling word, one column could add up by chance.
        return hasWords && CaptionWord().IsMatch(caption)
            ? Gives(Enumerable.Sum)
                || Gives(Enumerable.Average)
                || Gives(Enumerable.Min)
                || Gives(Enumerable.Max)
                || Gives(values => values.Length)
            : (columns.Length > 1 || _data.Count >= RowsToTrustCaption) && Gives(SumOfSeveral);
    }

    private static double SumOfSeveral(double[] values) =>
        values.Count(value => value > 0) >= RowsToTrustArithmetic && values.Sum() > values.Max() ? values.Sum() : double.NaN;

    private bool Agrees(string cell, int column, Func<double[], double> statistic)
    {
        double[] values = [.. _data.Select(row => NumberNames.NumberIn(row[column])).Where(double.IsFinite)];
        double shown = NumberNames.NumberIn(cell);
        int decimals = cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int mark ? cell.Length - mark - 1 : 0;
        double rounding = (Math.Pow(10, -decimals) / 2) + (Math.Abs(shown) * SinglePrecision);
        return values.Length > 0 && Math.Abs(statistic(values) - shown) <= rounding;
    }

    [GeneratedRegex(
        $@"^(?:(?:grand|overall|weighted) )?(?:(?<sum>{Sums})|(?<middle>{Middles})|{Others})[.:]?(?: ?\(.*\):?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Caption();

    [GeneratedRegex($@"\b(?:{Sums}|{Middles}|{Others})\b", RegexOptions.IgnoreCase)]
    private static partial Regex CaptionWord();

    [GeneratedRegex(@"^sub[- ]?total\b", RegexOptions.IgnoreCase)]
    private static partial Regex Subtotal();
}

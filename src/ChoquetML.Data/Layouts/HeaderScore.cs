using System.Globalization;
using ChoquetML.Data.Formats;

namespace ChoquetML.Data.Layouts;

/// <summary>
/// Weighs a first row as names against the same row as data, where words above numbers do not settle it: in tables of
/// text, and under names such as years. Each weight is roughly the logarithm of the odds that a sign gives for names.
/// </summary>
internal sealed class HeaderScore
{
    /// <summary>Scores nearer to zero than this settle nothing.</summary>
    public const double Margin = 1;

    private const double Prior = -3;
    private const double Certain = 100;
    private const double WordAboveValues = 4;
    private const double KnownCategory = -6;
    private const double MostForNewCategory = 3;
    private const double OtherShape = 1.5;
    private const double UnnamedIndex = 3;
    private const double RepeatedName = -3;
    private const double AllNewInShortTable = 6;

    private const int RowsToTrustRepeats = 20;
    private const int RowsToTrustShapes = 5;
    private const int RowsJudged = 200;
    private const int ColumnsJudged = 50;
    private const int SurePositions = 4;
    private const int SurePositionsAfterIndex = 2;

    private readonly SampleProfile _profile;
    private readonly RawRow _row;
    private readonly List<RawRow> _below;

    private HeaderScore(SampleProfile profile, int top)
    {
        _profile = profile;
        _row = profile.Rows[top];

        // A header comes again where files were joined.
        _below =
        [
            .. profile
                .Rows.Skip(top + 1)
                .Where(other => other.Cells.Length >= profile.UsualLength && !other.Cells.SequenceEqual(_row.Cells)),
        ];
    }

    /// <summary>Above zero for a header, below it for data.</summary>
    /// <param name="profile">The sample.</param>
    /// <param name="top">The row's place in it.</param>
    /// <param name="namesAreKnown">Whether a model has said which names to expect, and they were not found.</param>
    public static double Of(SampleProfile profile, int top, bool namesAreKnown) =>
        new HeaderScore(profile, top).Sum(namesAreKnown);

    private double Sum(bool namesAreKnown)
    {
        if (
            _profile.UsedColumns.Any(column => ColumnNames.IsLabelName(_row[column]) && IsNew(column))
            || (_below.Count > 0 && CountsColumns())
        )
        {
            return Certain;
        }

        int[] words =
        [
            .. _profile.UsedColumns.Except(_profile.ValueColumns).Where(column => _profile.Valueness(_row[column]) < 0),
        ];
        bool repeatsAName = _row.Cells.Where(cell => cell.Length > 0).Distinct().Count() < _row.FilledCells;
        if (_profile.ValueColumns.Length == 0 && _below.Count < RowsToTrustRepeats)
        {
            bool isHeader = !namesAreKnown && words.Length > 0 && words.All(IsNew) && !repeatsAName;
            return Prior + (isHeader ? AllNewInShortTable : 0);
        }

        return _below.Count == 0
            ? Prior
            : Prior
                + words.Take(ColumnsJudged).Sum(OfWord)
                + OfValueColumns()
                + (repeatsAName ? RepeatedName : 0)
                + (IsAboveIndex() ? UnnamedIndex : 0);
    }

    private bool IsNew(int column) => _below.TrueForAll(other => other[column] != _row[column]);

    // The 0, 1, 2, ... that pandas writes above unnamed columns.
    private bool CountsColumns()
    {
        string[] cells = _row.Cells is ["", .. var rest] ? rest : _row.Cells;
        return cells.Length >= (IsAboveIndex() ? SurePositionsAfterIndex : SurePositions)
            && cells.Index().All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture));
    }

    private bool IsAboveIndex() =>
        _row[0].Length == 0
        && _below.Count > 1
        && _below.TrueForAll(other => other[0].Length > 0 && !other[0].AsSpan().ContainsAny('.', ','))
        && _below.DistinctBy(other => other[0]).Count() == _below.Count;

    // A text is new about as often as the texts below it are found just once (Good and Turing).
    private double OfWord(int column)
    {
        if (!IsNew(column))
        {
            return KnownCategory;
        }

        int once = _below.CountBy(other => other[column]).Count(text => text.Value == 1);
        bool lacksTheirDigits =
            _below.Count >= RowsToTrustShapes
            && !Numbers.HasDigit(_row[column])
            && _below.TrueForAll(other => Numbers.HasDigit(other[column]));
        return Math.Min(Math.Log((_below.Count + 1.0) / (once + 1)), MostForNewCategory) + (lacksTheirDigits ? OtherShape : 0);
    }

    private double OfValueColumns()
    {
        int[] columns = [.. _profile.ValueColumns.Take(ColumnsJudged)];
        int[] numeric = Array.FindAll(columns, column => double.IsFinite(NumberNames.NumberIn(_row[column])));
        return (columns.Except(numeric).Count(IsUnlikeItsColumn) * WordAboveValues)
            + new NumberNames(_row, [.. _below.Take(RowsJudged)]).Score(numeric);
    }

    // A word above values, or a date or an amount above plain numbers.
    private bool IsUnlikeItsColumn(int column) =>
        _profile.Valueness(_row[column]) switch
        {
            < 0 => IsNew(column),
            > 0 => _below.Count > 1
                && !Numbers.IsNumber(_row[column])
                && _below
                    .Take(RowsJudged)
                    .All(other => _profile.Valueness(other[column]) <= 0 || Numbers.IsNumber(other[column])),
            _ => false,
        };
}

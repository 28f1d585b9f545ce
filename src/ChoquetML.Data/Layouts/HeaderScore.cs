namespace ChoquetML.Data.Layouts;

/// <summary>
/// Weighs a first row as names against the same row as data, where words above numbers do not settle it: in tables of
/// text, and under names such as years. Each weight is roughly the logarithm of the odds that a sign gives for names.
/// </summary>
internal sealed class HeaderScore(SampleProfile profile, int top)
{
    /// <summary>Scores nearer to zero than this settle nothing.</summary>
    public const double Margin = 1;
    private const double Prior = -3;
    private const double Certain = 100;
    private const double Strong = 3;
    private const double WordAboveValues = 4;
    private const double KnownCategory = -6;
    private const double OddNumber = 2;
    private const int RowsToTrustRepeats = 20;
    private const int ColumnsJudged = 50;
    private const int ManyValues = 5;
    private readonly RawRow _row = profile.Rows[top];

    // A header comes again where files were joined.
    private readonly List<RawRow> _below =
    [
        .. profile
            .Rows.Skip(top + 1)
            .Where(other => other.Cells.Length >= profile.UsualLength && !other.Cells.SequenceEqual(profile.Rows[top].Cells)),
    ];

    private bool IsAboveIndex =>
        _row[0].Length == 0
        && _below.Count > 1
        && _below.TrueForAll(other => other[0].Length > 0 && !other[0].AsSpan().ContainsAny('.', ','))
        && _below.DistinctBy(other => other[0]).Count() == _below.Count;

    public static bool IsLabelName(string name) => name.ToUpperInvariant() is "LABEL" or "CLASS" or "TARGET";

    /// <summary>Above zero for a header, below it for data.</summary>
    /// <param name="namesAreKnown">Whether a model has said which names to expect, and they were not found.</param>
    public double Sum(bool namesAreKnown)
    {
        bool hasPositions = PositionsIn(_row) >= (IsAboveIndex ? 2 : 3) && _below.Count > 0 && _below.Max(PositionsIn) == 0;
        if (hasPositions || profile.UsedColumns.Any(column => IsLabelName(_row[column]) && IsNew(column)))
        {
            return Certain;
        }

        int[] words = [.. profile.UsedColumns.Except(profile.ValueColumns).Where(column => profile.ValueScore(_row[column]) < 0)];
        bool isAllNewText =
            profile.ValueColumns.Length == 0 && !namesAreKnown && words.Length > 0 && words.All(IsNew) && !_row.HasRepeats;
        if (_below.Count == 0 || (profile.ValueColumns.Length == 0 && _below.Count < RowsToTrustRepeats))
        {
            return isAllNewText ? Strong : Prior;
        }

        // Nothing in a row of new texts speaks for data, so at worst it is a doubt.
        double ofRow = (_row.HasRepeats ? -Strong : 0) + (IsAboveIndex ? Strong : 0);
        double score = Prior + ofRow + words.Take(ColumnsJudged).Sum(OfWord) + OfValueColumns();
        return isAllNewText ? Math.Max(score, 0) : score;
    }

    // The 0, 1, 2, ... that pandas writes above unnamed columns.
    private static int PositionsIn(RawRow row)
    {
        string[] cells = row.Cells is ["", .. var rest] ? rest : row.Cells;
        return cells.Index().All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture)) ? cells.Length : 0;
    }

    private static double NumberIn(string cell) =>
        Numbers.TryParse(cell, '.', out float value) || Numbers.TryParse(cell, ',', out value) ? value : double.NaN;

    private static bool IsYear(double number) => number is >= 1800 and <= 2100 && double.IsInteger(number);

    private static (bool HasDigit, bool IsCapital, bool HasSpace) ShapeOf(string text) =>
        (Numbers.HasDigit(text), text is [var first, ..] && char.IsUpper(first), text.Contains(' '));

    private bool IsNew(int column) => _below.TrueForAll(other => other[column] != _row[column]);

    // A text is new about as often as the texts below it are found just once (Good and Turing). One without digits that has
    // a rare shape in its column, as a word above sentences does, is more likely a name.
    private double OfWord(int column)
    {
        var shape = ShapeOf(_row[column]);
        int once = _below.CountBy(other => other[column]).Count(text => text.Value == 1);
        int alike = shape.HasDigit ? _below.Count : 2 * _below.Count(other => ShapeOf(other[column]) == shape);
        double Surprise(int count) => Math.Clamp(Math.Log((_below.Count + 1.0) / (count + 1)), 0, Strong);
        return IsNew(column) ? Math.Min(Surprise(once) + Surprise(alike), WordAboveValues) : KnownCategory;
    }

    // Numbers that name columns come in order, as years and wavelengths do.
    private double OfValueColumns()
    {
        var columns = profile.ValueColumns.Take(ColumnsJudged).ToLookup(column => double.IsFinite(NumberIn(_row[column])));
        double[] names = [.. columns[true].Select(column => NumberIn(_row[column]))];
        bool areInOrder = Math.Abs(names.Zip(names.Skip(1)).Sum(pair => pair.Second.CompareTo(pair.First))) >= names.Length - 1;
        return (columns[false].Count(IsUnlikeItsColumn) * WordAboveValues)
            + (areInOrder ? Math.Max(-OddNumber, columns[true].Sum(OfNumber)) : -Strong);
    }

    private double OfNumber(int column)
    {
        double name = NumberIn(_row[column]);
        double[] values = [.. _below.Select(other => NumberIn(other[column])).Where(double.IsFinite).DefaultIfEmpty(name)];
        double reach = values.Length >= ManyValues ? values.Max() - values.Min() : 10 * values.Max(Math.Abs);
        bool isFar = name < values.Min() - reach || name > values.Max() + reach;
        return isFar || (IsYear(name) && values.Length >= ManyValues && !values.Any(IsYear)) ? OddNumber : -Margin;
    }

    // A word above values, or a date or an amount above plain numbers.
    private bool IsUnlikeItsColumn(int column) =>
        profile.ValueScore(_row[column]) switch
        {
            < 0 => IsNew(column),
            > 0 => _below.Count > 1
                && _below.All(other => profile.ValueScore(other[column]) <= 0 || Numbers.IsNumber(other[column])),
            _ => false,
        };
}

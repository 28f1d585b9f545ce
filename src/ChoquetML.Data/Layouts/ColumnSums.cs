namespace ChoquetML.Data.Layouts;

/// <summary>Running sums of a table's last columns of numbers, which is where amounts stand, to know a total by its arithmetic.</summary>
internal sealed class ColumnSums(SampleProfile profile)
{
    public const int ManyRows = 10;
    private const int ColumnsSummed = 3;

    // Fewer digits agree by chance too often.
    private const int TellingDigits = 3;
    private readonly Column[] _columns =
    [
        .. profile.ValueColumns.Select(column => Column.Of(profile, column)).OfType<Column>().TakeLast(ColumnsSummed),
    ];

    public void Add(RawRow row)
    {
        foreach (var column in _columns)
        {
            if (column.ValueIn(row) is { } value)
            {
                column.All = (column.All.Sum + value, column.All.Count + 1);
                column.Group = (column.Group.Sum + value, column.Group.Count + 1);
                column.Largest = Math.Max(column.Largest, Math.Abs(value));
            }
        }
    }

    /// <summary>Whether a row has the sums or means of all rows, or of those since the last such row. If so, a new group starts.</summary>
    public bool AreGivenBy(RawRow row)
    {
        bool Gives(Column column, (double Sum, long Count) rows) =>
            rows.Count > 1
            && (column.Shows(row, rows.Sum) || (rows.Count >= ManyRows && column.Shows(row, rows.Sum / rows.Count)));
        int Evidence(Column column) =>
            column.ValueIn(row) is null ? 0
            : Gives(column, column.All) || Gives(column, column.Group)
                ? row[column.Place].SkipWhile(c => c is < '1' or > '9').Count(char.IsAsciiDigit)
            : -1;
        bool areGiven = _columns.Sum(Evidence) >= TellingDigits || AreFarAboveAndGivenBy(row);
        Array.ForEach(areGiven ? _columns : [], column => column.Group = default);
        return areGiven;
    }

    /// <summary>Whether a row has the sums of many rows, which none of them comes near. That needs no caption.</summary>
    public bool AreFarAboveAndGivenBy(RawRow row)
    {
        bool isFar = false;
        foreach (var column in _columns)
        {
            if (column.All.Count < ManyRows || (row[column.Place].Length > 0 && !column.Shows(row, column.All.Sum)))
            {
                return false;
            }

            isFar |= row[column.Place].Length > 0 && Math.Abs(column.All.Sum) > 2 * column.Largest;
        }

        return isFar;
    }

    private sealed class Column(int place, ValueFormat format)
    {
        private const double SinglePrecision = 1e-6;

        public int Place => place;
        public (double Sum, long Count) All { get; set; }
        public (double Sum, long Count) Group { get; set; }
        public double Largest { get; set; }

        public static Column? Of(SampleProfile profile, int place)
        {
            var lastRows = profile.Rows.TakeLast(SampleProfile.MostLeadingRows);
            string[] cells = [.. lastRows.Select(row => row[place]).Where(Numbers.IsValue)];
            return cells.Length > 0 && ValueFormat.Of(cells[cells.Length / 2]) is { Kind: ValueKind.Number } format
                ? new(place, format with { DecimalMark = DecimalMarks.ShownBy(cells) ?? format.DecimalMark })
                : null;
        }

        public double? ValueIn(RawRow row) =>
            format.TryParse(row[place], out double value) && double.IsFinite(value) ? value : null;

        /// <summary>Whether a row has a number, as far as it shows its digits.</summary>
        public bool Shows(RawRow row, double number)
        {
            string cell = row[place];
            int mark = cell.LastIndexOf(format.DecimalMark);
            int decimals = mark < 0 ? 0 : cell.AsSpan(mark + 1).TrimEnd("% $€£").Length;
            double tolerance = (Math.Pow(10, -decimals) / 2) + (Math.Abs(number) * SinglePrecision);
            return ValueIn(row) is { } value && Math.Abs(value - number) <= tolerance;
        }
    }
}

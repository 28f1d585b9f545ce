namespace ChoquetML.Tables;

/// <summary>Counts the cells of a table that fit each decimal mark or order of dates, to tell if it is written unlike training.</summary>
/// <remarks>A form is a place in <see cref="Marks"/> or <see cref="Orders"/>. A cell is counted under the set of forms that read it.</remarks>
internal sealed class FormEvidence(int[] cellsBySet)
{
    /// <summary>The rows that are looked at for dates. A file that is read in blocks needs them in its first.</summary>
    public const int Rows = 8192;

    // Dates are often sorted, but numbers show their mark at once.
    private const int RowsForMarks = 1000;
    private const int MostOtherCells = 20;
    private const int AmbiguousCellsPerProof = 4;
    private const string MarkCounts = "ChoquetDecimalMarks";
    private const string OrderCounts = "ChoquetDateOrders";

    private static readonly char[] Marks = ['.', ','];
    private static readonly DateOrder[] Orders = [DateOrder.DayMonthYear, DateOrder.MonthDayYear, DateOrder.YearMonthDay];
    private static readonly int Sets = 1 << Orders.Length;

    /// <summary>Whether every cell fits both decimal marks.</summary>
    public bool IsAmbiguous => Array.TrueForAll(FormsOf(new()), Allows);

    public static void Annotate(DataViewSchema.Annotations.Builder annotations, CellColumn cells)
    {
        foreach (var (name, kind) in new[] { (MarkCounts, ValueKind.Number), (OrderCounts, ValueKind.Date) })
        {
            var counts = new Lazy<int[]>(() => Count(cells, kind));
            annotations.Add(name, new VectorDataViewType(NumberDataViewType.Int32, Sets), (ref VBuffer<int> target) =>
                new VBuffer<int>(Sets, counts.Value).CopyTo(ref target)
            );
        }
    }

    /// <summary>The evidence of some columns together; none if they are from no table.</summary>
    public static FormEvidence Of(IEnumerable<DataViewSchema.Column> columns, ValueKind kind)
    {
        int[] sums = new int[Sets];
        foreach (var column in columns)
        {
            var counts = Annotation.Of<VBuffer<int>>(column, kind == ValueKind.Date ? OrderCounts : MarkCounts).GetValues();
            for (int set = 0; set < Math.Min(Sets, counts.Length); set++)
            {
                sums[set] += counts[set];
            }
        }

        return new(sums);
    }

    /// <summary>A format with each order of dates, or with each decimal mark.</summary>
    public static ValueFormat[] FormsOf(ValueFormat format) =>
        format.Kind == ValueKind.Date
            ? Array.ConvertAll(Orders, order => format with { DateOrder = order })
            : Array.ConvertAll(Marks, mark => format with { DecimalMark = mark });

    /// <summary>Whether no cell speaks against a format.</summary>
    public bool Allows(ValueFormat format) => Unread(format) == 0;

    /// <summary>The one other form that the cells clearly prove, or null. One stray among many ambiguous cells is no proof.</summary>
    public ValueFormat? ProvedInPlaceOf(ValueFormat expected)
    {
        int proofs = Unread(expected);
        int ambiguous = cellsBySet.Sum() - proofs;
        bool isClear = proofs > 0 && (ambiguous == 0 || (proofs > 1 && AmbiguousCellsPerProof * proofs >= ambiguous));
        var fitting = isClear ? FormsOf(expected).Where(Allows).ToList() : [];

        // 15/01/24 also fits years first, which is rare.
        return fitting is [_] or [_, { DateOrder: DateOrder.YearMonthDay }] ? fitting[0] : null;
    }

    private static int[] Count(CellColumn cells, ValueKind kind)
    {
        int[] counts = new int[Sets];
        ValueFormat[] forms = [];
        var texts = cells.Texts.GetEnumerator();
        int rows = kind == ValueKind.Date ? Rows : RowsForMarks;
        for (int row = 0, others = 0; row < rows && others < MostOtherCells && texts.MoveNext(); row++)
        {
            var cell = texts.Current;
            if (!Numbers.HasDigit(cell) || (kind == ValueKind.Number && !cell.ContainsAny(Marks)))
            {
                continue;
            }

            int? set = SetOf(cell, forms);
            if (set == 0 && ValueFormat.Of(cell) is { } format && format.Kind == kind)
            {
                forms = FormsOf(format);
                set = SetOf(cell, forms);
            }

            others += set == 0 ? 1 : 0;
            if (set > 0)
            {
                counts[set.Value]++;
            }
        }

        return counts;
    }

    /// <summary>A bit for each form that reads a cell; null if all read it alike.</summary>
    private static int? SetOf(ReadOnlySpan<char> cell, ValueFormat[] forms)
    {
        int set = 0;
        bool areAlike = forms.Length > 0;
        double first = double.NaN;
        for (int form = 0; form < forms.Length; form++)
        {
            set |= forms[form].TryParseExact(cell, out double value) ? 1 << form : 0;
            first = form == 0 ? value : first;
            areAlike &= value == first;
        }

        return areAlike ? null : set;
    }

    private int Unread(ValueFormat format)
    {
        int form =
            format.Kind == ValueKind.Date ? Array.IndexOf(Orders, format.DateOrder) : Array.IndexOf(Marks, format.DecimalMark);
        return cellsBySet.Where((_, set) => form < 0 || (set & (1 << form)) == 0).Sum();
    }
}

namespace ChoquetML.Tables;

/// <summary>Reads a column of any data view: by its cells if it is still a <see cref="Table"/>'s, and otherwise by its type.</summary>
/// <param name="Column">The column; null for one that a sparse file leaves out, which is 0 in every row.</param>
internal sealed record ColumnSource(DataViewSchema.Column? Column)
{
    private const double Percent = 100;
    private const double Unreadable = double.MinValue;

    public ColumnOrigin Origin { get; } = Column is { } column ? ColumnOrigin.Of(column) : new(Position: 0);

    /// <summary>What the table's other columns of the same kind and form show.</summary>
    public FormEvidence? Neighbors { get; init; }

    /// <summary>False if training did not show how this column marks its decimals.</summary>
    public bool IsMarkTrained { get; init; } = true;

    public DataViewSchema.Column[] Columns => Column is { } column ? [column] : [];

    // Commas between cells imply decimal points.
    private bool IsMarkOpen => !IsMarkTrained && Origin is { StatedMark: null, Separator: not (null or ',') };

    /// <summary>What is wrong with a cell that has another decimal mark or order than its format.</summary>
    public static string OtherWay(ValueFormat format)
    {
        char other = DecimalMarks.Other(format.DecimalMark);
        return format.Kind == ValueKind.Date
            ? $"does not fit the order of the other dates, {DateOrders.Word(format.DateOrder)}. Write them all one way, or pass {Advice.DateOrder()} if none shows the order."
            : $"has a decimal {DecimalMarks.Word(other)}, but the column was read with decimal {DecimalMarks.Word(format.DecimalMark)}s. Correct it, or pass {Advice.DecimalMark(other)}.";
    }

    /// <summary>The words for no value of training, as changed by this table's options.</summary>
    public MissingWords Missing(MissingWords trained) => trained.Then(Origin.Missing.Added, Origin.Missing.Removed);

    /// <summary>Reads the current row's text as it was written, also if it means no value.</summary>
    public Func<string> Texts(DataViewRow row)
    {
        if (Column is not { } column)
        {
            return () => "0";
        }

        if (Cells(row) is { } cells)
        {
            PackedTexts.Enumerator? texts = null;
            return () =>
            {
                var cell = cells();
                return (texts ??= cell.Column.Texts.GetEnumerator()).At(cell.Row).ToString();
            };
        }

        var read = CellReader.Of(row, column);
        return Origin.TypedMark == ',' ? () => read().Replace('.', ',') : read;
    }

    /// <summary>Reads the current row's value in the format of training. A cell that it cannot read throws.</summary>
    public Func<double> Values(DataViewRow row, ValueFormat trained)
    {
        if (Column is not { } column)
        {
            return () => -(double)trained.Origin;
        }

        var format = FormatFor(trained);
        bool isTypedAlike =
            column.Type == NumberDataViewType.Single
            && Origin.TypedMark == format.DecimalMark
            && format is { Kind: ValueKind.Number, Unit: "", Origin: 0 };
        if (isTypedAlike || Cells(row) is not { } cells)
        {
            return new ValueReader(column, format).Open(row);
        }

        double[]? values = null;
        return () =>
        {
            var cell = cells();
            values ??= Remembered(cell.Column, trained, format);
            return values[cell.Row] != Unreadable
                ? values[cell.Row]
                : throw cell.Error(WhyUnread(cell.Column.Texts.GetEnumerator().At(cell.Row).ToString(), format));
        };
    }

    /// <summary>
    /// Makes the cells that are no value in any form missing for all later readers, and gives their rows. It does nothing if there
    /// are more than so many, since the column is then another one.
    /// </summary>
    public int[] PassOverStrays(CellColumn cells, ValueFormat trained, long most)
    {
        var format = FormatFor(trained);
        double[] values = Remembered(cells, trained, format);
        var texts = cells.Texts.GetEnumerator();
        bool IsStray(string cell) =>
            !Numbers.IsNumber(cell) && !FormEvidence.FormsOf(format).Append(format).Any(form => form.TryParse(cell, out _));
        int[] strays = Array.FindAll(Sorting.Identity(values.Length), row =>
            values[row] == Unreadable && IsStray(texts.At(row).ToString())
        );
        strays = strays.Length <= most ? strays : [];
        Array.ForEach(strays, row => values[row] = double.NaN);
        return strays;
    }

    /// <summary>An error about the current row's cell, which names its line if that is known.</summary>
    public FormatException Error(DataViewRow row, string message) =>
        Cells(row)?.Invoke().Error(message)
        ?? new FormatException($"In the column {Phrase.Quote(Column!.Value.Name)}, {message}");

    /// <summary>Why a trained format cannot read a cell, and what to do.</summary>
    private static string WhyUnread(string cell, ValueFormat format) =>
        format.TryParse(cell, out _)
            ? $"{Phrase.Quote(cell)} could have a decimal mark or a thousands mark. Pass {Advice.DecimalMark('.')} or {Advice.DecimalMark(',')}."
        : FormEvidence.FormsOf(format).Any(other => other.TryParse(cell, out _)) ? $"{Phrase.Quote(cell)} {OtherWay(format)}"
        : $"{Phrase.Quote(cell)} cannot be read. The model expects {ValueReader.Expected(format)}. Correct it, or pass {Advice.MissingWords(cell)} if it means no value.";

    private double[] Remembered(CellColumn cells, ValueFormat trained, ValueFormat format) =>
        cells.Remembered((trained, format.DecimalMark, format.DateOrder, IsMarkOpen), () => Parse(cells, format));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Parse(CellColumn cells, ValueFormat format)
    {
        // A model that learned from plain numbers gets the share that a workbook stores and shows as a percentage.
        bool takesShares = Origin.HasStoredNumbers && format is { Kind: ValueKind.Number, Unit: "" };
        bool mayBeInDoubt = IsMarkOpen && Origin.ShownMark is null && FormEvidence.Of(Columns, ValueKind.Number).IsAmbiguous;
        var shares = format with { Unit = "%", Origin = 0 };
        var rival = format with { DecimalMark = DecimalMarks.Other(format.DecimalMark) };
        double[] values = new double[cells.Lines.Count];
        int row = 0;
        foreach (var cell in cells.Texts)
        {
            values[row++] =
                mayBeInDoubt && IsInDoubt(cell, format, rival) ? Unreadable
                : format.TryParse(cell, out double value) ? value
                : takesShares && shares.TryParse(cell, out value) ? (value / Percent) - (double)format.Origin
                : Unreadable;
        }

        return values;
    }

    // Only semicolons cast doubt on 1.234.
    private bool IsInDoubt(ReadOnlySpan<char> cell, ValueFormat format, ValueFormat rival) =>
        (cell.Contains(',') || (Origin.Separator == ';' && cell.Contains('.')))
        && format.TryParse(cell, out double one)
        && rival.TryParse(cell, out double other)
        && !one.Equals(other);

    /// <summary>Training's format, unless the options or the whole table show that this column is written another way.</summary>
    private ValueFormat FormatFor(ValueFormat trained)
    {
        var missing = Origin.Missing;
        var format = trained with { MissingWords = [.. trained.MissingWords.Except(missing.Removed).Union(missing.Added)] };

        // Up to release 3 it was the tool, and not the saved format, that refused 0.45 among percentages.
        format = format is { IsLegacy: true, Unit: "%" } && Origin.IsOfTable ? format with { RefusesFractions = true } : format;
        if (format.Kind == ValueKind.Number && Origin.StatedMark is { } mark)
        {
            return format with { DecimalMark = mark };
        }

        if (format.Kind is not (ValueKind.Number or ValueKind.Date))
        {
            return format;
        }

        var own = FormEvidence.Of(Columns, format.Kind);
        if (format.Kind == ValueKind.Number && IsMarkOpen)
        {
            format = format with { DecimalMark = Origin.LikelyMark };
        }

        var stated = format.Kind == ValueKind.Date && Origin.DateOrder is { } order ? format with { DateOrder = order } : null;
        return stated is not null && own.Allows(stated)
            ? stated
            : own.ProvedInPlaceOf(format) ?? Neighbors?.ProvedInPlaceOf(format) ?? format;
    }

    private Func<TableCell>? Cells(DataViewRow row)
    {
        try
        {
            var getter = Origin.IsOfTable ? row.GetGetter<TableCell>(Column!.Value) : null;
            TableCell cell = default;
            return getter is null
                ? null
                : () =>
                {
                    getter(ref cell);
                    return cell;
                };
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // A step that buffers rows, such as a cache, has kept only the column's own type.
            return null;
        }
    }
}

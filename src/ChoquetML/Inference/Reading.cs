namespace ChoquetML.Inference;

/// <summary>All the cells of a column, read in one format.</summary>
/// <param name="Values">Each row's value; NaN if it has none, or is a stray.</param>
/// <param name="Strays">The cells that the format cannot read.</param>
internal sealed record Reading(ValueFormat Format, double[] Values, int ValueRows, TextTally Strays)
{
    private const int MostStrays = 1000;
    private const double FirstRoundedWhole = 1 << 24;
    private const double FirstRoundedByDouble = 1e15;
    private const double LargestOrigin = 1e27;

    // How many times its range a column must lie from zero to be counted from its least value.
    private const double FarForWholeNumbers = 4;
    private const double FarForFractions = 4096;

    /// <summary>The cells that the format reads only by <see cref="ValueFormat.ReadsRemainders"/>.</summary>
    public required TextTally Mended { get; init; }

    /// <summary>The least and the greatest value; infinities if there is none.</summary>
    public required (double Least, double Greatest) Extremes { get; init; }

    public double Size => ValueRows == 0 ? 0 : Math.Max(Math.Abs(Extremes.Least), Math.Abs(Extremes.Greatest));

    public bool IsFinite => float.IsFinite((float)Size);

    /// <summary>Whether the numbers lie so far from 0 that floats, which keep seven digits, would blur them.</summary>
    public bool LosesDifferences
    {
        get
        {
            double range = Extremes.Greatest - Extremes.Least;
            bool isFar = ValueRows > 0 && Size > (Size >= FirstRoundedWhole ? FarForWholeNumbers : FarForFractions) * range;
            return Format.Kind == ValueKind.Number
                && isFar
                && Size < LargestOrigin
                && (Size >= FirstRoundedByDouble || (range > 0 && Known.Any(value => (decimal)(float)value != (decimal)value)));
        }
    }

    /// <summary>The narrowest type that tells the numbers apart, be they amounts or ids; null if not even a double does.</summary>
    public Type? NumberType =>
        Size >= FirstRoundedByDouble ? null
        : LosesDifferences || (Size > FirstRoundedWhole && Known.Any(value => double.IsInteger(value) && (float)value != value))
            ? typeof(double)
        : typeof(float);

    public int FilledRows => ValueRows + Strays.Rows;

    public IEnumerable<double> Known => Values.Where(value => !double.IsNaN(value));

    public static Reading Of(CellColumn cells, ValueFormat format) => Within(cells, format, int.MaxValue)!;

    /// <summary>The reading, or null as soon as it has more stray rows than allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Reading? Within(CellColumn cells, ValueFormat format, int mostStrayRows)
    {
        double[] values = GC.AllocateUninitializedArray<double>(cells.Lines.Count);
        var strays = new TextTally(MostStrays);
        var mended = new TextTally(MostStrays);
        int valueRows = 0;
        int row = 0;
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (var cell in cells.Texts)
        {
            // Failing to parse is slow, and a column of categories would fail on the same few texts again and again.
            bool isKnownStray = strays.Contains(cell);
            if (isKnownStray || !format.TryParseExact(cell, out values[row]))
            {
                bool isMended = !isKnownStray && format.ReadsRemainders && format.TryParse(cell, out values[row]);
                values[row] = isMended ? values[row] : double.NaN;
                (isMended ? mended : strays).Add(cell, cells.Lines[row]);
            }

            if (strays.Rows > mostStrayRows)
            {
                return null;
            }

            valueRows += double.IsNaN(values[row]) ? 0 : 1;
            least = values[row] < least ? values[row] : least;
            greatest = values[row] > greatest ? values[row] : greatest;
            row++;
        }

        return new(format, values, valueRows, strays) { Extremes = (least, greatest), Mended = mended };
    }

    /// <summary>The number of different values, counted no further than needed.</summary>
    public int CountDifferent(int most) => Known.Distinct().Take(most).Count();
}

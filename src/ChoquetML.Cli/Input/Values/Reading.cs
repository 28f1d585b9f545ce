using System.Runtime.CompilerServices;

namespace ChoquetML.Cli.Input.Values;

/// <summary>All the cells of a column, read in one format.</summary>
/// <param name="Format">That format.</param>
/// <param name="Values">Each row's value; NaN if it has none, or is a stray.</param>
/// <param name="ValueRows">The number of rows with a value.</param>
/// <param name="Strays">The cells that the format cannot read.</param>
internal sealed record Reading(ValueFormat Format, double[] Values, int ValueRows, TextTally Strays)
{
    private const int MostStrays = 1000;

    /// <summary>The least and the greatest value; infinities if there is none.</summary>
    public required (double Least, double Greatest) Extremes { get; init; }

    public int FilledRows => ValueRows + Strays.Rows;

    public IEnumerable<double> Known => Values.Where(value => !double.IsNaN(value));

    public static Reading Of(CellColumn cells, ValueFormat format) => Within(cells, format, int.MaxValue)!;

    /// <summary>The reading, or null as soon as it has more stray rows than allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Reading? Within(CellColumn cells, ValueFormat format, int mostStrayRows)
    {
        double[] values = GC.AllocateUninitializedArray<double>(cells.Lines.Count);
        var strays = new TextTally(MostStrays);
        int valueRows = 0;
        int row = 0;
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (var cell in cells.Texts)
        {
            // Failing to parse is slow, and a column of categories would fail on the same few texts again and again.
            if (strays.Contains(cell) || !format.TryParse(cell, out values[row]))
            {
                values[row] = double.NaN;
                strays.Add(cell, cells.Lines[row]);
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

        return new(format, values, valueRows, strays) { Extremes = (least, greatest) };
    }

    /// <summary>The number of different values, counted no further than needed.</summary>
    public int CountDifferent(int most) => Known.Distinct().Take(most).Count();
}

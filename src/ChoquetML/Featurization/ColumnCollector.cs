namespace ChoquetML.Featurization;

/// <summary>Gathers one column of the training data: its values if their format is known, and otherwise its cells as text.</summary>
internal sealed class ColumnCollector(DataViewSchema.Column column, CellColumn cells, ValueFormat? format)
{
    private readonly List<double> _values = [];

    public DataViewSchema.Column Column => column;

    public CellColumn Cells => cells;

    public ValueFormat? Format => format;

    /// <summary>Reads some columns in one pass, and numbers the rows unless that is done.</summary>
    public static void Fill(IDataView input, ColumnCollector[] collectors, LineNumbers lines, CancellationToken cancellation)
    {
        using var cursor = input.OpenCursor(collectors.Select(collector => collector.Column));
        var adders = Array.ConvertAll(collectors, collector => collector.Open(cursor));
        for (int row = 0; cursor.MoveNext(); row++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(adders, add => add());
            if (row == lines.Count)
            {
                lines.Add(row);
            }
        }
    }

    public double[] Values() => [.. _values];

    private Action Open(DataViewRow row)
    {
        var source = new ColumnSource(column);
        if (format is null)
        {
            var readCell = source.Texts(row);
            return () => cells.Add(CellText.Clean(readCell()));
        }

        var readValue = source.Values(row, format);
        return () => _values.Add(readValue());
    }
}

namespace ChoquetML.Core.Common.Models;

/// <summary>A feature that grows with time, so that a query can lie past all training rows.</summary>
/// <param name="Name">The user's column.</param>
/// <param name="Seasons">The features that place the same date in its year.</param>
/// <param name="IsNamed">Whether the user named it.</param>
/// <param name="IsInDays">Whether it is known to count days, which a normalizer would undo.</param>
internal sealed record TimeColumn(int Column, string Name, int[] Seasons, bool IsNamed, bool IsInDays)
{
    public static TimeColumn Read(ModelReader reader, int columns) =>
        new(
            reader.Int("time columns", 0, columns - 1),
            reader.Text("time columns"),
            reader.Array("time columns", null, 0, columns - 1),
            reader.Flag("time columns"),
            reader.Flag("time columns")
        );

    public void Write(ModelWriter writer)
    {
        writer.Int(Column);
        writer.Text(Name);
        writer.Array<int>(Seasons);
        writer.Flag(IsNamed);
        writer.Flag(IsInDays);
    }

    /// <summary>The rows that have a time, from the earliest on.</summary>
    public int[] InOrder(RowMatrix<float> rows) =>
        [.. Enumerable.Range(0, rows.Rows).Where(row => !float.IsNaN(rows[row, Column])).OrderBy(row => rows[row, Column])];

    /// <summary>NaN if no row has a time, so that no query lies past it.</summary>
    public (float First, float Last) PeriodOf(RowMatrix<float> rows)
    {
        var known = rows.Column(Column).Where(time => !float.IsNaN(time)).DefaultIfEmpty(float.NaN);
        return (known.Min(), known.Max());
    }

    /// <summary>Gives a query the date of another row, with its season.</summary>
    public void Copy(ReadOnlySpan<float> source, Span<float> query)
    {
        foreach (int column in Seasons.Append(Column))
        {
            query[column] = source[column];
        }
    }
}

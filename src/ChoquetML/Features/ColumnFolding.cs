namespace ChoquetML.Features;

/// <summary>Sums the amounts of features by the table's columns, so that the parts of a date count as one.</summary>
internal sealed class ColumnFolding
{
    private readonly int[][] _featuresOfColumn;

    public ColumnFolding(IEnumerable<string> columnOfFeature)
    {
        var columns = columnOfFeature
            .Select((column, feature) => (column, feature))
            .GroupBy(each => each.column, each => each.feature)
            .ToList();
        Names = [.. columns.Select(column => column.Key)];
        _featuresOfColumn = [.. columns.Select(column => column.ToArray())];
    }

    /// <summary>The columns, in the order of their first features.</summary>
    public string[] Names { get; }

    public float[] Fold(double[] amounts) =>
        Array.ConvertAll(_featuresOfColumn, features => (float)features.Sum(feature => amounts[feature]));
}

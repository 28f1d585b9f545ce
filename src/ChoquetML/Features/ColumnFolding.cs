namespace ChoquetML.Features;

/// <summary>Sums the amounts of features by the table's columns, so that the parts of a date count as one.</summary>
internal sealed class ColumnFolding(IEnumerable<FeatureInfo> features)
{
    private readonly IGrouping<string, int>[] _columns =
    [
        .. features.Select((feature, place) => (feature, place)).GroupBy(each => each.feature.ColumnName, each => each.place),
    ];

    /// <summary>The columns, in the order of their first features.</summary>
    public string[] Names => Array.ConvertAll(_columns, column => column.Key);

    /// <summary>Each column with the place of its first feature, and the sum of the amounts at its features' places.</summary>
    public IEnumerable<(string Name, int First, double Amount)> Fold(Func<int, double> amountAt) =>
        _columns.Select(column => (column.Key, column.First(), column.Sum(amountAt)));
}

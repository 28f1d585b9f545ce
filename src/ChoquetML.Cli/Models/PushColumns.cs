namespace ChoquetML.Cli.Models;

/// <summary>Gives the slots of <c>FeatureContributions</c> the names of the file's columns.</summary>
internal sealed class PushColumns
{
    private readonly IGrouping<string, int>[] _slotsOfColumn;

    public PushColumns(TrainedModel model) =>
        _slotsOfColumn = [
            .. model
                .Parameters.Features.Zip(model.ColumnNames)
                .DistinctBy(feature => feature.First.ColumnName)
                .Index()
                .GroupBy(slot => slot.Item.Second, slot => slot.Index),
        ];

    public int Count => _slotsOfColumn.Length;

    /// <summary>The pushes that are largest in size, largest first; none for a row that was not scored.</summary>
    public (string Column, float Amount)[] Largest(float[] contributions, int count) =>
        [
            .. _slotsOfColumn
                .Select(slots => (Column: slots.Key, Amount: slots.Sum(slot => contributions[slot])))
                .Where(push => !float.IsNaN(push.Amount))
                .OrderByDescending(push => Math.Abs(push.Amount))
                .Take(count),
        ];
}

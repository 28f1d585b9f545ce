namespace ChoquetML;

/// <summary>A row near a query.</summary>
/// <param name="Row">The row's position, from 0, in the data that was indexed or trained on.</param>
/// <param name="Distance">Its distance from the query.</param>
public readonly record struct Neighbor(int Row, double Distance)
{
    /// <summary>The row's id, if a model was trained with ids and this row has one.</summary>
    public string? Id { get; init; }
}

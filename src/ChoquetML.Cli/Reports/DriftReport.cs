namespace ChoquetML.Cli.Reports;

/// <summary>The columns of a file that have moved from a model's training rows, the most important first.</summary>
internal sealed class DriftReport(string fileName, StrangeBatch? batch)
{
    private const double ManyStrangeRows = 0.25;

    private readonly (string Column, double Effect)[] _columns =
    [
        .. (batch?.Drift ?? []).Select(each => (each.Feature.ColumnName, each.Effect)).DistinctBy(each => each.ColumnName),
    ];

    public IEnumerable<string> Warnings()
    {
        string where = _columns is [] ? "" : $" in {Phrase.QuoteAll(_columns.Select(each => each.Column))}";
        string strange = batch?.Share > ManyStrangeRows ? $", and about {batch.Share * 100:0}% are strange" : "";
        return batch is null
            ? []
            :
            [
                $"{fileName}: the rows have drifted from the training rows{where}{strange}. Their predictions may be wrong. Check the units, or update the model.",
            ];
    }

    public JsonObject ToJson() =>
        new()
        {
            ["drift"] = Json.List(
                _columns.Select(each => new JsonObject { ["column"] = each.Column, ["effect"] = Json.Number(each.Effect) })
            ),
        };

    public Section ToSection() =>
        _columns is []
            ? new("Drift", batch is null ? "No column that matters has moved since training." : Warnings().Single())
            : new(
                "Drift",
                Grid.Of(["column", "effect"], _columns, each =>
                    [Cell.Name(each.Column), double.IsNaN(each.Effect) ? "strange rows" : Wording.Fixed(each.Effect)]
                ),
                "The effect is how far the column's move has changed the answers, over how much they vary from row to row."
            );
}

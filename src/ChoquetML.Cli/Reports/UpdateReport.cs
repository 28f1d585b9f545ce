namespace ChoquetML.Cli.Reports;

/// <summary>What an update changed.</summary>
internal sealed class UpdateReport(string path, TrainedModel before, TrainedModel after)
{
    private readonly int[] _added = [.. after.Parameters.TrainingRows.Except(before.Parameters.TrainingRows)];
    private readonly string[] _newClasses = [.. after.Parameters.ClassNames.Except(before.Parameters.ClassNames)];

    private int Removed => before.Parameters.NumberOfTrainingRows + _added.Length - after.Parameters.NumberOfTrainingRows;

    public JsonObject ToJson() =>
        new JsonObject
        {
            ["model"] = path,
            ["rows"] = after.Parameters.NumberOfTrainingRows,
            ["added"] = _added.Length,
            ["removed"] = Removed,
            ["firstAddedRow"] = _added.Length == 0 ? null : _added[0] + 1,
            ["newClasses"] = Json.List(_newClasses),
        }.With(ModelFacts.ToJson(after));

    public Document ToDocument()
    {
        string classes = _newClasses is [] ? "" : $" New classes: {Phrase.QuoteAll(_newClasses)}.";
        string? added = _added is []
            ? null
            : $"Added {Phrase.Count(_added.Length, "row")}, from training row {_added[0] + 1} on.{classes}";
        return ModelFacts.Saved(path, after, added, Removed == 0 ? null : $"Removed {Phrase.Count(Removed, "row")}.");
    }
}

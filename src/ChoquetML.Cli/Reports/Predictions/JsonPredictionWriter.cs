namespace ChoquetML.Cli.Reports.Predictions;

/// <summary>Predictions as one JSON object, with a line for each.</summary>
internal sealed class JsonPredictionWriter(TextWriter text, TrainedModel model, string[] keptNames, int reasons)
    : PredictionWriter
{
    public override void Flush() => text.Flush();

    protected override void WriteStart() =>
        text.Write(
            $$"""{"exact":{{(model.Parameters.IsExact ? "true" : "false")}},"approximations":{{Json.List(model.Approximations).ToJsonString(Json.OneLine)}},"predictions":["""
        );

    protected override void WriteRow(long row, string[] kept, RowPrediction prediction)
    {
        var entry = new JsonObject { ["row"] = row };
        if (keptNames.Length > 0)
        {
            // In an object of their own, the file's names cannot clash with ours.
            entry["kept"] = Json.Map(keptNames, place => kept[place]);
        }

        entry.With(Json.Of(prediction, model.Parameters));
        if (prediction.Probabilities is { } probabilities)
        {
            entry["probabilities"] = Json.Map(model.Parameters.ClassNames, slot => Json.Number(probabilities[slot]));
        }

        if (prediction.Interval is var (lower, upper))
        {
            entry["lower"] = Json.Number(lower);
            entry["upper"] = Json.Number(upper);
        }

        if (prediction.Set is { } set)
        {
            entry["set"] = Json.List(set);
        }

        if (prediction.Novelty is { } novelty)
        {
            entry["novelty"] = Json.Number(novelty);
        }

        if (reasons > 0)
        {
            var pushes = prediction.Pushes;
            float score = prediction.Scores[Math.Max(0, prediction.Class)];
            entry["baseScore"] = Json.Number(score - pushes.Sum(push => push.Amount));
            var columns = pushes.Take(reasons).Select(push => push.Column);
            entry["pushes"] = Json.Map(columns, place => Json.Number(pushes[place].Amount));
        }

        if (prediction.Neighbors is { } nearest)
        {
            JsonObject Of(Neighbor neighbor) =>
                Json.OfRow(neighbor.Row, model.Parameters).With(new() { ["distance"] = Json.Number((float)neighbor.Distance) });
            entry["neighbors"] = Json.List(nearest.Select(Of));
        }

        text.WriteLine(row == 1 ? "" : ",");
        text.Write(entry.ToJsonString(Json.OneLine));
    }

    protected override void WriteEnd()
    {
        text.WriteLine();
        text.WriteLine("]}");
    }
}

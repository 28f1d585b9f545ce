using ChoquetML.Cli.Reports.Explanations;

namespace ChoquetML.Cli.Reports.Anomalies;

/// <summary>A table's own rows, oddest first, with the reasons for the first few.</summary>
internal sealed class OutlierReport
{
    private readonly Dataset _table;
    private readonly string[][] _kept;
    private readonly RowWords _words;
    private readonly float[] _scores;
    private readonly int[] _ranked;
    private readonly OddRow[] _oddest;

    /// <summary>The detector was trained on all rows, and scored each without itself. The first <c>top</c> get reasons.</summary>
    public OutlierReport(Dataset table, TrainedModel model, float[] scores, int top, CancellationToken cancellation)
    {
        OddRow Explain(int row)
        {
            cancellation.ThrowIfCancellationRequested();
            var explained = new ExplainedRow(row + 1, table.Table.Take([row]), model.Parameters.ExplainTrainingRow(row));
            return new(new RowWords(model, explained with { Id = model.Parameters.IdOf(row) }));
        }

        _kept = Dataset.CellsOf(table.Table, table.KeptColumns);
        (_table, _words, _scores) = (table, new RowWords(model, null), scores);
        _ranked = [.. Enumerable.Range(0, scores.Length).OrderByDescending(row => scores[row])];
        _oddest = [.. _ranked.Take(top).Where(row => !float.IsNaN(scores[row])).Select(Explain)];
    }

    private float Threshold => _words.Model.AnomalyThreshold!.Value;

    private int Anomalies => _scores.Count(score => score > Threshold);

    /// <param name="most">How many rows to list; all for null.</param>
    public JsonObject ToJson(int? most) =>
        new JsonObject { ["anomalies"] = Anomalies, ["featureNames"] = _words.JsonOf(_words.Model.Features) }
            .With(ModelFacts.ToJson(_words.Trained))
            .With(new() { ["rows"] = Json.List(_ranked.Take(most ?? _ranked.Length).Select(JsonOf)) });

    public Document ToDocument()
    {
        Cell[] Line(OddRow odd) =>
            [
                odd.Name,
                .. _table.KeptNames.Select((_, place) => Cell.Name(_kept[odd.Row.Number - 1][place])),
                new(OddRow.Format(odd.Score), odd.IsAnomaly ? CellKind.Odd : CellKind.Figure),
                Cell.Phrase(odd.Why),
            ];

        return new(
            $"Odd rows of {Path.GetFileName(_table.Name)}",
            [$"{_table.Name}: {Anomalies:N0} of {Phrase.Count(_scores.Length, "row")} score above {OddRow.Format(Threshold)}."],
            new Section(
                "The oddest rows",
                Grid.Of(["row", .. _table.KeptNames, "score", "why"], _oddest, Line),
                "Each row is judged without itself, and a typical one scores about 0.",
                $"The oddest {Wording.Percent(_words.Model.FalseAlarmRate!.Value)} or so of any table lie above its threshold, so look for scores that stand apart.",
                OddRow.UsualMeaning,
                new PageOnly([.. _words.Model.Approximations])
            ),
            new PageOnly(_oddest.Select(odd => odd.ToSection()))
        );
    }

    private JsonObject JsonOf(int row, int rank)
    {
        var entry = Json.OfRow(row, _words.Model);
        if (_table.KeptNames.Count > 0)
        {
            entry["kept"] = Json.Map(_table.KeptNames, place => _kept[row][place]);
        }

        entry.With(Json.Of(new([_scores[row]]), _words.Model));
        return rank < _oddest.Length ? entry.With(_oddest[rank].ToJson()) : entry;
    }
}

using System.Text.Json.Nodes;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports.Explanations;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Anomalies;

/// <summary>A table's own rows, oddest first, with the reasons for the first few.</summary>
internal sealed class OutlierReport
{
    private const int LongestCell = 30;

    private readonly Table _table;
    private readonly TrainedModel _model;
    private readonly float[] _scores;
    private readonly int[] _ranked;
    private readonly OddRow[] _oddest;

    /// <param name="table">The table.</param>
    /// <param name="model">A detector that was trained on all its rows.</param>
    /// <param name="scores">Their scores, each without itself.</param>
    /// <param name="explained">How many rows get reasons.</param>
    /// <param name="cancellation">Stops the work.</param>
    public OutlierReport(Table table, TrainedModel model, float[] scores, int explained, CancellationToken cancellation)
    {
        OddRow Explain(int row)
        {
            cancellation.ThrowIfCancellationRequested();
            return new OddRow(model, new ExplainedRow(row + 1, table, row, model.Parameters.ExplainTrainingRow(row)));
        }

        _table = table;
        _model = model;
        _scores = scores;
        _ranked = [.. table.AllRows().OrderByDescending(row => scores[row])];
        _oddest = [.. _ranked.Take(explained).Where(row => !float.IsNaN(scores[row])).Select(Explain)];
    }

    private float Threshold => _model.Parameters.AnomalyThreshold!.Value;

    private int Anomalies => _scores.Count(score => score > Threshold);

    private string Guide =>
        $"Each row is judged without itself, and a typical one scores about 0. The oddest {Wording.Percent(_model.Parameters.FalseAlarmRate!.Value)} or so of any table lie above its threshold, so look for scores that stand apart.";

    /// <param name="most">How many rows to list; all for null.</param>
    public JsonObject ToJson(int? most) =>
        new JsonObject { ["anomalies"] = Anomalies, ["featureNames"] = Json.List(_model.FeatureNames) }
            .With(ModelFacts.ToJson(_model))
            .With(new JsonObject { ["rows"] = Json.List(_ranked.Take(most ?? _ranked.Length).Select(JsonOf)) });

    public void Print(Terminal terminal)
    {
        terminal.Print(
            $"{_table.Name}: {Anomalies:N0} of {Wording.Count(_table.RowCount, "row")} score above {OddRowSections.Score(Threshold)}. The oddest:"
        );
        terminal.Print();
        terminal.Print(
            [
                ["row", .. _table.KeptNames, "score", "why"],
                .. _oddest.Select(odd => (string[])[odd.Name, .. KeptOf(odd), OddRowSections.Score(odd.Score), odd.Why]),
            ],
            [.. Enumerable.Range(0, _table.KeptNames.Count + 1), _table.KeptNames.Count + 2]
        );
        terminal.Print();
        terminal.Print(Guide);
        terminal.Print(OddRowSections.UsualMeaning);
    }

    public Markup ToPage()
    {
        var bars = new SignedBars(_oddest.Select(odd => (double)odd.Score));
        Markup Line(OddRow odd) =>
            Page.Row(
                odd.Name,
                [
                    .. KeptOf(odd).Select(cell => Page.Cell(cell, "text")),
                    Page.Cell(OddRowSections.Score(odd.Score), odd.IsAnomaly ? "odd" : ""),
                    bars.Cell(odd.Score),
                    Page.Cell(odd.Why, "why"),
                ]
            );
        return Page.Document(
            $"Odd rows of {Path.GetFileName(_table.Name)}",
            Guide,
            [
                Page.Facts(
                    ("Rows", $"{_table.RowCount:N0}"),
                    ("Columns compared", $"{_model.ColumnNames.Distinct().Count():N0}"),
                    ("Threshold", OddRowSections.Score(Threshold)),
                    ("Rows above it", $"{Anomalies:N0}")
                ),
                .. _model.Approximations.Select(how => Markup.Of($"""<p class="caption">{how}</p>""")),
                Page.Section(
                    "The oddest rows",
                    $"{OddRowSections.UsualMeaning} Below, each row stands above the rows that are most similar to it.",
                    Page.Table(["row", .. _table.KeptNames, "score", "", "why"], _oddest.Select(Line), "ranking")
                ),
                .. _oddest.Select(OddRowSections.Section),
            ]
        );
    }

    private IEnumerable<string> KeptOf(OddRow odd) =>
        _table.KeptNames.Select((_, place) => Wording.Shorten(_table.Kept[odd.Row.Place][place], LongestCell));

    private JsonObject JsonOf(int row, int rank)
    {
        var entry = new JsonObject { ["row"] = row + 1 };
        if (_table.Ids is { } ids)
        {
            entry["id"] = ids[row] is { Length: > 0 } id ? id : null;
        }

        if (_table.KeptNames.Count > 0)
        {
            entry["kept"] = Json.Map(_table.KeptNames, place => _table.Kept[row][place]);
        }

        entry.With(Json.Of(new RowPrediction([_scores[row]]), _model.Parameters));
        return rank < _oddest.Length ? entry.With(_oddest[rank].ToJson()) : entry;
    }
}

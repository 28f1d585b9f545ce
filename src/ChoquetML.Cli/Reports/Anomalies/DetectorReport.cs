using System.Text.Json.Nodes;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Anomalies;

/// <summary>What <c>explain</c> says of an anomaly detector, and of one row if that was asked for.</summary>
internal sealed class DetectorReport(string modelName, TrainedModel model, OddRow? odd)
{
    private string Summary => $"{modelName} is {ModelFacts.Describe(model)}";

    public JsonObject ToJson()
    {
        var facts = new JsonObject
        {
            ["task"] = "anomaly",
            ["rows"] = model.Parameters.NumberOfTrainingRows,
            ["featureNames"] = Json.List(model.FeatureNames),
        }.With(ModelFacts.ToJson(model));
        return odd is null
            ? facts
            : facts
                .With(
                    new JsonObject
                    {
                        ["row"] = odd.Row.Number,
                        ["score"] = Json.Number(odd.Score),
                        ["anomaly"] = odd.IsAnomaly,
                    }
                )
                .With(odd.ToJson());
    }

    public void Print(Terminal terminal)
    {
        terminal.Print(Summary);
        if (odd is null)
        {
            terminal.Print(
                $"It compares rows in {Wording.QuoteAll(model.ColumnNames.Distinct())}. Pass DATA and --row to see why a row is odd."
            );
            ModelFacts.PrintChoices(terminal, model.Parameters.Choices, "Chosen in training");
            return;
        }

        terminal.Print();
        OddRowSections.Print(terminal, odd);
    }

    public Markup ToPage() =>
        odd is null
            ? Page.Document(
                modelName,
                Summary,
                Page.Section("Columns", $"It compares rows in {Wording.QuoteAll(model.ColumnNames.Distinct())}.")
            )
            : Page.Document($"Row {odd.Name}", $"{Summary} {OddRowSections.UsualMeaning}", OddRowSections.Section(odd));
}

using System.Text.Json.Nodes;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>An explanation as JSON, with nothing left out for brevity.</summary>
internal static class ExplanationJson
{
    public static JsonObject Of(Explanation explanation)
    {
        var measure = explanation.Measure;
        JsonArray Names(IEnumerable<FeatureInfo> features) => Json.List(features.Select(explanation.NameOf));
        JsonObject ByImportance(Func<Estimate, double> part) =>
            Json.Map(measure.Importance.Select(each => explanation.NameOf(each.Feature)), place =>
                Json.Number(part(measure.Importance[place].ShapleyValue))
            );

        var result = ModelFacts
            .ToJson(explanation.Model)
            .With(
                new()
                {
                    ["importance"] = ByImportance(estimate => estimate.Value),
                    ["importanceStandardErrors"] = ByImportance(estimate => estimate.StandardError),
                    ["interactions"] = Json.List(
                        measure.Interactions.Select(pair => new JsonObject
                        {
                            ["features"] = Names([pair.First, pair.Second]),
                            ["value"] = Json.Number(pair.Index.Value),
                            ["standardError"] = Json.Number(pair.Index.StandardError),
                            ["kind"] = pair.Kind.ToString().ToLowerInvariant(),
                        })
                    ),
                    ["duplicateGroups"] = Json.List(measure.DuplicateGroups.Select(Names)),
                    ["essentialFeatures"] = Names(measure.EssentialFeatures),
                    ["essentialShare"] = Json.Number(measure.EssentialShare),
                }
            );
        return explanation.Row is { } row ? result.With(OfRow(explanation, row)) : result;
    }

    private static JsonObject OfRow(Explanation explanation, ExplainedRow row)
    {
        JsonObject Values(Func<int, ShownValue?> value) => Json.Map(explanation.FeatureNames, feature => value(feature)?.Json);
        JsonObject Neighbor(ExplainedNeighbor neighbor) =>
            new()
            {
                ["row"] = neighbor.Row + 1,
                ["label"] = neighbor.Target is { } target ? Json.Number(target) : neighbor.Label,
                ["distance"] = Json.Number(neighbor.Distance),
                ["vote"] = Json.Number(neighbor.Vote),
                ["values"] = Values(feature => explanation.ValueOf(neighbor, feature)),
                ["contributions"] = Json.Map(explanation.FeatureNames, feature => Json.Number(neighbor.Contributions[feature])),
            };

        return new JsonObject { ["row"] = row.Number }
            .With(
                Json.Of(
                    new Prediction([.. row.Prediction.Scores]) { Threshold = explanation.Model.Knn.Threshold },
                    explanation.Model.Parameters
                )
            )
            .With(
                new()
                {
                    ["values"] = Values(explanation.QueryValue),
                    ["neighbors"] = Json.List(row.Prediction.Neighbors.Select(Neighbor)),
                    ["nearestOtherClass"] = row.Prediction.NearestOtherClass is { } other ? Neighbor(other) : null,
                }
            );
    }
}

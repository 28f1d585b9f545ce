using System.Text.Json;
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
        JsonObject ByImportance(Func<FeatureImportance, double> part) =>
            Json.Map(measure.Importance.Select(each => explanation.NameOf(each.Feature)), place =>
                Json.Number(part(measure.Importance[place]))
            );

        var result = ModelFacts
            .ToJson(explanation.Model)
            .With(
                new()
                {
                    ["importance"] = ByImportance(each => each.ShapleyValue.Value),
                    ["columnImportance"] = Json.Map(explanation.Importance.Select(each => each.Column.Name), place =>
                        Json.Number(explanation.Importance[place].ShapleyValue)
                    ),
                    ["importanceStandardErrors"] = ByImportance(each => each.ShapleyValue.StandardError),
                    ["effects"] = ByImportance(each => each.Effect.Value),
                    ["effectStandardErrors"] = ByImportance(each => each.Effect.StandardError),
                    ["interactions"] = Json.List(
                        measure.Interactions.Select(pair => new JsonObject
                        {
                            ["features"] = Names([pair.First, pair.Second]),
                            ["value"] = Json.Number(pair.Index.Value),
                            ["standardError"] = Json.Number(pair.Index.StandardError),
                            ["kind"] = pair.Kind.ToString().ToLowerInvariant(),
                        })
                    ),
                    ["subsets"] = Json.List(
                        measure.Subsets.Select(subset => new JsonObject
                        {
                            ["features"] = Names(subset.Features),
                            ["share"] = Json.Number(subset.Share),
                        })
                    ),
                    ["duplicateGroups"] = Json.List(measure.DuplicateGroups.Select(Names)),
                    ["essentialFeatures"] = Names(measure.EssentialFeatures),
                    ["essentialShare"] = Json.Number(measure.EssentialShare),
                    ["effectCurves"] = Json.List(measure.EffectCurves.Select(curve => OfCurve(explanation, curve))),
                }
            );
        if (explanation.Row is not { Prediction: var prediction } row)
        {
            return result;
        }

        result["row"] = row.Number;
        result.With(OfPrediction(explanation, prediction));
        result["equalRows"] = Json.List(prediction.EqualRows.Select(equal => (JsonNode)(equal + 1)));
        result["withoutEqualRows"] = prediction.WithoutEqualRows is { } other ? OfPrediction(explanation, other) : null;
        result["novelty"] = Json.Number(prediction.Novelty);
        result["strangeFeatures"] = Names(prediction.StrangeFeatures);
        return result;
    }

    private static JsonObject OfCurve(Explanation explanation, EffectCurve curve) =>
        new()
        {
            ["feature"] = explanation.NameOf(curve.Feature),
            ["class"] = curve.ClassName,
            ["values"] = Json.List(curve.Values.Select(value => explanation.ValueOf(value, curve.Feature)?.Json)),
            ["effects"] = Json.List(curve.Effects.Select(effect => Json.Number(effect))),
        };

    private static JsonObject OfPrediction(Explanation explanation, PredictionExplanation prediction)
    {
        JsonObject Values(Func<int, ShownValue?> value) => Json.Map(explanation.FeatureNames, feature => value(feature)?.Json);
        JsonObject Neighbor(ExplainedNeighbor neighbor) =>
            Json.OfRow(neighbor.Row, explanation.Model.Parameters)
                .With(
                    new()
                    {
                        ["label"] = neighbor.Target is { } target ? Json.Number(target) : neighbor.Label,
                        ["distance"] = Json.Number(neighbor.Distance),
                        ["vote"] = Json.Number(neighbor.Vote),
                        ["values"] = Values(feature => explanation.ValueOf(neighbor, feature)),
                        ["contributions"] = Json.Map(explanation.FeatureNames, feature =>
                            Json.Number(neighbor.Contributions[feature])
                        ),
                    }
                );

        JsonObject OfScores(IEnumerable<float> scores, int? chosen = null) =>
            Json.Of(new RowPrediction([.. scores]) { Chosen = chosen }, explanation.Model.Parameters);
        JsonObject ByPush(Func<FeaturePush, double> part) =>
            Json.Map(prediction.Pushes.Select(push => explanation.NameOf(push.Feature)), place =>
                Json.Number(part(prediction.Pushes[place]))
            );
        JsonArray Numbers(IEnumerable<ExplainedNeighbor> rows) => Json.List(rows.Select(row => (JsonNode)(row.Row + 1)));
        JsonObject OfOpinion(Opinion opinion) =>
            new JsonObject
            {
                ["kind"] = JsonNamingPolicy.CamelCase.ConvertName($"{opinion.Kind}"),
                ["share"] = Json.Number(opinion.Share),
            }.With(OfScores(opinion.Scores));

        var pushes = explanation.PushesOf(prediction);
        return OfScores(prediction.Scores, explanation.Model.Parameters.ClassNames.ToList().IndexOf(prediction.PredictedLabel!))
            .With(
                new()
                {
                    ["values"] = Values(explanation.QueryValue),
                    ["baseScore"] = Json.Number(prediction.BaseScore),
                    ["pushes"] = ByPush(push => push.Amount),
                    ["columnPushes"] = Json.Map(pushes.Select(push => push.Column.Name), place =>
                        Json.Number(pushes[place].Amount)
                    ),
                    ["pushStandardErrors"] = ByPush(push => push.StandardError),
                    ["wordPushes"] = Json.List(
                        prediction.WordPushes.Select(push => new JsonObject
                        {
                            ["feature"] = explanation.NameOf(push.Feature),
                            ["word"] = push.Word,
                            ["amount"] = Json.Number(push.Amount),
                        })
                    ),
                    ["opinions"] = Json.List(prediction.Opinions.Select(OfOpinion)),
                    ["rowsFor"] = Numbers(prediction.RowsFor),
                    ["rowsAgainst"] = Numbers(prediction.RowsAgainst),
                    ["neighbors"] = Json.List(prediction.Neighbors.Select(Neighbor)),
                    ["nearestOtherClass"] = prediction.NearestOtherClass is { } other ? Neighbor(other) : null,
                }
            );
    }
}

using System.Text.Json.Nodes;
using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Studies;

/// <summary>Shows a synthetic study as text, JSON or a page.</summary>
internal sealed class StudyReport(
    StudyResult result,
    int repeats,
    int seed,
    string modelOptions,
    IReadOnlyList<string> approximations
)
{
    private static readonly int[] Extras = [.. Enumerable.Range(0, SyntheticData.MostExtraFeatures + 1)];

    private string[] Distances => [.. result.Curves.Select(curve => curve.Distance)];

    private string Method => $"{Wording.Count(repeats, "repeat")}, seed {seed}{modelOptions}";

    public void Print(Terminal terminal)
    {
        terminal.Print(
            $"Accuracy near the boundary as {(result.Redundancy == Redundancy.Duplicates ? "exact" : "noisy")} copies of one feature are added, {Method}"
        );
        terminal.Print();
        terminal.Print(
            [
                ["extra features", .. Distances],
                .. Extras.Select(extra =>
                    result.Curves.Select(curve => Wording.Fixed(curve.Accuracy[extra])).Prepend($"{extra}")
                ),
                ["most predictions changed", .. result.Curves.Select(curve => $"{curve.ChangedPredictions.Max()}")],
            ],
            0
        );
    }

    public JsonObject ToJson() =>
        new()
        {
            ["experiment"] = result.Redundancy == Redundancy.Duplicates ? "duplicates" : "correlated",
            ["trainingRows"] = SyntheticData.TrainingRows,
            ["testRows"] = SyntheticData.TestRows,
            ["repeats"] = repeats,
            ["seed"] = seed,
            ["extraFeatures"] = Json.List(Extras.Select(extra => (JsonNode)extra)),
            ["accuracy"] = Json.Map(Distances, place => Json.List(result.Curves[place].Accuracy.Select(Json.Number))),
            ["changedPredictions"] = Json.Map(Distances, place =>
                Json.List(result.Curves[place].ChangedPredictions.Select(count => (JsonNode)count))
            ),
            ["exact"] = approximations.Count == 0,
            ["approximations"] = Json.List(approximations),
        };

    public Markup ToPage(IEnumerable<Markup> sections) =>
        Page.Document(
            "Redundant features",
            string.Join(
                ' ',
                approximations.Prepend($"How nearest-neighbour distances cope when one feature is repeated: {Method}.")
            ),
            sections
        );
}

using System.Text.Json.Nodes;
using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Studies;

/// <summary>Shows a comparison of distances as text, JSON or parts of a page.</summary>
/// <param name="comparison">The scores.</param>
/// <param name="isRegression">Whether the scores are R² and not balanced accuracy.</param>
/// <param name="validation">How the scores were measured.</param>
/// <param name="modelOptions">The options that changed the models.</param>
/// <param name="approximations">Where a model departed from the exact answer.</param>
internal sealed class ComparisonReport(
    Comparison comparison,
    bool isRegression,
    CrossValidation validation,
    string modelOptions,
    IReadOnlyList<string> approximations
)
{
    private const double LeastShownPValue = 0.0001;

    private readonly string _method = validation.Description + modelOptions;
    private readonly int[] _distances = [.. Enumerable.Range(0, comparison.Distances.Count)];
    private readonly int _manhattan = comparison.Distances.ToList().IndexOf(Contender.Manhattan.Name);

    private string Metric => isRegression ? "R²" : "Balanced accuracy";

    private bool HasPairs => _distances.Length > 1 && comparison.DataSets.Count > 1;

    public void Print(Terminal terminal)
    {
        terminal.Print($"{Metric}, {_method}");
        terminal.Print();
        terminal.Print(
            [
                ["data set", .. comparison.Distances],
                .. Rows().Select(row => row.Cells.Prepend(row.Name)),
            ],
            0
        );
        if (HasPairs)
        {
            PrintPairs(
                "Pairwise mean rank of the row against the column (1 always better, 1.5 level, 2 always worse)",
                (row, column) => Wording.Fixed(comparison.PairwiseMeanRank(row, column), 2)
            );
            PrintPairs("Two-sided Wilcoxon signed-rank p-values", (row, column) => FormatPValue(comparison.PValue(row, column)));
        }

        void PrintPairs(string title, Func<int, int, string> cell)
        {
            terminal.Print();
            terminal.Print(title);
            terminal.Print();
            terminal.Print(
                [
                    ["", .. comparison.Distances],
                    .. _distances.Select(row =>
                        _distances.Select(column => row == column ? "-" : cell(row, column)).Prepend(comparison.Distances[row])
                    ),
                ],
                0
            );
        }
    }

    public JsonObject ToJson()
    {
        JsonObject ByDistance(Func<int, double> value) =>
            Json.Map(comparison.Distances, distance => Json.Number(value(distance)));
        JsonObject ByPair(Func<int, int, double> value) =>
            Json.Map(comparison.Distances, row => ByDistance(column => value(row, column)));

        return Json.Of(validation)
            .With(
                new()
                {
                    ["metric"] = isRegression ? "rSquared" : "balancedAccuracy",
                    ["distances"] = Json.List(comparison.Distances),
                    ["scores"] = Json.Map(comparison.DataSets, set => ByDistance(distance => comparison.Scores[set][distance])),
                    ["average"] = ByDistance(comparison.Average),
                    ["shareAtOrAboveManhattan"] =
                        _manhattan < 0 ? null : ByDistance(distance => comparison.ShareAtOrAbove(distance, _manhattan)),
                    ["meanRank"] = ByDistance(comparison.MeanRank),
                    ["pairwiseMeanRank"] = ByPair(comparison.PairwiseMeanRank),
                    ["wilcoxonP"] = ByPair(comparison.PValue),
                    ["exact"] = approximations.Count == 0,
                    ["approximations"] = Json.List(approximations),
                }
            );
    }

    public Markup ToPage(IEnumerable<Markup> appendix)
    {
        var rows = Rows()
            .Select(
                (row, place) =>
                    Page.Row(
                        row.Name,
                        row.Cells.Select(cell => Page.Cell(cell, cell == row.Best && _distances.Length > 1 ? "best" : "")),
                        place < comparison.DataSets.Count ? "" : "total"
                    )
            );
        Markup[] pairs = !HasPairs
            ? []
            :
            [
                Page.Section(
                    "Pairwise mean ranks",
                    "The row's mean rank when only it and the column compete: 1 if it is better on every data set, 1.5 if they are level, 2 if it is always worse. Blue favours the row.",
                    Page.Figure(Figures.PairwiseRanks(comparison), "Heatmap of pairwise mean ranks")
                ),
                Page.Section(
                    "Wilcoxon signed-rank test",
                    "Two-sided p-values over the data sets, not corrected for the number of pairs. Cells below 0.05 are coloured: blue where the row has the higher average, orange where the column has.",
                    Page.Figure(Figures.PValues(comparison), "Heatmap of p-values")
                ),
            ];
        var scores = Page.Section(
            Metric,
            string.Join(' ', approximations.Prepend("Higher is better, and the best of each row is marked.")),
            Page.Table(["Data set", .. comparison.Distances], rows),
            Page.Key(comparison.Distances.Select(name => (name, Contender.Describe(name))))
        );
        return Page.Document(
            "Distances compared",
            $"{Wording.Count(_distances.Length, "distance")} on {Wording.Count(comparison.DataSets.Count, "data set")}: {_method}.",
            [scores, .. pairs, .. appendix]
        );
    }

    private static string FormatPValue(double p) => p < LeastShownPValue ? $"<{LeastShownPValue}" : Wording.Fixed(p, 4);

    private IEnumerable<(string Name, string[] Cells, string Best)> Rows()
    {
        (string, string[], string) Row(string name, Func<int, double> value, int decimals, int sign = 1) =>
            (
                name,
                Array.ConvertAll(_distances, distance => Wording.Fixed(value(distance), decimals)),
                Wording.Fixed(value(_distances.MaxBy(distance => sign * value(distance))), decimals)
            );

        foreach (var (set, name) in comparison.DataSets.Index())
        {
            yield return Row(name, distance => comparison.Scores[set][distance], 3);
        }

        if (comparison.DataSets.Count == 1)
        {
            yield break;
        }

        yield return Row("average", comparison.Average, 3);
        if (_manhattan >= 0 && HasPairs)
        {
            yield return Row(
                "share >= MAN",
                distance => distance == _manhattan ? double.NaN : comparison.ShareAtOrAbove(distance, _manhattan),
                2
            );
        }

        if (HasPairs)
        {
            yield return Row("mean rank", comparison.MeanRank, 2, sign: -1);
        }
    }
}

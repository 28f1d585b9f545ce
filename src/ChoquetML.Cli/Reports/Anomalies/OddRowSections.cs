using ChoquetML.Cli.Reports.Explanations;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Anomalies;

/// <summary>One odd row beside its usual values and its most similar rows, as text and as part of a page.</summary>
internal static class OddRowSections
{
    public const string UsualMeaning = "A usual value is that of the rows that are most like this one in the other columns.";

    private const int MostColumns = 7;
    private const int LongestCell = 24;

    public static string Score(double score) => Math.Abs(score) < 1e6 ? Wording.Fixed(score, 1) : Wording.Significant(score, 2);

    public static string Verdict(OddRow odd) =>
        $"Row {odd.Name} scores {Score(odd.Score)}, and is {(odd.IsAnomaly ? "an anomaly" : "no anomaly")}.";

    public static void Print(Terminal terminal, OddRow odd)
    {
        terminal.Print(Verdict(odd));
        if (odd.Reasons.Length > 0)
        {
            terminal.Print();
            terminal.Print(
                [
                    [odd.IsAnomaly ? "What is odd" : "What is least usual", "value", "usual", "adds"],
                    .. odd.Reasons.Select(reason =>
                        new[] { $"  {reason.Column.Name}", reason.Value.Text, reason.Usual.Text, Score(reason.Amount) }
                    ),
                ],
                0
            );
            terminal.Print($"  {UsualMeaning}");
        }

        var columns = odd.ColumnsToShow(MostColumns);
        IEnumerable<string> Line(string name, string distance, Func<ShownColumn, string> cell) =>
            [name, distance, .. columns.Select(column => Wording.Shorten(cell(column), LongestCell))];
        terminal.Print();
        terminal.Print(
            [
                Line("Most similar rows", "distance", column => column.Name),
                Line("  this row", "", odd.Words.QueryText),
                .. odd.Similar.Select(row =>
                    Line($"  {Wording.Row(row)}", Wording.Distance(row.Distance), column => odd.Words.TextOf(row, column))
                ),
            ],
            0
        );
    }

    public static Markup Section(OddRow odd)
    {
        var columns = odd.ColumnsToShow(MostColumns);
        var usual = odd.Reasons.ToDictionary(reason => reason.Column, reason => reason.Usual.Text);
        Markup Line(string name, string distance, Func<ShownColumn, Markup> cell, string kind = "") =>
            Page.Row(name, [.. columns.Select(cell), Page.Cell(distance)], kind);
        return Page.Section(
            Verdict(odd),
            odd.Why,
            Page.Table(
                ["row", .. columns.Select(column => column.Name), "distance"],
                [
                    Line(
                        "this row",
                        "",
                        column => Page.Cell(odd.Words.QueryText(column), usual.ContainsKey(column) ? "odd" : ""),
                        "total"
                    ),
                    .. usual.Count == 0
                        ? []
                        : new[] { Line("usual", "", column => Page.Cell(usual.GetValueOrDefault(column, "")), "total") },
                    .. odd.Similar.Select(row =>
                        Line(Wording.Row(row), Wording.Distance(row.Distance), column => Page.Cell(odd.Words.TextOf(row, column)))
                    ),
                ],
                "similar"
            )
        );
    }
}

using System.Text.Json.Nodes;
using ChoquetML.Cli.Models;
using ChoquetML.Cli.Reports.Explanations;

namespace ChoquetML.Cli.Reports.Anomalies;

/// <summary>A column that makes a row odd.</summary>
/// <param name="Column">The column.</param>
/// <param name="Value">The row's value.</param>
/// <param name="Usual">The value of the rows that are like it in the other columns.</param>
/// <param name="Amount">How far the score would fall with that value.</param>
internal sealed record OddColumn(ShownColumn Column, ShownValue Value, ShownValue Usual, double Amount)
{
    private const int LongestText = 40;

    public override string ToString() =>
        $"{Wording.Shorten(Column.Name, LongestText)} is {Wording.Shorten(Value.Text, LongestText)} (usual: {Wording.Shorten(Usual.Text, LongestText)})";
}

/// <summary>An anomaly detector's explanation of one row, in the words of the user's file.</summary>
internal sealed class OddRow
{
    private const int MostReasonsInBrief = 3;

    private static readonly ShownValue Missing = new("missing", null);

    public OddRow(TrainedModel model, ExplainedRow row)
    {
        Row = row;
        Words = new RowWords(model, row);
        Reasons =
        [
            .. row
                .Prediction.OddValues.GroupBy(
                    odd => Words.ColumnOf(odd.Feature),
                    (column, parts) => Describe(column, parts.First(), parts.Sum(part => part.Amount))
                )
                .OrderByDescending(reason => reason.Amount),
        ];
    }

    public ExplainedRow Row { get; }

    public RowWords Words { get; }

    public OddColumn[] Reasons { get; }

    public float Score => Row.Prediction.Scores[0];

    public bool IsAnomaly => Row.Prediction.IsAnomaly == true;

    public IReadOnlyList<ExplainedNeighbor> Similar => Row.Prediction.Neighbors;

    public string Name => Wording.Row(Row.Number - 1, Row.Block.Ids?[Row.Place] is { Length: > 0 } id ? id : null);

    public string Why =>
        Reasons.Length == 0
            ? "no single value stands out"
            : string.Join("; ", Reasons.Take(MostReasonsInBrief))
                + (Reasons.Length > MostReasonsInBrief ? $"; and {Reasons.Length - MostReasonsInBrief} more" : "");

    /// <summary>The columns to compare the row with its neighbours in: the odd ones, and then those that differ most.</summary>
    public ShownColumn[] ColumnsToShow(int most) =>
        [.. Reasons.Select(reason => reason.Column).Union(Words.ColumnsByContribution(Similar)).Take(most)];

    public JsonObject ToJson() =>
        new()
        {
            ["reasons"] = Json.List(
                Reasons.Select(reason => new JsonObject
                {
                    ["feature"] = reason.Column.Name,
                    ["value"] = reason.Value.Json?.DeepClone(),
                    ["usual"] = reason.Usual.Json?.DeepClone(),
                    ["amount"] = Json.Number(reason.Amount),
                })
            ),
            ["neighbors"] = Json.List(Similar.Select(JsonOf)),
        };

    private JsonObject JsonOf(ExplainedNeighbor neighbor)
    {
        var entry = new JsonObject { ["row"] = neighbor.Row + 1 };
        if (Words.Model.Parameters.IdColumnName is not null)
        {
            entry["id"] = neighbor.Id;
        }

        entry["distance"] = Json.Number(neighbor.Distance);
        entry["contributions"] = Json.Map(Words.FeatureNames, feature => Json.Number(neighbor.Contributions[feature]));
        return entry;
    }

    private OddColumn Describe(ShownColumn column, OddValue strongest, double amount)
    {
        var usual = Words.ValueOf(strongest.Usual, strongest.Feature) ?? Missing;
        var whole = ShownValue.Of(Words.QueryText(column));
        return Words.PartOf(strongest.Feature) switch
        {
            ValuePart.Amount => new(column, Words.QueryValue(column.Features[0]) ?? Missing, usual, amount),
            ValuePart.Weekday => new(
                column,
                ShownValue.Of($"{whole.Text}, a {strongest.Value.Category ?? "new weekday"}"),
                usual,
                amount
            ),
            ValuePart.DaysFromJanuary or ValuePart.DaysFromApril => new(column, whole, ShownValue.Of("another season"), amount),
            _ => new(column, whole, ShownValue.Of("another time of day"), amount),
        };
    }
}

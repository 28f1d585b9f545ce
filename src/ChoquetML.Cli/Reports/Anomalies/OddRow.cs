using ChoquetML.Cli.Reports.Explanations;
using ChoquetML.Features;

namespace ChoquetML.Cli.Reports.Anomalies;

/// <summary>Why an anomaly detector finds one row odd.</summary>
internal sealed class OddRow(RowWords words)
{
    public const string UsualMeaning = "A usual value is that of the rows that are most like this one in the other columns.";
    private const int MostReasonsInBrief = 3;
    private const int MostColumns = 7;
    private const int LongestCell = 24;
    private readonly Reason[] _reasons = ReasonsOf(words, words.Row!.Prediction.OddValues);

    public ExplainedRow Row => words.Row!;

    public float Score => Row.Prediction.Scores[0];

    public bool IsAnomaly => Row.Prediction.IsAnomaly == true;

    public string Name => Wording.Row(Row.Number - 1, Row.Id);

    public string Why =>
        _reasons.Length == 0
            ? "no single value stands out"
            : string.Join("; ", _reasons.Take(MostReasonsInBrief))
                + (_reasons.Length > MostReasonsInBrief ? $"; and {_reasons.Length - MostReasonsInBrief} more" : "");

    public static string Format(double score) => Math.Abs(score) < 1e6 ? Wording.Fixed(score, 1) : Wording.Significant(score, 2);

    public JsonObject ToJson() =>
        new()
        {
            ["reasons"] = Json.List(_reasons.Select(reason => reason.ToJson())),
            ["neighbors"] = Json.List(Row.Prediction.Neighbors.Select(JsonOf)),
        };

    public Section ToSection()
    {
        static Cell Bar(double amount) => new(Format(amount), Bar: amount);
        static Cell[] Line(Reason reason) =>
            [reason.Column, Cell.Name(reason.Value.Text), Cell.Name(reason.Usual.Text), Bar(reason.Amount)];
        var reasons = Grid.Of([IsAnomaly ? "what is odd" : "what is least usual", "value", "usual", "adds"], _reasons, Line);
        string verdict = $"Row {Name} scores {Format(Score)}, and is {(IsAnomaly ? "an anomaly" : "no anomaly")}.";
        Block? why = _reasons is [] ? "No single value stands out." : reasons;
        return new(verdict, why, new Section("Most similar rows", Similar()));
    }

    // The odd values come largest first, so the first of a column speaks for it.
    private static Reason[] ReasonsOf(RowWords words, IReadOnlyList<OddValue> values)
    {
        var columns = new ColumnFolding(values.Select(value => value.Feature)).Fold(place => values[place].Amount);
        var reasons = columns.Select(column => Describe(words, values[column.First], column.Amount));
        return [.. reasons.OrderByDescending(reason => reason.Amount)];
    }

    private static Reason Describe(RowWords words, OddValue odd, double amount)
    {
        string column = odd.Feature.ColumnName;
        var reason = new Reason(column, words.ValueOf(column), words.ValueOf(odd.Feature, odd.Usual), amount);
        string weekday = odd.Value.Category ?? "new weekday";
        return words.PartOf(odd.Feature) switch
        {
            ValuePart.Amount => reason,
            ValuePart.Weekday => reason with { Value = ShownValue.Of($"{reason.Value.Text}, a {weekday}") },
            ValuePart.DaysFromJanuary or ValuePart.DaysFromApril => reason with { Usual = ShownValue.Of("another season") },
            _ => reason with { Usual = ShownValue.Of("another time of day") },
        };
    }

    /// <summary>The row above its neighbours: in the odd columns, and then in those that differ most.</summary>
    private Grid Similar()
    {
        string[] odd = Array.ConvertAll(_reasons, reason => reason.Column);
        string[] columns = [.. odd.Union(words.ColumnsByContribution(Row.Prediction.Neighbors)).Take(MostColumns)];
        CellKind KindOf(string column, ExplainedNeighbor? row) =>
            row is null && odd.Contains(column) ? CellKind.Odd : CellKind.Figure;
        Cell Value(string column, ExplainedNeighbor? row) =>
            new(Wording.Shorten(words.TextOf(column, row), LongestCell), KindOf(column, row));

        Cell[] Line(ExplainedNeighbor row) =>
            [Wording.Row(row), Wording.Distance(row.Distance), .. columns.Select(column => Value(column, row))];
        Cell[] own = [new("this row", CellKind.Total), "", .. columns.Select(column => Value(column, null))];
        return new(["row", "distance", .. columns], [own, .. Row.Prediction.Neighbors.Select(Line)]);
    }

    private JsonObject JsonOf(ExplainedNeighbor neighbor)
    {
        var entry = Json.OfRow(neighbor.Row, words.Model);
        entry["distance"] = Json.Number(neighbor.Distance);
        entry["contributions"] = words.ByFeature(feature => Json.Number(neighbor.Contributions[feature]));
        return entry;
    }

    /// <summary>A column that makes the row odd, and how far the score would fall with the usual value.</summary>
    private sealed record Reason(string Column, ShownValue Value, ShownValue Usual, double Amount)
    {
        public JsonObject ToJson() =>
            new()
            {
                ["feature"] = Column,
                ["value"] = Value.Json?.DeepClone(),
                ["usual"] = Usual.Json?.DeepClone(),
                ["amount"] = Json.Number(Amount),
            };

        public override string ToString() =>
            $"{RowWords.Short(Column)} is {RowWords.Short(Value.Text)} (usual: {RowWords.Short(Usual.Text)})";
    }
}

/// <summary>What <c>explain</c> says of an anomaly detector, and of one row if that was asked for.</summary>
internal sealed class DetectorReport(string modelName, RowWords words)
{
    private readonly OddRow? _odd = words.Row is null ? null : new(words);

    public JsonObject ToJson()
    {
        var facts = new JsonObject
        {
            ["task"] = "anomaly",
            ["rows"] = words.Model.NumberOfTrainingRows,
            ["featureNames"] = words.JsonOf(words.Model.Features),
        }.With(ModelFacts.ToJson(words.Trained));
        return _odd is null
            ? facts
            : facts.With(new() { ["row"] = _odd.Row.Number }).With(Json.Of(new([_odd.Score]), words.Model)).With(_odd.ToJson());
    }

    public Document ToDocument()
    {
        string summary = $"{modelName} is {ModelFacts.Describe(words.Trained)}";
        string columns = Phrase.QuoteAll(ModelFacts.ColumnsOf(words.Model.Features));
        string hint = $"It compares rows in {columns}. Pass DATA and --row to see why a row is odd.";
        return _odd is null
            ? new(modelName, [summary, hint], ModelFacts.Choices(words.Model.Choices))
            : new($"Row {_odd.Name}", [summary, OddRow.UsualMeaning], _odd.ToSection());
    }
}

using System.Text.Json;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>Why one row gets its answer.</summary>
internal sealed class PredictionReport(RowWords words, PredictionExplanation prediction)
{
    private const int MostNamed = 3;
    private const int MostListed = 5;
    private const int MostPushes = 12;
    private const int MostWords = 8;
    private const int MostNeighbors = 10;
    private const int MostInDetail = 3;
    private const int MostColumns = 30;
    private const int LongestValue = 120;
    private const double DeepestShade = 0.45;

    // A push below this share of the largest is not worth a word.
    private const double LeastShareNamed = 0.15;
    private readonly ExplainedRow _row = words.Row!;
    private readonly PredictionReport? _withoutEqualRows = prediction.WithoutEqualRows is { } other ? new(words, other) : null;

    public string Title => $"Why row {_row.Number} is predicted as {Outcome}";

    private bool IsRegression => prediction.PredictedLabel is null;

    private string Outcome => prediction.PredictedLabel ?? Wording.Significant(prediction.Scores[0], 6);

    private int Slot => IsRegression ? 0 : words.Model.ClassNames.ToList().IndexOf(Outcome);

    private double Score => prediction.Scores[Slot];

    public static string NameOf(OpinionKind kind) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{kind}").Replace('_', ' ');

    public JsonObject ToJson()
    {
        var novelty = new JsonObject
        {
            ["equalRows"] = RowNumbers(prediction.EqualRows),
            ["withoutEqualRows"] = _withoutEqualRows?.ReasonsToJson(),
            ["novelty"] = Json.Number(prediction.Novelty),
            ["strangeFeatures"] = words.JsonOf(prediction.StrangeFeatures),
        };
        var row = new JsonObject { ["row"] = _row.Number };
        return row.With(ReasonsToJson()).With(novelty);
    }

    public Section?[] ToSections() =>
        [
            Why($"Row {_row.Number} of {_row.FileName}", Balance(), Strangeness(), Repetition()),
            _withoutEqualRows?.Why("Left out of the model, it"),
            prediction.Opinions.Count == 0 ? null : Opinions(),
            Neighbors(),
            Contributions(),
        ];

    private static JsonArray RowNumbers(IEnumerable<int> rows) => Json.List(rows.Select(row => (JsonNode)(row + 1)));

    private static string LabelOf(ExplainedNeighbor row) => row.Label ?? row.Target!.Value.ToString(CultureInfo.InvariantCulture);

    private static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        string[] shown = all.Length > MostListed ? [.. all[..MostListed], $"{all.Length - MostListed} more"] : all;
        return shown.Length > 1 ? $"{string.Join(", ", shown[..^1])} and {shown[^1]}" : string.Concat(shown);
    }

    private JsonObject ReasonsToJson()
    {
        var reasons = new JsonObject
        {
            ["values"] = words.ByFeature(feature => words.QueryValue(feature).Json),
            ["baseScore"] = Json.Number(prediction.BaseScore),
            ["pushes"] = Json.Map(prediction.Pushes, push => words.NameOf(push.Feature), push => push.Amount),
            ["columnPushes"] = Json.Map(prediction.ColumnPushes, push => push.ColumnName, push => push.Amount),
            ["pushStandardErrors"] = Json.Map(prediction.Pushes, push => words.NameOf(push.Feature), push => push.StandardError),
            ["wordPushes"] = Json.List(prediction.WordPushes.Select(JsonOf)),
            ["opinions"] = Json.List(prediction.Opinions.Select(JsonOf)),
            ["rowsFor"] = RowNumbers(prediction.RowsFor.Select(row => row.Row)),
            ["rowsAgainst"] = RowNumbers(prediction.RowsAgainst.Select(row => row.Row)),
            ["neighbors"] = Json.List(prediction.Neighbors.Select(JsonOf)),
            ["nearestOtherClass"] = prediction.NearestOtherClass is { } other ? JsonOf(other) : null,
        };
        return Json.Of(new([.. prediction.Scores]) { Class = Slot }, words.Model).With(reasons);
    }

    private JsonObject JsonOf(WordPush push) =>
        new()
        {
            ["feature"] = words.NameOf(push.Feature),
            ["word"] = push.Word,
            ["amount"] = Json.Number(push.Amount),
        };

    private JsonObject JsonOf(Opinion opinion)
    {
        string kind = JsonNamingPolicy.CamelCase.ConvertName($"{opinion.Kind}");
        var answer = Json.Of(new([.. opinion.Scores]), words.Model);
        return new JsonObject { ["kind"] = kind, ["share"] = Json.Number(opinion.Share) }.With(answer);
    }

    private JsonObject JsonOf(ExplainedNeighbor neighbor)
    {
        var entry = Json.OfRow(neighbor.Row, words.Model);
        entry["label"] = neighbor.Target is { } target ? Json.Number(target) : neighbor.Label;
        entry["distance"] = Json.Number(neighbor.Distance);
        entry["vote"] = Json.Number(neighbor.Vote);
        entry["values"] = words.ByFeature(feature => words.ValueOf(feature, neighbor.Values[feature]).Json);
        entry["contributions"] = words.ByFeature(feature => Json.Number(neighbor.Contributions[feature]));
        return entry;
    }

    private string TopClasses(IEnumerable<float> scores, int most)
    {
        var top = scores.Zip(words.Model.ClassNames).OrderByDescending(each => each.First).Take(most);
        return string.Join(", ", top.Select(each => $"{RowWords.Short(each.Second)} ({Wording.Fixed(each.First)})"));
    }

    private string Amount(double value) => IsRegression ? Wording.Significant(value) : Wording.Fixed(value);

    private Cell[] Push(string name, string detail, double amount)
    {
        string text = IsRegression ? (amount > 0 ? "+" : "") + Wording.Significant(amount, 3) : Wording.Signed(amount);
        return [name, Cell.Name(detail), new(text, Bar: amount)];
    }

    /// <summary>The subject, such as "Row 3", starts the first sentence, and the notes follow it.</summary>
    private Section Why(string subject, params Block?[] notes)
    {
        static Grid Voters(IEnumerable<ExplainedNeighbor> rows) =>
            Grid.Of([], rows.Take(MostListed), row =>
                [$"row {Wording.Row(row)}", Cell.Name(LabelOf(row)), $"{Wording.Percent(row.Vote)} of the votes"]
            );

        var pros = new Section("Training rows that weigh most for it", Voters(prediction.RowsFor));
        var sides = new SideBySide(pros, new Section("Against it", Voters(prediction.RowsAgainst)));
        string? scores = IsRegression ? null : $"Each class's {words.ScoreName}: {TopClasses(prediction.Scores, MostListed)}.";
        return new("", [new Lead(Summary(subject)), scores, .. notes, Pushes(), WordPushes(), sides]);
    }

    private string Summary(string subject)
    {
        var pushes = prediction.ColumnPushes;
        double direction = IsRegression && Score < prediction.BaseScore ? -1 : 1;
        double least = LeastShareNamed * Math.Abs(pushes[0].Amount);
        string Strongest(double sign) =>
            List(pushes.Where(push => sign * push.Amount > least).Take(MostNamed).Select(push => words.Setting(push.ColumnName)));

        string answer = IsRegression
            ? $"{Outcome}, {(direction < 0 ? "below" : "above")} a typical row's {Amount(prediction.BaseScore)}"
            : $"{Phrase.Quote(Outcome)}, with a {words.ScoreName} of {Wording.Fixed(Score, 2)}";
        string because = Strongest(direction) is { Length: > 0 } pros ? $", mainly because {pros}" : "";
        string although = Strongest(-direction) is { Length: > 0 } cons ? $", although {cons}" : "";
        return $"{subject} is predicted as {answer}{because}{although}.";
    }

    private string? Balance() =>
        words.Model.FavorsRareClasses
            ? "Balanced scores favour rare classes, and are not the probabilities, which 'choquet predict' gives too."
            : null;

    private Sentence Strangeness()
    {
        string causes = List(ModelFacts.ColumnsOf(prediction.StrangeFeatures).Select(words.Setting));
        string warning =
            $"This row is strange: {Wording.Percent(prediction.Novelty)} of the training rows lie closer to their neighbours, so the prediction may be wrong.";
        string novelty = Wording.Fixed(prediction.Novelty, 2);
        return prediction.Novelty > RowPrediction.Strange
            ? new Warning(causes.Length == 0 ? warning : $"{warning} What sets it apart: {causes}.")
            : new Sentence($"Its novelty is {novelty}; a row above {RowPrediction.Strange} is strange.");
    }

    private Warning? Repetition()
    {
        string rows = List(prediction.EqualRows.Select(row => Wording.Row(row, words.Model.IdOf(row))));
        string noun = prediction.EqualRows.Count == 1 ? "row" : "rows";
        return rows is "" ? null : new($"This row equals training {noun} {rows}, so it is its own nearest neighbour.");
    }

    private Section Pushes()
    {
        var (shown, rest) = (prediction.ColumnPushes.Take(MostPushes), prediction.ColumnPushes.Skip(MostPushes).ToList());
        var rows = shown.Select(push => Push(push.ColumnName, words.TextOf(push.ColumnName), push.Amount));
        var others = Push(Phrase.Count(rest.Count, "other feature"), "", rest.Sum(push => push.Amount));
        string start = IsRegression
            ? ", from a typical row's"
            : $" towards {Phrase.Quote(Outcome)}, from a typical row's {words.ScoreName} of";
        return new(
            $"Each feature's push{start} {Amount(prediction.BaseScore)} to this row's {Amount(Score)}",
            new Grid([], rest is [] ? [.. rows] : [.. rows, others])
        );
    }

    private Section? WordPushes()
    {
        var pushes = Grid.Of([], prediction.WordPushes.Where(push => push.Amount != 0).Take(MostWords), push =>
            Push(push.Word, push.Feature.ColumnName, push.Amount)
        );
        string subject = IsRegression ? "the prediction" : $"that {words.ScoreName}";
        return pushes.Rows.Count == 0 ? null : new($"The words that push most: what {subject} would lose without each", pushes);
    }

    private Section Opinions()
    {
        string Answer(Opinion opinion) => IsRegression ? Amount(opinion.Scores[0]) : TopClasses(opinion.Scores, 1);
        var opinions = Grid.Of(["", "answer", "share"], prediction.Opinions, opinion =>
            [NameOf(opinion.Kind), Cell.Phrase(Answer(opinion)), Wording.Percent(opinion.Share)]
        );
        string answer = IsRegression ? "answer" : $"answer and {words.ScoreName}";
        return new($"Opinions that are blended: each one's own {answer}", new Cards(opinions));
    }

    /// <summary>Rows of another class than the predicted one count as negative, so that they are orange.</summary>
    private int SideOf(ExplainedNeighbor row) => row.Label == prediction.PredictedLabel ? 1 : -1;

    private Section Neighbors()
    {
        Cell Vote(ExplainedNeighbor row) => new(Wording.Percent(row.Vote), Bar: SideOf(row) * row.Vote);
        Cell[] Row(ExplainedNeighbor row) =>
            [Wording.Row(row), Cell.Name(LabelOf(row)), Wording.Distance(row.Distance), Vote(row)];
        return new(
            "Neighbours that voted, nearest first",
            Grid.Of(["training row", "label", "distance", "vote"], prediction.Neighbors, Row, MostNeighbors),
            prediction.NearestOtherClass is { } other
                ? $"The nearest row of another class is {Wording.Row(other)} ({RowWords.Short(other.Label!)}), at {Wording.Distance(other.Distance)}."
                : null
        );
    }

    private Section Contributions()
    {
        var nearest = prediction.Neighbors.Take(MostInDetail).Append(prediction.NearestOtherClass);
        var shown = nearest.OfType<ExplainedNeighbor>().DistinctBy(row => row.Row);
        var parts = shown.ToDictionary(row => row, words.ContributionsOf);
        double largest = Math.Max(double.Epsilon, parts.Values.Max(columns => columns.Values.Max()));
        string Value(string column, ExplainedNeighbor? row) => Wording.Shorten(words.TextOf(column, row), LongestValue);
        Cell Part(string column, ExplainedNeighbor row) =>
            new(Value(column, row), Note: $"+{Wording.Distance(parts[row][column])}")
            {
                Shade = DeepestShade * SideOf(row) * parts[row][column] / largest,
            };

        Cell[] Row(string column) => [column, Value(column, null), .. shown.Select(row => Part(column, row))];
        var totals = shown.Select(row => new Cell(LabelOf(row), Note: Wording.Distance(row.Distance)));
        Cell[] first = [new("label and distance", CellKind.Total), "", .. totals];
        Cell[][] rows = [first, .. words.ColumnsByContribution(shown).Select(Row)];
        string[] headings = ["", "this row", .. shown.Select(row => $"row {Wording.Row(row)}")];
        return new(
            "Values, and what each feature adds to the distance",
            new Grid(headings, rows) { MostRows = MostColumns + 1 },
            new Caption($"The deeper the colour, the more it adds.{(IsRegression ? "" : " Rows of another class are orange.")}")
        );
    }
}

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>Why a prediction is what it is, in plain sentences.</summary>
internal sealed class Reasons(Explanation explanation, PredictionExplanation prediction)
{
    private const int MostNamed = 3;
    private const int LongestName = 40;
    private const int MostWords = 8;
    private const int MostRowsNamed = 5;

    // A push below this share of the largest is not worth a word.
    private const double LeastShareNamed = 0.15;

    public PredictionExplanation Prediction => prediction;

    public List<(ShownColumn Column, double Amount)> Pushes { get; } = explanation.PushesOf(prediction);

    private bool IsRegression => prediction.PredictedLabel is null;

    private double Score =>
        IsRegression
            ? prediction.Scores[0]
            : prediction.Scores[
                explanation.Model.Parameters.ClassNames.Index().First(each => each.Item == prediction.PredictedLabel).Index
            ];

    /// <summary>The reasons without the training rows that equal the row; null if there are none.</summary>
    public Reasons? WithoutItself => prediction.WithoutEqualRows is { } other ? new Reasons(explanation, other) : null;

    public string PushesMeaning =>
        IsRegression
            ? $"Each feature's push, from a typical row's {Amount(prediction.BaseScore)} to this row's {Amount(Score)}"
            : $"Each feature's push towards {Wording.Quote(prediction.PredictedLabel!)}, from a typical row's {explanation.ScoreName} of {Amount(prediction.BaseScore)} to this row's {Amount(Score)}";

    public string WordsMeaning =>
        $"The words that push most: what {(IsRegression ? "the prediction" : $"that {explanation.ScoreName}")} would lose without each";

    /// <summary>The words with the largest pushes, each with its column.</summary>
    public List<(string Word, string Column, double Amount)> Words =>
        [
            .. prediction
                .WordPushes.Where(push => push.Amount != 0)
                .Take(MostWords)
                .Select(push => (push.Word, explanation.ColumnOf(push.Feature).Name, push.Amount)),
        ];

    /// <summary>Null unless the row is strange.</summary>
    public string? Strangeness =>
        prediction.Novelty <= Models.Extras.Strange
            ? null
            : $"This row is strange: {Wording.Percent(prediction.Novelty)} of the training rows lie closer to their neighbours, so the prediction may be wrong."
                + (
                    prediction.StrangeFeatures.Count == 0
                        ? ""
                        : $" What sets it apart: {List(explanation.ColumnsOf(prediction.StrangeFeatures).Select(Setting), MostRowsNamed)}."
                );

    /// <summary>Null unless the row is in the model.</summary>
    public string? Repetition =>
        prediction.EqualRows.Count == 0
            ? null
            : $"This row equals training {(prediction.EqualRows.Count == 1 ? "row" : "rows")} {List(prediction.EqualRows.Select(row => Wording.Row(row, explanation.Model.Parameters.IdOf(row))), MostRowsNamed)}, so it is its own nearest neighbour.";

    public static string NameOf(OpinionKind kind) =>
        kind switch
        {
            OpinionKind.Effects => "effects",
            OpinionKind.Votes => "votes",
            OpinionKind.CorrectedEffects => "corrected effects",
            OpinionKind.EqualRows => "equal rows",
            _ => "baseline",
        };

    /// <param name="subject">Starts the sentence, as in "Row 3".</param>
    public string Summary(string subject)
    {
        double direction = IsRegression && Score < prediction.BaseScore ? -1 : 1;
        double least = LeastShareNamed * Math.Abs(Pushes[0].Amount);
        string Strongest(double sign) =>
            List(
                Pushes.Where(push => sign * push.Amount > least).Take(MostNamed).Select(push => Setting(push.Column)),
                MostNamed
            );
        string answer = IsRegression
            ? $"{Explanation.OutcomeOf(prediction)}, {(direction < 0 ? "below" : "above")} a typical row's {Amount(prediction.BaseScore)}"
            : $"{Wording.Quote(prediction.PredictedLabel!)}, with a {explanation.ScoreName} of {Wording.Fixed(Score, 2)}";
        string because = Strongest(direction) is { Length: > 0 } pros ? $", mainly because {pros}" : "";
        string although = Strongest(-direction) is { Length: > 0 } cons ? $", although {cons}" : "";
        return $"{subject} is predicted as {answer}{because}{although}.";
    }

    public string Amount(double value) => IsRegression ? Wording.Significant(value) : Wording.Fixed(value);

    public string Push(double amount) =>
        IsRegression ? (amount > 0 ? "+" : "") + Wording.Significant(amount, 3) : Wording.Signed(amount);

    /// <summary>What one opinion would answer on its own.</summary>
    public string AnswerOf(Opinion opinion)
    {
        var (slot, score) = opinion.Scores.Index().MaxBy(each => each.Item);
        return IsRegression
            ? Amount(score)
            : $"{Wording.Shorten(explanation.Model.Parameters.ClassNames[slot], LongestName)} ({Wording.Fixed(score)})";
    }

    private static string List(IEnumerable<string> items, int most)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most ? [.. all[..most], $"{all.Length - most} more"] : all;
        return shown.Length > 1 ? $"{string.Join(", ", shown[..^1])} and {shown[^1]}" : string.Concat(shown);
    }

    private string Setting(ShownColumn column) =>
        $"{Wording.Shorten(column.Name, LongestName)} is {Wording.Shorten(explanation.QueryText(column), LongestName)}";
}

using MathNet.Numerics.Statistics;
using static ChoquetML.Cli.Reports.Evaluations.MetricKind;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>One metric: its names in JSON and in text, the model's figure in each repeat, and the baseline's mean.</summary>
internal sealed record EvaluationMetric(string Member, string Title, double[] Repeats, double Baseline, MetricKind Kind)
{
    public const string BalancedAccuracy = "balancedAccuracy";
    public const string Accuracy = "accuracy";
    public const string ProbabilityLogLoss = "probabilityLogLoss";
    public const string RSquared = "rSquared";

    public double Mean => Repeats.Average();

    /// <summary>False for a figure that only JSON has, since it repeats another.</summary>
    public bool IsShown { get; private init; } = true;

    /// <summary>A difference that does not show in the printed figures does not count.</summary>
    public bool IsBelowBaseline => Format(Mean) != Format(Baseline) && (Kind == Gain ? Mean < Baseline : Mean > Baseline);

    /// <summary>The standard deviation over the repeats, as it is printed; empty for one repeat.</summary>
    public string Spread => Repeats.Length > 1 ? $"± {Format(Repeats.StandardDeviation())}" : "";

    public static IEnumerable<EvaluationMetric> Of(IReadOnlyList<Scorecard> repeats, double? coverage) =>
        [
            .. repeats[0] is ValueScorecard
                ? OfValues(repeats.Cast<ValueScorecard>())
                : OfClasses([.. repeats.Cast<ClassScorecard>()]),
            .. coverage is { } asked ? OfCoverage(repeats, asked) : [],
        ];

    public string Format(double value) => Kind == Error ? Wording.Significant(value) : Wording.Fixed(value);

    private static IEnumerable<EvaluationMetric> OfValues(IEnumerable<ValueScorecard> cards)
    {
        EvaluationMetric Measure(string member, string title, MetricKind kind, Func<ErrorTally, double> of) =>
            new(member, title, [.. cards.Select(card => of(card.Model))], cards.Average(card => of(card.Baseline)), kind);

        yield return Measure(RSquared, "R²", Gain, tally => tally.RSquared);
        yield return Measure("rootMeanSquaredError", "root mean squared error", Error, tally => tally.RootMeanSquaredError);
        yield return Measure("meanAbsoluteError", "mean absolute error", Error, tally => tally.MeanAbsoluteError);
    }

    private static IEnumerable<EvaluationMetric> OfClasses(ClassScorecard[] cards)
    {
        EvaluationMetric Measure(string member, string title, MetricKind kind, Func<ConfusionCounts, double> of) =>
            new(member, title, [.. cards.Select(card => of(card.Model))], cards.Average(card => of(card.Baseline)), kind);

        yield return Measure(BalancedAccuracy, "balanced accuracy", Gain, tally => tally.BalancedAccuracy);
        yield return Measure(Accuracy, "accuracy", Gain, tally => tally.Accuracy);
        if (cards[0].Positive is { } positive)
        {
            // Pooling the baseline's folds would rank rows only by how the folds' class shares happen to differ.
            var rankings = Array.ConvertAll(cards, card => card.Rankings[positive]);
            double[] areas = Array.ConvertAll(rankings, ranking => ranking.Area());
            double[] precisions = Array.ConvertAll(rankings, ranking => ranking.AveragePrecision());
            yield return new("auc", "AUC", areas, double.IsNaN(areas[0]) ? double.NaN : Ranking.AreaOfChance, Gain);
            yield return new("averagePrecision", "average precision", precisions, rankings[0].PrecisionOfChance, Gain);
        }

        bool differ = Array.Exists(cards, card => card.IsBalanced);
        string title = differ ? "log-loss of the probabilities" : "log-loss";
        var ofScores = Measure("logLoss", "log-loss of the balanced scores", Loss, tally => tally.LogLoss);
        yield return ofScores with
        {
            IsShown = differ,
        };
        yield return Measure(ProbabilityLogLoss, title, Loss, tally => tally.ProbabilityLogLoss);
    }

    private static IEnumerable<EvaluationMetric> OfCoverage(IReadOnlyList<Scorecard> cards, double asked)
    {
        EvaluationMetric Measure(
            string member,
            string title,
            MetricKind kind,
            Func<CoverageScorecard, IEnumerable<CoveredRow>> of
        )
        {
            double Figure(Answer answer) => kind == Gain ? (answer.Holds ? 1 : 0) : answer.Size;
            double[] repeats = [.. cards.Select(card => of(card.Coverage).Average(row => Figure(row.Model)))];
            double baseline = cards.Average(card => of(card.Coverage).Average(row => Figure(row.Baseline)));
            return new(member, title, repeats, baseline, kind);
        }

        yield return Measure("coverage", $"coverage, {Wording.Percent(asked)} asked", Gain, card => card.Rows);
        if (cards[0] is ClassScorecard)
        {
            yield return Measure("meanSetSize", "mean classes in a set", Loss, card => card.Rows);
            yield break;
        }

        yield return Measure("noisiestFifthCoverage", "coverage of the noisiest fifth", Gain, card => card.NoisiestFifth);
        yield return Measure("quietestFifthCoverage", "coverage of the quietest fifth", Gain, card => card.QuietestFifth);
        yield return Measure("meanWidth", "mean width of the intervals", Error, card => card.Rows);
    }
}

/// <summary>Of a gain more is better. An error is a loss in the label's unit.</summary>
internal enum MetricKind
{
    Gain,
    Loss,
    Error,
}

using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Experiments.Scores;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>One figure of an evaluation, with the baseline's.</summary>
/// <param name="Member">Its name in JSON.</param>
/// <param name="Title">Its name in text.</param>
/// <param name="Repeats">The model's figure in each repeat.</param>
/// <param name="Baseline">The mean of the baseline's.</param>
internal sealed record EvaluationMetric(string Member, string Title, double[] Repeats, double Baseline)
{
    public const string BalancedAccuracy = "balancedAccuracy";
    public const string Accuracy = "accuracy";
    public const string ProbabilityLogLoss = "probabilityLogLoss";
    public const string RSquared = "rSquared";

    public double Mean => Repeats.Average();

    public bool IsLowerBetter { get; private init; }

    /// <summary>False for a figure that only JSON has, since it repeats another.</summary>
    public bool IsShown { get; private init; } = true;

    /// <summary>A difference that does not show in the printed figures does not count.</summary>
    public bool IsBelowBaseline => Format(Mean) != Format(Baseline) && (IsLowerBetter ? Mean > Baseline : Mean < Baseline);

    /// <summary>The standard deviation over the repeats, as it is printed; empty for one repeat.</summary>
    public string Spread => Repeats.Length > 1 ? $"± {Format(Repeats.StandardDeviation())}" : "";

    private bool HasLabelsUnit { get; init; }

    public static EvaluationMetric[] Of(Evaluation evaluation) =>
        evaluation.Repeats[0] is ValueScorecard
            ? [.. OfValues([.. evaluation.Repeats.Cast<ValueScorecard>()])]
            : [.. OfClasses([.. evaluation.Repeats.Cast<ClassScorecard>()])];

    public static EvaluationMetric[] OfCoverage(Evaluation evaluation, double asked)
    {
        EvaluationMetric Measure(
            string member,
            string title,
            Func<CoverageScorecard, IEnumerable<CoveredRow>> rows,
            Func<Answer, double> of
        ) =>
            new(
                member,
                title,
                [.. evaluation.Repeats.Select(card => rows(card.Coverage).Average(row => of(row.Model)))],
                evaluation.Mean(card => rows(card.Coverage).Average(row => of(row.Baseline)))
            );
        static double Held(Answer answer) => answer.Holds ? 1 : 0;

        var coverage = Measure("coverage", $"coverage, {Wording.Percent(asked)} asked", card => card.Rows, Held);
        var size = Measure("meanSetSize", "mean classes in a set", card => card.Rows, answer => answer.Size) with
        {
            IsLowerBetter = true,
        };
        return evaluation.Repeats[0] is ValueScorecard
            ?
            [
                coverage,
                Measure("noisiestFifthCoverage", "coverage of the noisiest fifth", card => card.NoisiestFifth, Held),
                Measure("quietestFifthCoverage", "coverage of the quietest fifth", card => card.QuietestFifth, Held),
                size with
                {
                    Member = "meanWidth",
                    Title = "mean width of the intervals",
                    HasLabelsUnit = true,
                },
            ]
            : [coverage, size];
    }

    public string Format(double value) => HasLabelsUnit ? Wording.Significant(value) : Wording.Fixed(value);

    private static IEnumerable<EvaluationMetric> OfValues(ValueScorecard[] cards)
    {
        EvaluationMetric Measure(string member, string title, Func<ErrorTally, double> of) =>
            new(member, title, Array.ConvertAll(cards, card => of(card.Model)), cards.Average(card => of(card.Baseline)));
        EvaluationMetric Error(string member, string title, Func<ErrorTally, double> of) =>
            Measure(member, title, of) with
            {
                IsLowerBetter = true,
                HasLabelsUnit = true,
            };

        yield return Measure(RSquared, "R²", tally => tally.RSquared);
        yield return Error("rootMeanSquaredError", "root mean squared error", tally => tally.RootMeanSquaredError);
        yield return Error("meanAbsoluteError", "mean absolute error", tally => tally.MeanAbsoluteError);
    }

    private static IEnumerable<EvaluationMetric> OfClasses(ClassScorecard[] cards)
    {
        EvaluationMetric Measure(string member, string title, Func<ConfusionCounts, double> of) =>
            new(member, title, Array.ConvertAll(cards, card => of(card.Model)), cards.Average(card => of(card.Baseline)));

        yield return Measure(BalancedAccuracy, "balanced accuracy", tally => tally.BalancedAccuracy);
        yield return Measure(Accuracy, "accuracy", tally => tally.Accuracy);
        if (cards[0].Positive is { } positive)
        {
            // Pooling the baseline's folds would rank rows only by how the folds' class shares happen to differ.
            var rankings = Array.ConvertAll(cards, card => card.Rankings[positive]);
            double[] areas = Array.ConvertAll(rankings, ranking => ranking.Area());
            double[] precisions = Array.ConvertAll(rankings, ranking => ranking.AveragePrecision());
            yield return new("auc", "AUC", areas, double.IsNaN(areas[0]) ? double.NaN : Ranking.AreaOfChance);
            yield return new("averagePrecision", "average precision", precisions, rankings[0].PrecisionOfChance);
        }

        bool differ = Array.Exists(cards, card => card.IsBalanced);
        yield return Measure("logLoss", "log-loss of the balanced scores", tally => tally.LogLoss) with
        {
            IsLowerBetter = true,
            IsShown = differ,
        };
        yield return Measure(ProbabilityLogLoss, differ ? "log-loss of the probabilities" : "log-loss", tally =>
            tally.ProbabilityLogLoss
        ) with
        {
            IsLowerBetter = true,
        };
    }
}

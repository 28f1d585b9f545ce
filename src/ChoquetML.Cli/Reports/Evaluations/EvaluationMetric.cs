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
    public double Mean => Repeats.Average();

    public bool IsLowerBetter { get; private init; }

    /// <summary>The standard deviation over the repeats, as it is printed; empty for one repeat.</summary>
    public string Spread => Repeats.Length > 1 ? $"± {Format(Repeats.StandardDeviation())}" : "";

    private bool HasLabelsUnit { get; init; }

    public static EvaluationMetric[] Of(Evaluation evaluation) =>
        evaluation.Repeats[0] is ValueScorecard
            ? [.. OfValues([.. evaluation.Repeats.Cast<ValueScorecard>()])]
            : [.. OfClasses([.. evaluation.Repeats.Cast<ClassScorecard>()])];

    public static EvaluationMetric[] OfCoverage(Evaluation evaluation, double asked)
    {
        EvaluationMetric Measure(string member, string title, Func<CoverageTally, double> of) =>
            new(
                member,
                title,
                [.. evaluation.Repeats.Select(card => of(card.Coverage.Model))],
                evaluation.Mean(card => of(card.Coverage.Baseline))
            );

        bool isRegression = evaluation.Repeats[0] is ValueScorecard;
        var size = isRegression
            ? Measure("meanWidth", "mean width of the intervals", tally => tally.MeanSize)
            : Measure("meanSetSize", "mean classes in a set", tally => tally.MeanSize);
        return
        [
            Measure("coverage", $"coverage, {Wording.Percent(asked)} asked", tally => tally.Coverage),
            size with
            {
                IsLowerBetter = true,
                HasLabelsUnit = isRegression,
            },
        ];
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

        yield return Measure("rSquared", "R²", tally => tally.RSquared);
        yield return Error("rootMeanSquaredError", "root mean squared error", tally => tally.RootMeanSquaredError);
        yield return Error("meanAbsoluteError", "mean absolute error", tally => tally.MeanAbsoluteError);
    }

    private static IEnumerable<EvaluationMetric> OfClasses(ClassScorecard[] cards)
    {
        EvaluationMetric Measure(string member, string title, Func<ConfusionCounts, double> of) =>
            new(member, title, Array.ConvertAll(cards, card => of(card.Model)), cards.Average(card => of(card.Baseline)));

        yield return Measure("balancedAccuracy", "balanced accuracy", tally => tally.BalancedAccuracy);
        yield return Measure("accuracy", "accuracy", tally => tally.Accuracy);
        if (cards[0].IsBinary)
        {
            // Pooling the baseline's folds would rank rows only by how the folds' class shares happen to differ.
            double[] areas = Array.ConvertAll(cards, card => card.Rankings[ClassScorecard.Positive].Area());
            yield return new EvaluationMetric("auc", "AUC", areas, double.IsNaN(areas[0]) ? double.NaN : Ranking.AreaOfChance);
        }

        yield return Measure("logLoss", "log-loss", tally => tally.LogLoss) with
        {
            IsLowerBetter = true,
        };
    }
}

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>What the self-tuning fit tells its user.</summary>
internal static class AutoNotes
{
    private const double ShareOfRepeatsWorthAWord = 0.2;
    private const double LeastShareShown = 0.01;

    public static void WarnOfOutliers(Outcomes outcomes, int[] rows, Execution execution)
    {
        float example = (float)outcomes.Values[rows[0]];
        string message =
            rows.Length == 1
                ? Text.Of(
                    $"The label {example} lies far from all comparable ones and would spoil other predictions, so its row has no say. Correct it if it is a mistake."
                )
                : Text.Of(
                    $"{rows.Length:N0} labels, such as {example}, lie far from all comparable ones and would spoil other predictions, so their rows have no say. Correct them if they are mistakes."
                );
        execution.Warn(new FitWarning(FitWarningKind.WildLabels, message, rows));
    }

    public static void DescribeRepeats(DistinctRows distinct, FitLog log)
    {
        int rows = distinct.Members.GroupOf.Length;
        if (rows - distinct.Count >= ShareOfRepeatsWorthAWord * rows)
        {
            log.Choose(
                $"Repeats: {rows - distinct.Count:N0} of {rows:N0} training rows have the features of an earlier row. Equal rows count as one row of more weight."
            );
        }
    }

    public static List<string> Describe(StackedModel stack)
    {
        var log = new FitLog(Execution.Serial);
        var (learners, blend, shrinkage, _, equalRows, _) = stack;
        var parts = learners
            .Kinds.Zip(blend.Shares, (kind, share) => (Kind: kind, Share: share))
            .Where(opinion => opinion.Share >= LeastShareShown)
            .Select(opinion => Text.Of($"{opinion.Share:0%} on {NameOf(opinion.Kind)}"))
            .ToList();
        log.Choose($"Opinions: an answer rests {string.Join(parts.Count == 2 ? " and " : ", ", parts)}.");
        if (shrinkage.Share >= LeastShareShown)
        {
            log.Choose(
                $"Baseline: the features did not clearly predict rows that were left out, so each answer is drawn {shrinkage.Share:0%} of the way to the average."
            );
        }
        else if (learners.Parts.Interactions.Any(mass => mass.Features.Length > 1))
        {
            log.Choose($"Combinations: some features tell more together than apart. The model's explanation names them.");
        }

        if (equalRows is not null)
        {
            log.Choose(
                $"Equal rows: if a training row has the same values as a new one, its label makes up {1 / (1 + equalRows.PriorWeight):0%} of the answer."
            );
        }

        return log.Report.Choices;
    }

    public static string Describe(Forecast forecast)
    {
        string drift =
            forecast.ShareOfDrift == 0 ? "answers hold their last level"
            : forecast.Backtest.Probabilities.Columns > 0 ? "probabilities fade towards the class shares"
            : Text.Of($"{forecast.ShareOfDrift:0%} of the trend goes on");
        return $"Later rows: past the last '{forecast.Time.Name}' of training, {drift}. A backtest tells how sure such answers are.";
    }

    private static string NameOf(OpinionKind kind) =>
        kind switch
        {
            OpinionKind.Effects => "the usual effect of each value",
            OpinionKind.Votes => "the votes of similar rows",
            _ => "the effects as similar rows correct them",
        };
}

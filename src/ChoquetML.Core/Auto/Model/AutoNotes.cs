using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.Auto.Model;

/// <summary>What the self-tuning fit tells its user.</summary>
internal static class AutoNotes
{
    private const double ShareOfRepeatsWorthAWord = 0.2;
    private const double LeastShareShown = 0.01;

    public static void WarnOfWildLabels(Outcomes outcomes, int[] rows, Execution execution)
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

    public static void WarnOfRepeats(DistinctRows distinct, Execution execution)
    {
        int rows = distinct.Members.GroupOf.Length;
        if (rows - distinct.Count >= ShareOfRepeatsWorthAWord * rows)
        {
            string message = Text.Of(
                $"{rows - distinct.Count:N0} of {rows:N0} training rows repeat the features of an earlier row. Equal rows count as one row of more weight."
            );
            execution.Warn(new FitWarning(FitWarningKind.RepeatedRows, message));
        }
    }

    public static List<string> Describe(StackedModel stack)
    {
        var log = new FitLog(Execution.Serial);
        var (learners, blend, shrinkage, _, equalRows, _) = stack;
        int features = learners.Parts.Space.Axes.DistinctBy(axis => axis.Feature).Count();
        int pairs = learners
            .Parts.Processes.SelectMany(votes => votes.Kernel.Weights.Pairs)
            .DistinctBy(pair => (pair.First, pair.Second))
            .Count();
        log.Choose(
            $"Measure: 2-additive, on gaps that follow the effects. Distinct features: {features:N0}. Pairs in the votes: {pairs}. Pairs that act together: {learners.Parts.Interactions.Length}."
        );
        var parts = learners.Kinds.Zip(blend.Shares, (kind, share) => Text.Of($"{share:0%} {NameOf(kind)}"));
        log.Choose($"Opinions: {string.Join(", ", parts)}.");
        if (shrinkage.Share >= LeastShareShown)
        {
            log.Choose(
                $"Baseline: {shrinkage.Share:0%} of each answer ignores the features, since they did not clearly predict rows that were left out."
            );
        }

        if (equalRows is not null)
        {
            log.Choose(
                $"Equal rows: training rows that equal a query have a say too, {1 / (1 + equalRows.Others):0%} if there is one."
            );
        }

        return log.Report.Choices;
    }

    private static string NameOf(OpinionKind kind) =>
        kind switch
        {
            OpinionKind.Effects => "effects",
            OpinionKind.Votes => "solved votes",
            _ => "effects corrected by votes",
        };
}

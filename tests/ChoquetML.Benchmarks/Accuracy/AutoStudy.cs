using ChoquetML.Core.Common.Jobs;

namespace ChoquetML.Benchmarks;

/// <summary>Auto, aiming at balanced accuracy, beside plain neighbours, on the paper's sets and on larger ones.</summary>
internal static class AutoStudy
{
    private const int Repeats = 10;
    private const int RepeatsOnLongSets = 3;
    private const int FewestRowsOfLongSet = 1000;

    public static void Paper()
    {
        var sets = DataSet.Folder("paper");
        double[] auto = Contender.Auto("Auto", TuningObjective.BalancedAccuracy).BalancedAccuracies(sets, Repeats);
        Contender[] others =
        [
            Contender.Knn("Manhattan, k = 5", new() { Distance = DistanceKind.Manhattan }),
            Contender.Knn("ChoquetKnn", new()),
            Contender.Knn(
                "Manhattan, tuned votes",
                new()
                {
                    Distance = DistanceKind.Manhattan,
                    Scaling = FeatureScaling.RankBlend,
                    Votes = VoteWeighting.Tuned,
                    Objective = TuningObjective.BalancedAccuracy,
                }
            ),
            TunedVotes(),
        ];

        Markdown.Header("trainer", "balanced accuracy", "Auto against it");
        Markdown.Row("Auto", $"{auto.Average():F4}", "");
        foreach (var other in others)
        {
            double[] scores = other.BalancedAccuracies(sets, Repeats);
            Markdown.Row(other.Name, $"{scores.Average():F4}", Contender.Versus(auto, scores));
        }
    }

    /// <summary>The squared gaps do nothing on the real tables, so they are tried on smooth numeric sets too.</summary>
    public static void Squares()
    {
        Contender[] contenders =
        [
            Contender.Auto("Auto", TuningObjective.LogLoss),
            Contender.Auto("without squared gaps", TuningObjective.LogLoss, AutoParts.Squares),
        ];
        Markdown.Header(["log-loss", .. contenders.Select(contender => contender.Name)]);
        foreach (var data in DataSet.Folder("large").Where(data => data.Rows.Length < FewestRowsOfLongSet))
        {
            Markdown.Row([
                data.Name,
                .. contenders.Select(contender => $"{contender.CrossValidate(data, RepeatsOnLongSets).LogLoss:F3}"),
            ]);
        }

        var sets = DataSet.Folder("paper");
        Markdown.Row([
            "the paper's sets",
            .. contenders.Select(contender => $"{sets.Average(data => contender.CrossValidate(data, 1).LogLoss):F3}"),
        ]);
    }

    public static void Large()
    {
        Contender[] contenders = [TunedVotes(), Contender.Auto("Auto", TuningObjective.BalancedAccuracy)];
        Markdown.Header(["set", "rows × features", .. contenders.Select(contender => contender.Name)]);
        foreach (var data in DataSet.Folder("large"))
        {
            // On a few hundred rows, three repeats leave as much noise as the differences at stake.
            int repeats = data.Rows.Length < FewestRowsOfLongSet ? Repeats : RepeatsOnLongSets;
            Markdown.Row([
                data.Name,
                $"{data.Rows.Length:N0} × {data.Rows[0].Length}",
                .. contenders.Select(contender => $"{contender.CrossValidate(data, repeats).BalancedAccuracy:F3}"),
            ]);
        }
    }

    private static Contender TunedVotes() => Contender.Knn("learned measure, tuned votes", Contender.TunedVotesOptions());
}

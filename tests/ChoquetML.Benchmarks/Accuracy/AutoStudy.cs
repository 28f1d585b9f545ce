using System.Diagnostics;

namespace ChoquetML.Benchmarks;

/// <summary>Where the self-tuning trainer's gain comes from, whether it holds on larger sets, and what it costs.</summary>
internal static class AutoStudy
{
    private const int Repeats = 10;

    public static void Ablation()
    {
        var sets = DataSet.Folder("paper");
        double[] baseline = TunedManhattan().BalancedAccuracies(sets, Repeats);
        (DistanceKind Distance, MeasureKind Measure, FeatureScaling Scaling)[] rows =
        [
            (DistanceKind.Manhattan, default, FeatureScaling.Range),
            (DistanceKind.Choquet, MeasureKind.Gamma, FeatureScaling.Range),
            (DistanceKind.Manhattan, default, FeatureScaling.Standard),
            (DistanceKind.Choquet, MeasureKind.Blend, FeatureScaling.Standard),
            (DistanceKind.Manhattan, default, FeatureScaling.RankBlend),
            (DistanceKind.MutualInformation, default, FeatureScaling.RankBlend),
            (DistanceKind.Choquet, MeasureKind.BalancedGamma, FeatureScaling.RankBlend),
            (DistanceKind.Choquet, MeasureKind.Margin, FeatureScaling.RankBlend),
            (DistanceKind.Choquet, MeasureKind.Learned, FeatureScaling.RankBlend),
            (DistanceKind.Choquet, MeasureKind.Blend, FeatureScaling.RankBlend),
        ];
        Markdown.Header("distance", "scaling", "5 equal votes", "tuned votes", "tuned, against tuned Manhattan (RankBlend)");
        foreach (var (distance, measure, scaling) in rows)
        {
            double[] With(VoteWeighting votes) =>
                Contender
                    .Knn(
                        "",
                        new()
                        {
                            Distance = distance,
                            Measure = measure,
                            Scaling = scaling,
                            Votes = votes,
                        }
                    )
                    .BalancedAccuracies(sets, Repeats);
            double[] tuned = With(VoteWeighting.Tuned);
            Markdown.Row(
                distance == DistanceKind.Choquet ? $"Choquet, {measure}" : $"{distance}",
                $"{scaling}",
                $"{With(VoteWeighting.Equal).Average():F3}",
                $"{tuned.Average():F4}",
                Contender.Versus(tuned, baseline)
            );
        }
    }

    public static void Large()
    {
        Contender[] contenders = [TunedManhattan(), Contender.Auto("Auto")];
        Markdown.Header("set", "rows × features", "tuned Manhattan", "Auto", "difference");
        foreach (var data in DataSet.Folder("large"))
        {
            // On a few hundred rows, three repeats leave as much noise as the differences at stake.
            int repeats = data.Rows.Length < 1000 ? Repeats : 3;
            double[] scores = [.. contenders.Select(contender => contender.CrossValidate(data, repeats).BalancedAccuracy)];
            Markdown.Row(
                data.Name,
                $"{data.Rows.Length:N0} × {data.Rows[0].Length}",
                $"{scores[0]:F3}",
                $"{scores[1]:F3}",
                $"{scores[1] - scores[0]:+0.000;−0.000}"
            );
        }
    }

    public static void OnePass()
    {
        var clock = Stopwatch.StartNew();
        double mean = Contender.Auto("Auto").BalancedAccuracies(DataSet.Folder("paper"), repeats: 1).Average();
        Console.WriteLine(
            $"One 5-fold pass: {clock.Elapsed.TotalSeconds:F1} s on {Environment.ProcessorCount} cores, mean balanced accuracy {mean:F3}."
        );
    }

    private static Contender TunedManhattan() =>
        Contender.Knn(
            "Manhattan",
            new()
            {
                Distance = DistanceKind.Manhattan,
                Scaling = FeatureScaling.RankBlend,
                Votes = VoteWeighting.Tuned,
            }
        );
}

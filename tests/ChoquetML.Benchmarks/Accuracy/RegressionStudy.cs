namespace ChoquetML.Benchmarks;

/// <summary>R² of the regression trainers beside Manhattan KNN.</summary>
internal static class RegressionStudy
{
    private const int Repeats = 10;

    public static void Run()
    {
        (string Name, ChoquetKnnTrainer.Options Options)[] contenders =
        [
            ("Manhattan, k = 5", new() { Distance = DistanceKind.Manhattan }),
            ("ChoquetKnn", new()),
            (
                "tuned Manhattan",
                new()
                {
                    Distance = DistanceKind.Manhattan,
                    Scaling = FeatureScaling.RankBlend,
                    Votes = VoteWeighting.Tuned,
                }
            ),
            (
                "tuned Learned",
                new()
                {
                    Measure = MeasureKind.Learned,
                    Scaling = FeatureScaling.RankBlend,
                    Votes = VoteWeighting.Tuned,
                }
            ),
            (
                "Auto",
                new()
                {
                    Measure = MeasureKind.Blend,
                    Scaling = FeatureScaling.RankBlend,
                    Votes = VoteWeighting.Tuned,
                }
            ),
        ];
        Markdown.Header(["set", .. contenders.Select(contender => contender.Name)]);
        foreach (
            var data in DataSet
                .Folder("regression")
                .Append(DataSet.Read(ReferenceData.Example("diabetes.csv"), isRegression: true))
        )
        {
            Markdown.Row([data.Name, .. contenders.Select(contender => $"{RSquared(data, contender.Options):F3}")]);
        }
    }

    private static double RSquared(DataSet data, ChoquetKnnTrainer.Options options)
    {
        options.LabelColumnName = "Target";
        return Enumerable
            .Range(0, 5 * Repeats)
            .Average(run =>
            {
                var (ml, (train, test)) = (new MLContext(), data.Fold(run));
                return ml
                    .Regression.Evaluate(
                        ml.Regression.Trainers.ChoquetKnn(options).Fit(data.View(ml, train)).Transform(data.View(ml, test)),
                        "Target"
                    )
                    .RSquared;
            });
    }
}

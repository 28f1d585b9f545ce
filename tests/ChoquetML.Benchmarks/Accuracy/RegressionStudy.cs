using ChoquetML.Benchmarks.Tables;

namespace ChoquetML.Benchmarks;

/// <summary>R² of the regression trainers beside Manhattan KNN, on small sets.</summary>
internal static class RegressionStudy
{
    private const int Runs = 50;

    public static void Run()
    {
        (string Name, Func<DataSet, int[], ITransformer> Fit)[] contenders =
        [
            ("Manhattan, k = 5", (data, train) => Learners.FitKnn(data, train, new() { Distance = DistanceKind.Manhattan })),
            ("ChoquetKnn", (data, train) => Learners.FitKnn(data, train, new())),
            ("learned measure, tuned votes", (data, train) => Learners.FitKnn(data, train, Contender.TunedVotesOptions())),
            ("Auto", (data, train) => Learners.FitAuto(data, train)),
        ];
        Markdown.Header(["set", .. contenders.Select(contender => contender.Name)]);
        foreach (
            var data in DataSet
                .Folder("regression")
                .Append(DataSet.Read(ReferenceData.Example("diabetes.csv"), isRegression: true))
        )
        {
            Markdown.Row([data.Name, .. contenders.Select(contender => $"{RSquared(data, contender.Fit):F3}")]);
        }
    }

    private static double RSquared(DataSet data, Func<DataSet, int[], ITransformer> fit) =>
        Enumerable
            .Range(0, Runs)
            .AsParallel()
            .Average(run =>
            {
                var ml = new MLContext();
                var (train, test) = data.Fold(run);
                return ml.Regression.Evaluate(fit(data, train).Transform(data.View(ml, test)), "Target").RSquared;
            });
}

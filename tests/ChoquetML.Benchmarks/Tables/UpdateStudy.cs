using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>Adding rows to a model against fitting them all, on the first fold of each real table.</summary>
internal static class UpdateStudy
{
    private const int RowsForEachAdded = 10;

    public static void Run()
    {
        var tables = RealTables.All();
        (string Name, Func<DataSet, int[], ChoquetKnnTransformer> Fit)[] trainers =
        [
            ("ChoquetKnn", (data, train) => Learners.FitKnn(data, train, new())),
            ("Auto", (data, train) => Learners.FitAuto(data, train)),
        ];
        Markdown.Header(
            "over a fit of all rows",
            "time to add a tenth",
            "time to add one row",
            "loss before adding",
            "loss after adding"
        );
        foreach (var (name, fit) in trainers)
        {
            double[][] ratios = TableStudy.OnEach(tables, data => RatiosOf(data, fit));
            Markdown.Row([
                name,
                .. ratios[0].Select((_, figure) => $"{ratios.Select(table => table[figure]).GeometricMean():F3}"),
            ]);
        }
    }

    private static double[] RatiosOf(DataSet data, Func<DataSet, int[], ChoquetKnnTransformer> fit)
    {
        var ml = new MLContext();
        var (train, test) = data.Fold(0);
        var isAdded = train.Index().ToLookup(row => row.Index % RowsForEachAdded == 0, row => row.Item);
        var smaller = fit(data, [.. isAdded[false]]);
        var (whole, fitSeconds) = Timing.Of(() => fit(data, train));
        var (updated, seconds) = Timing.Of(() => smaller.WithRows(data.View(ml, isAdded[true])));
        double secondsForOne = Timing.Of(() => smaller.WithRows(data.View(ml, isAdded[true].Take(1)))).Seconds;
        double LossOf(ITransformer model) => Losses.Of(data, test, Learners.PredictorOf(model, data)(test));
        double loss = LossOf(whole);
        return
        [
            seconds / fitSeconds,
            secondsForOne / fitSeconds,
            Losses.Ratio(LossOf(smaller), loss),
            Losses.Ratio(LossOf(updated), loss),
        ];
    }
}

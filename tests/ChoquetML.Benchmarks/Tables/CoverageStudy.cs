using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>Intervals, class sets and novelty on real tables, beside split conformal prediction around a tuned LightGbm.</summary>
internal static class CoverageStudy
{
    private const double Asked = 0.9;
    private const float Strange = 0.95f;

    // The rival calibrates on one training row in this many.
    private const int RowsForEachSetAside = 5;

    public static void Run()
    {
        var tables = RealTables.All();
        (string Name, Func<DataSet, int[], int[], Outcome[]> Answer)[] methods =
        [
            ("Auto", (data, train, test) => Ours(Learners.FitAuto(data, train), data, test)),
            ("ChoquetKnn", (data, train, test) => Ours(Learners.FitKnn(data, train, new()), data, test)),
            ("split conformal, tuned LightGbm", SplitConformal),
        ];
        var results = Array.ConvertAll(methods, method =>
            TableStudy.OnEach(tables, data =>
                Outcome.Mean([.. RealTables.FoldsOf(data).SelectMany(fold => method.Answer(data, fold.Train, fold.Test))])
            )
        );

        Markdown.Header(["table", .. methods.Select(method => $"{method.Name}: coverage, size")]);
        foreach (var (place, data) in tables.Index())
        {
            Markdown.Row([data.Name, .. results.Select(result => $"{result[place].Held:P1}, {result[place].Size:G3}")]);
        }

        foreach (var task in tables.Index().GroupBy(table => table.Item.IsRegression, table => table.Index))
        {
            Markdown.Header(
                task.Key ? "intervals" : "class sets",
                "mean coverage",
                "lowest",
                "highest",
                "size over the rival's",
                "novelty above 0.95"
            );
            foreach (var (method, result) in methods.Zip(results))
            {
                double[] held = [.. task.Select(table => result[table].Held)];
                double size = task.Select(table => result[table].Size / results[^1][table].Size).GeometricMean();
                Markdown.Row(
                    method.Name,
                    $"{held.Average():P1}",
                    $"{held.Min():P1}",
                    $"{held.Max():P1}",
                    $"{size:F3}",
                    $"{task.Average(table => result[table].IsStrange):P1}"
                );
            }
        }
    }

    private static Outcome[] Ours(ChoquetKnnTransformer model, DataSet data, int[] test)
    {
        var ml = new MLContext();
        var scored = ml.Data.Cache(
            model.WithCoverage(Asked).WithOutputNovelty().Transform(data.View(ml, test)),
            ["Novelty", .. data.IsRegression ? ["Lower", "Upper"] : new[] { "PredictionSet" }]
        );
        var answers = data.IsRegression
            ? test.Zip(scored.GetColumn<float>("Lower"), scored.GetColumn<float>("Upper"))
                .Select(row => OfInterval(data.Labels[row.First], row.Second, row.Third))
            : test.Zip(scored.GetColumn<string[]>("PredictionSet"), (row, set) =>
                new Outcome(set.Contains($"{data.Labels[row]}") ? 1 : 0, set.Length)
            );
        return
        [
            .. answers.Zip(scored.GetColumn<float>("Novelty"), (answer, novelty) =>
                answer with
                {
                    IsStrange = novelty > Strange ? 1 : 0,
                }
            ),
        ];
    }

    /// <summary>Its sets hold the top class too, so that their sizes compare.</summary>
    private static Outcome[] SplitConformal(DataSet data, int[] train, int[] test)
    {
        int[] foldOf = StratifiedFolds.Assign(
            Array.ConvertAll(train, row => data.IsRegression ? 0 : data.Labels[row]),
            RowsForEachSetAside,
            seed: 2
        );
        int[] aside = [.. train.Where((_, place) => foldOf[place] == 0)];
        var predict = Learners.TunedLightGbm(data, [.. train.Except(aside)]);
        double Oddness(float label, float[] answer) =>
            data.IsRegression ? Math.Abs(label - answer[0])
            : answer[(int)label] == answer.Max() ? double.NegativeInfinity
            : -answer[(int)label];
        double most = aside
            .Zip(predict(aside), (row, answer) => Oddness(data.Labels[row], answer))
            .Order()
            .ElementAt((int)Math.Ceiling((aside.Length + 1) * Asked) - 1);
        return
        [
            .. test.Zip(predict(test), (row, answer) =>
                data.IsRegression
                    ? OfInterval(data.Labels[row], answer[0] - most, answer[0] + most)
                    : new Outcome(
                        Oddness(data.Labels[row], answer) <= most ? 1 : 0,
                        Enumerable.Range(0, answer.Length).Count(label => Oddness(label, answer) <= most)
                    )
            ),
        ];
    }

    private static Outcome OfInterval(double label, double lower, double upper) =>
        new(label >= lower && label <= upper ? 1 : 0, upper - lower);

    private readonly record struct Outcome(double Held, double Size, double IsStrange = double.NaN)
    {
        public static Outcome Mean(Outcome[] rows) =>
            new(rows.Average(row => row.Held), rows.Average(row => row.Size), rows.Average(row => row.IsStrange));
    }
}

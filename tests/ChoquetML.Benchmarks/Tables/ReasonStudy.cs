using MathNet.Numerics.Distributions;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>The column of contributions: its speed in CPU time on one thread, and how far it agrees with the careful pushes.</summary>
internal static class ReasonStudy
{
    private const int TrainingRows = 3000;
    private const int ComparedRows = 200;
    private const int GeneratedFeatures = 10;

    private static readonly string[] Names = ["generated", "california", "wine-quality-white", "hpc-jobs", "adult"];

    public static void Run(string[] names)
    {
        names = names.Length > 0 ? names : Names;
        Markdown.Header("table", "features", "trainer", "seconds to start", "rows a second", "same largest push", "difference");
        foreach (var data in RealTables.All().Prepend(Generated()).Where(table => names.Contains(table.Name)))
        {
            int[] order = [.. Enumerable.Range(0, data.Rows.Length)];
            new Random(0).Shuffle(order);
            var (train, test) = (order[..TrainingRows], order[^ComparedRows..]);
            Measure(data, test, "ChoquetKnn", Learners.FitKnn(data, train, new()));
            Measure(data, test, "Auto", Learners.FitAuto(data, train));
        }
    }

    private static void Measure(DataSet data, int[] test, string trainer, ChoquetKnnTransformer model)
    {
        var asked = model.WithOutputFeatureContributions();
        (float[][] Pushes, double Seconds) Read()
        {
            var before = Environment.CpuUsage.TotalTime;
            float[][] pushes = [.. asked.Transform(data.View(new MLContext(), test)).GetColumn<float[]>("FeatureContributions")];
            return (pushes, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }

        double[] Careful(int row) =>
            [
                .. model
                    .Model.ExplainPrediction(data.Rows[row])
                    .Pushes.OrderBy(push => push.Feature.FirstSlot)
                    .Select(push => push.Amount),
            ];
        static int Largest(IEnumerable<double> pushes) => pushes.Index().MaxBy(push => Math.Abs(push.Item)).Index;

        double first = Read().Seconds;
        var (quick, seconds) = Read();
        var rows = test.Zip(quick, (row, pushes) =>
                (Careful: Careful(row), Quick: Array.ConvertAll(pushes, push => (double)push))
            )
            .ToList();
        double difference = rows.Sum(row => row.Careful.Zip(row.Quick, (x, y) => Math.Abs(x - y)).Sum());
        Markdown.Row(
            data.Name,
            $"{model.Model.Features.Count}",
            trainer,
            $"{first - seconds:F1}",
            $"{test.Length / seconds:F0}",
            $"{100.0 * rows.Count(row => Largest(row.Careful) == Largest(row.Quick)) / rows.Count:F0}%",
            $"{100 * difference / rows.Sum(row => row.Careful.Sum(Math.Abs)):F0}%"
        );
    }

    /// <summary>A hard case: the features are independent and seven matter about alike, so the two largest pushes are often close.</summary>
    private static DataSet Generated()
    {
        var normal = new Normal(0, 1, new Random(1));
        float[][] rows =
        [
            .. Enumerable
                .Range(0, TrainingRows + ComparedRows)
                .Select(_ => normal.Samples().Take(GeneratedFeatures).Select(value => (float)value).ToArray()),
        ];
        double Signal(float[] x) =>
            x[0] + (0.8 * x[1] * x[2]) + Math.Sin(2 * x[3]) + (0.7 * (Math.Abs(x[4]) - 0.8)) + (0.6 * x[5]) + (0.4 * x[6]);
        return new DataSet(
            "generated",
            rows,
            Array.ConvertAll(rows, x => Signal(x) + (normal.Sample() / 2) > 0 ? 1f : 0),
            IsRegression: false
        );
    }
}

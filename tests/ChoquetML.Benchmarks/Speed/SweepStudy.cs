namespace ChoquetML.Benchmarks;

/// <summary>
/// Looks for cliffs: generated tables that take much longer than one with at least as many rows, features, classes and values
/// other than 0. Times are processor time with one thread, so that other work on the machine counts for little.
/// </summary>
internal static class SweepStudy
{
    private const int WorstShown = 5;
    private const int QueriesAtOnce = 20;
    private const int MostQueries = 2000;
    private const double QuerySeconds = 0.15;

    // Shorter times are mostly noise, and count as these.
    private const double LeastFitSeconds = 0.1;
    private const double LeastQuerySeconds = 20e-6;

    private static readonly Shape[] Shapes =
    [
        .. new[] { 100, 400, 1600, 6400 }.Select(rows => new Shape(rows, 10)),
        .. new[] { 50, 100, 400, 800, 1600, 3200 }.Select(rows => new Shape(rows, 48)),
        .. new[] { 4, 16, 20, 24, 128, 512 }.Select(features => new Shape(400, features)),
        .. new[] { 30, 100 }.Select(rows => new Shape(rows, 512)),
        .. new[] { 10, 100 }.Select(classes => new Shape(400, 10, classes)),
        .. new[] { 10, 100 }.Select(classes => new Shape(400, 48, classes)),
        .. new[] { 2, 10, 100 }.Select(classes => new Shape(250, 128, classes)),
        new(1000, 128, 400),
        .. new[] { 10, 48, 512 }.Select(features => new Shape(400, features, Filled: 0.2)),
        new(400, 512, Filled: 0.02),
        new(1600, 48, Filled: 0.2),
    ];

    /// <param name="trainers">The trainers to sweep; both if none is named.</param>
    public static void Run(string[] trainers)
    {
        foreach (string trainer in trainers is [] ? ["ChoquetKnn", "Auto"] : trainers)
        {
            // Some tables first, so that compiling the code is not timed.
            Array.ForEach([new Shape(200, 10), new(200, 48, 3)], shape => Measure(trainer, shape));
            Markdown.Header(trainer, "fit, s", "query, ms");
            var times = new Dictionary<Shape, (double Fit, double Query)>();
            foreach (var shape in Shapes)
            {
                times[shape] = Measure(trainer, shape);
                Markdown.Row($"{shape}", $"{times[shape].Fit:F2}", $"{times[shape].Query * 1e3:F3}");
            }

            ShowCliffs($"{trainer}, fit", shape => Math.Max(LeastFitSeconds, times[shape].Fit));
            ShowCliffs($"{trainer}, query", shape => Math.Max(LeastQuerySeconds, times[shape].Query));
        }
    }

    private static void ShowCliffs(string title, Func<Shape, double> secondsOf)
    {
        var cliffs =
            from smaller in Shapes
            let larger = Shapes.Where(smaller.IsWithin).MinBy(secondsOf)!
            let ratio = secondsOf(smaller) / secondsOf(larger)
            where ratio > 1
            orderby ratio descending
            select new[] { $"{smaller}", $"{larger}", $"{ratio:F1}" };
        Markdown.Header($"{title}: smaller table", "larger table", "times as long");
        cliffs.Take(WorstShown).ToList().ForEach(Markdown.Row);
    }

    private static (double Fit, double Query) Measure(string trainer, Shape shape)
    {
        var (ml, data) = (new MLContext(), Generate(shape));
        var training = data.View(ml, Enumerable.Range(0, shape.Rows));
        ITransformer model = null!;
        double fit = ProcessorSeconds(() => model = Workload.OnOneThread(ml, trainer).Fit(training));
        double SecondsFor(int queries)
        {
            var view = data.View(ml, Enumerable.Range(shape.Rows, queries));
            return ProcessorSeconds(() => DataSet.ScoreAll(model, view));
        }

        // The first queries build what the model leaves until it is needed. The next ones tell how many there is time for.
        SecondsFor(QueriesAtOnce);
        int count = (int)Math.Clamp(QueriesAtOnce * QuerySeconds / SecondsFor(QueriesAtOnce), QueriesAtOnce, MostQueries);
        return (fit, Math.Min(SecondsFor(count), SecondsFor(count)) / count);
    }

    private static double ProcessorSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>Training rows and then queries, scattered around a centre for each class, so widely that classes overlap.</summary>
    private static DataSet Generate(Shape shape)
    {
        var random = new Random(0);
        float Bell() => random.NextSingle() + random.NextSingle() + random.NextSingle();
        float spread = MathF.Sqrt(shape.Features) / 2;
        float[][] centres =
        [
            .. Enumerable.Range(0, shape.Classes).Select(_ => Enumerable.Range(0, shape.Features).Select(_ => Bell()).ToArray()),
        ];
        float[] labels = [.. Enumerable.Range(0, shape.Rows + MostQueries).Select(row => (float)(row % shape.Classes))];
        float[] RowOf(float label) =>
            Array.ConvertAll(centres[(int)label], centre => random.NextDouble() < shape.Filled ? centre + (spread * Bell()) : 0);
        return new DataSet($"{shape}", Array.ConvertAll(labels, RowOf), labels, IsRegression: false);
    }

    /// <summary>The size of a table. <c>Filled</c> is the share of its values that are not 0.</summary>
    private sealed record Shape(int Rows, int Features, int Classes = 2, double Filled = 1)
    {
        public bool IsWithin(Shape other) =>
            Rows <= other.Rows && Features <= other.Features && Classes <= other.Classes && Filled <= other.Filled;

        public override string ToString() =>
            $"{Rows:N0} × {Features}, {Classes} classes{(Filled < 1 ? $", {1 - Filled:0%} zeros" : "")}";
    }
}

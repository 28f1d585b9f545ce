using System.Globalization;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>
/// Whether Auto fools itself on short tables. With shuffled labels it must do no worse than the baseline, which ignores the
/// features. With real ones it must do better, and keep its promise of coverage.
/// </summary>
/// <remarks>
/// Training rows are drawn at random, at most two thirds of a table, and other rows are tested. The draw is repeated until there
/// are 2,000 test rows. A loss is the root mean squared error, or the log-loss.
/// </remarks>
internal static class NullStudy
{
    private const int TestRows = 2000;
    private const double MostTrainingShare = 2.0 / 3;
    private const double Asked = 0.9;
    private const double LeastProbability = 1e-4;

    private static readonly int[] Sizes = [300, 1500];

    /// <param name="names">The tables to run; all of them if there are none.</param>
    public static void Run(string[] names)
    {
        string[] paths =
        [
            .. RawTable
                .PathsIn("tables", "arena", "wordy")
                .Where(path => names.Length == 0 || names.Contains(Path.GetFileNameWithoutExtension(path))),
        ];
        var tables = TableStudy.OnEach(paths, path =>
        {
            var table = RawTable.Read(path);
            var results = Array.ConvertAll(Sizes, size =>
                (Shuffled: Measure(table.WithShuffledLabels(size), size), Real: Measure(table, size))
            );
            return (table.Name, Results: results);
        });

        Markdown.Header(["table", .. Sizes.Select(size => $"{size:N0} rows: shuffled, real, coverage")]);
        foreach (var (name, results) in tables)
        {
            Markdown.Row([
                name,
                .. results.Select(own =>
                    $"{own.Shuffled.Ratio:F3}, {own.Real.Ratio:F3} ± {own.Real.Error:F3}, {own.Real.Held:P1}"
                ),
            ]);
        }

        Markdown.Header("rows", "shuffled: mean, worst", "real: mean, worst", "coverage: mean, lowest");
        foreach (var (place, size) in Sizes.Index())
        {
            double[] shuffled = [.. tables.Select(table => table.Results[place].Shuffled.Ratio)];
            var real = tables.Select(table => table.Results[place].Real).ToArray();
            Markdown.Row(
                $"{size:N0}",
                $"{shuffled.GeometricMean():F3}, {shuffled.Max():F3}",
                $"{real.Select(own => own.Ratio).GeometricMean():F3}, {real.Max(own => own.Ratio):F3}",
                $"{real.Average(own => own.Held):P1}, {real.Min(own => own.Held):P1}"
            );
        }
    }

    private static Result Measure(RawTable table, int size)
    {
        int count = Math.Min(size, (int)(MostTrainingShare * table.Records.Length));
        var rows = new List<TestedRow>();
        for (int draw = 0; rows.Count < TestRows; draw++)
        {
            int[] order = [.. Enumerable.Range(0, table.Records.Length)];
            new Random(draw).Shuffle(order);
            rows.AddRange(Test(table, order[..count], [.. order.Skip(count).Take(TestRows)]));
        }

        double baseline = rows.Average(row => row.OfBaseline);
        double ratio = rows.Average(row => row.Loss) / baseline;
        double error =
            rows.Select(row => row.Loss - (ratio * row.OfBaseline)).StandardDeviation() / Math.Sqrt(rows.Count) / baseline;
        double held = rows.Average(row => row.IsHeld ? 1.0 : 0);
        return table.IsRegression
            ? new Result(Math.Sqrt(ratio), error / 2 / Math.Sqrt(ratio), held)
            : new Result(ratio, error, held);
    }

    private static IEnumerable<TestedRow> Test(RawTable table, int[] train, int[] test)
    {
        var model = table.FitAuto(train, Asked);
        var scored = model.Transform(table.Load(test));
        return table.IsRegression
            ? OfNumbers(table, train, test, scored)
            : OfClasses(table, train, test, scored, model.GetChoquetKnnModel().ClassNames);
    }

    /// <summary>A row without any value gets no prediction, and the baseline stands in.</summary>
    private static IEnumerable<TestedRow> OfNumbers(RawTable table, int[] train, int[] test, IDataView scored)
    {
        float LabelOf(int row) => float.Parse(table.LabelOf(row), CultureInfo.InvariantCulture);

        double mean = train.Average(row => (double)LabelOf(row));
        var answers = new MLContext().Data.CreateEnumerable<NumberAnswer>(scored, reuseRowObject: false);
        return test.Select(LabelOf)
            .Zip(answers, (label, answer) =>
                new TestedRow(
                    Math.Pow(label - (float.IsNaN(answer.Score) ? mean : answer.Score), 2),
                    Math.Pow(label - mean, 2),
                    label >= answer.Lower && label <= answer.Upper
                )
            );
    }

    private static IEnumerable<TestedRow> OfClasses(
        RawTable table,
        int[] train,
        int[] test,
        IDataView scored,
        IReadOnlyList<string> classes
    )
    {
        static double LossOf(double probability) => -Math.Log(probability > LeastProbability ? probability : LeastProbability);

        var counts = train.CountBy(table.LabelOf).ToDictionary();
        var answers = new MLContext().Data.CreateEnumerable<ClassAnswer>(scored, reuseRowObject: false);
        return test.Select(table.LabelOf)
            .Zip(answers, (label, answer) =>
                new TestedRow(
                    LossOf(classes.Zip(answer.Score).FirstOrDefault(pair => pair.First == label).Second),
                    LossOf(counts.GetValueOrDefault(label) / (double)train.Length),
                    answer.PredictionSet.Contains(label)
                )
            );
    }

    /// <summary>The loss over the baseline's, its standard error, and the share of labels that were covered.</summary>
    private sealed record Result(double Ratio, double Error, double Held);

    private readonly record struct TestedRow(double Loss, double OfBaseline, bool IsHeld);

    private sealed class NumberAnswer
    {
        public float Score { get; set; }

        public float Lower { get; set; }

        public float Upper { get; set; }
    }

    private sealed class ClassAnswer
    {
        public float[] Score { get; set; } = [];

        public string[] PredictionSet { get; set; } = [];
    }
}

using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Benchmarks;

/// <summary>The estimates that choose a method for wide data, beside the times that they stand for.</summary>
internal static class PlanStudy
{
    private const int Queries = 12;
    private const int WordsOfText = 12;
    private const int Vocabulary = 400;

    public static void Run()
    {
        var (sonar, wdbc) = (DataSet.Large("sonar"), DataSet.Large("wdbc"));
        Markdown.Header("data", "exact query: estimate, ms", "measured, ms", "default is exact", "default query, ms");
        foreach (var (data, rows) in new[] { (wdbc, 60), (sonar, 60), (sonar, 166), (wdbc, 455), (Texts(), 100) })
        {
            var ml = new MLContext();
            int[] order = [.. Enumerable.Range(0, data.Rows.Length)];
            new Random(0).Shuffle(order);
            (ChoquetKnnModelParameters Model, double Milliseconds) Measure(Computation computation)
            {
                var options = new ChoquetKnnTrainer.Options { Computation = computation, NumberOfThreads = 1 };
                var model = ml.MulticlassClassification.Trainers.ChoquetKnn(options).Fit(data.View(ml, order[..rows]));
                DataSet.ScoreAll(model, data.View(ml, order[^Queries..]));
                return (
                    model.Model,
                    Timing.Of(() => DataSet.ScoreAll(model, data.View(ml, order[rows..][..Queries]))).Seconds * 1e3 / Queries
                );
            }

            var (exact, byDefault) = (Measure(Computation.Exact), Measure(Computation.Automatic));
            double estimate = DependencyPlan.ExactQueryCost(
                ((KnnModel)exact.Model.Contents.Fitted).OnDemand!.Dependency,
                exact.Model.NumberOfNeighbors
            );
            Markdown.Row(
                $"{data.Name}, {rows} × {data.Rows[0].Length:N0}",
                $"{estimate / 1e6:F1}",
                $"{exact.Milliseconds:F1}",
                byDefault.Model.IsExact ? "yes" : "no",
                $"{byDefault.Milliseconds:F2}"
            );
        }
    }

    /// <summary>Short texts of made-up words, of which each of two classes prefers its own, through <c>FeaturizeText</c>.</summary>
    private static DataSet Texts()
    {
        var (ml, random) = (new MLContext(), new Random(0));
        string[] words =
        [
            .. Enumerable
                .Range(0, Vocabulary)
                .Select(_ => new string(random.GetItems<char>("aeioubcdfglmnprst", random.Next(3, 9)))),
        ];
        float[] labels = [.. Enumerable.Range(0, 100 + (2 * Queries)).Select(row => (float)(row % 2))];
        string TextOf(float label) =>
            string.Join(
                ' ',
                Enumerable
                    .Range(0, WordsOfText)
                    .Select(_ => words[random.Next(Vocabulary * 3 / 4) + ((int)label * Vocabulary / 4)])
            );
        var texts = ml.Data.LoadFromEnumerable([.. labels.Select(label => new Note(TextOf(label)))]);
        var features = ml.Transforms.Text.FeaturizeText("Features", nameof(Note.Text)).Fit(texts).Transform(texts);
        return new DataSet("texts", [.. features.GetColumn<float[]>("Features")], labels, IsRegression: false);
    }

    private sealed record Note(string Text);
}

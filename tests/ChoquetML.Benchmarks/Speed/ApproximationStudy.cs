using System.Diagnostics;
using ChoquetML.Benchmarks.Tables;

namespace ChoquetML.Benchmarks;

/// <summary>
/// What each approximation costs in neighbours found and in accuracy, against the exact model on the same folds.
/// </summary>
internal static class ApproximationStudy
{
    public static void Run()
    {
        var spambase = DataSet.Large("spambase");
        Markdown.Header(
            "set",
            "approximation",
            "queries",
            "exact 5 nearest found",
            "same prediction",
            "balanced accuracy: exact",
            "approximate"
        );
        foreach (string name in new[] { "wdbc", "ionosphere", "sonar" })
        {
            Compare(DataSet.Large(name), Computation.Automatic, folds: 5, queries: int.MaxValue);
        }

        var tables = RealTables.All().ToDictionary(table => table.Name);
        Compare(SomeRows(tables["satimage"], 1000), Computation.Automatic, folds: 1, queries: int.MaxValue);
        Compare(SomeRows(spambase, 1000), Computation.Automatic, folds: 1, queries: 100);
        Compare(tables["soybean"], Computation.Automatic, folds: 2, queries: int.MaxValue);
        Compare(tables["ozone"], Computation.Automatic, folds: 1, queries: 100);

        Compare(DataSet.Large("magic"), Computation.Approximate, folds: 5, queries: int.MaxValue);
        Compare(DataSet.Large("letter"), Computation.Approximate, folds: 1, queries: int.MaxValue);
        Compare(spambase, Computation.Automatic, folds: 1, queries: 50);
        Compare(Products(DataSet.Large("wdbc")), Computation.Automatic, folds: 2, queries: int.MaxValue);

        var clock = Stopwatch.StartNew();
        double accuracy = Contender.Knn("", new()).CrossValidate(spambase, repeats: 1).BalancedAccuracy;
        Console.WriteLine($"\nspambase, default 5-fold: {clock.Elapsed.TotalSeconds:F0} s, balanced accuracy {accuracy:F3}");
    }

    private static DataSet SomeRows(DataSet data, int count)
    {
        int[] rows = [.. Enumerable.Range(0, data.Rows.Length)];
        new Random(0).Shuffle(rows);
        return data with
        {
            Name = $"{data.Name}, {count:N0} rows",
            Rows = [.. rows[..count].Select(row => data.Rows[row])],
            Labels = [.. rows[..count].Select(row => data.Labels[row])],
        };
    }

    /// <summary>Adds the product of every pair of features, for real data too wide for a shortlist.</summary>
    private static DataSet Products(DataSet data) =>
        data with
        {
            Name = $"{data.Name} with all products",
            Rows = [.. data.Rows.Select(row => (float[])[.. row, .. row.SelectMany((x, i) => row[i..].Select(y => x * y))])],
        };

    private static void Compare(DataSet data, Computation computation, int folds, int queries)
    {
        var ml = new MLContext();
        var outcomes = new List<(float Label, int Found, bool Same, bool ExactIsRight, bool ApproximateIsRight)>();
        string kind = "";
        for (int fold = 0; fold < folds; fold++)
        {
            var (train, test) = data.Fold(fold);
            int[] asked = [.. test.Where((_, i) => i % ((test.Length / queries) + 1) == 0)];
            (uint Key, int[] Rows)[] Predict(Computation mode)
            {
                var model = ml
                    .MulticlassClassification.Trainers.ChoquetKnn(
                        new ChoquetKnnTrainer.Options
                        {
                            Computation = mode,
                            CategoricalFeatures = data.Categorical,
                            Ties = TieRule.First,
                            OutputNeighbors = true,
                        }
                    )
                    .Fit(data.View(ml, train));
                kind = KindOf(string.Concat(model.Model.Approximations));
                return
                [
                    .. ml
                        .Data.CreateEnumerable<Prediction>(model.Transform(data.View(ml, asked)), reuseRowObject: false)
                        .Select(row => (row.PredictedLabel, row.NeighborRows)),
                ];
            }

            outcomes.AddRange(
                Predict(Computation.Exact)
                    .Zip(Predict(computation), asked.Select(row => data.Labels[row]))
                    .Select(query =>
                        (
                            query.Third,
                            query.First.Rows.Intersect(query.Second.Rows).Count(),
                            query.First.Key == query.Second.Key,
                            query.First.Key == query.Third + 1,
                            query.Second.Key == query.Third + 1
                        )
                    )
            );
        }

        var byClass = outcomes.GroupBy(outcome => outcome.Label);
        Markdown.Row(
            data.Name,
            kind,
            $"{outcomes.Count:N0}",
            $"{outcomes.Average(outcome => outcome.Found) / 5:0.0%}",
            $"{outcomes.Average(outcome => outcome.Same ? 1.0 : 0):0.0%}",
            $"{byClass.Average(group => group.Average(outcome => outcome.ExactIsRight ? 1.0 : 0)):F3}",
            $"{byClass.Average(group => group.Average(outcome => outcome.ApproximateIsRight ? 1.0 : 0)):F3}"
        );
    }

    private static string KindOf(string notes) =>
        string.Join(
            ", ",
            new[]
            {
                ("is estimated from", "sampled rows"),
                ("features, neighbours are sought", "shortlist"),
                ("stands in", "compact measure"),
            }
                .Where(kind => notes.Contains(kind.Item1, StringComparison.Ordinal))
                .Select(kind => kind.Item2)
        );

    private sealed class Prediction
    {
        public uint PredictedLabel { get; set; }

        public int[] NeighborRows { get; set; } = [];
    }
}

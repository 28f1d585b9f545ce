using ChoquetML.Core.Common.Folds;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>Intervals, class sets and novelty on real tables, beside split conformal prediction around a tuned LightGbm.</summary>
/// <remarks>
/// The noisiest and the quietest fifth of a fold's test rows are picked by LightGbm from the training rows alone. So every method
/// meets the same rows, and none picks its own.
/// </remarks>
internal static class CoverageStudy
{
    private const double Asked = 0.9;
    private const float Strange = 0.95f;
    private const int Fifths = 5;

    // A class with fewer test rows shows only chance.
    private const int FewestRowsOfClass = 30;

    // The rival calibrates on one training row in this many.
    private const int RowsForEachSetAside = 5;
    private const string Rival = "split conformal, tuned LightGbm";

    /// <param name="names">The collection, which is <c>tables</c> if none is named, and then any tables to keep.</param>
    public static void Run(string[] names)
    {
        var tables = Array.FindAll(RealTables.In(names.FirstOrDefault("tables")), data =>
            names.Length < 2 || names.Contains(data.Name)
        );
        foreach (var task in tables.Zip(TableStudy.OnEach(tables, Measure)).GroupBy(table => table.First.IsRegression))
        {
            string[] methods = [.. task.First().Second.Keys];
            string[] worst = task.Key ? ["noisiest fifth", "quietest fifth"] : ["least covered class"];
            Markdown.Header(["table", .. methods.Select(method => $"{method}: coverage, {string.Join(", ", worst)}, size")]);
            foreach (var (data, results) in task)
            {
                Markdown.Row([data.Name, .. results.Values.Select(result => result.ToString())]);
            }

            Markdown.Header([
                task.Key ? "intervals" : "class sets",
                "mean coverage",
                "lowest",
                "highest",
                .. worst.Select(rows => $"{rows}: mean, lowest"),
                "size over the rival's",
                "novelty above 0.95",
            ]);
            foreach (string method in methods)
            {
                Summarize(
                    method,
                    [.. task.Select(table => table.Second[method])],
                    [.. task.Select(table => table.Second[Rival])]
                );
            }
        }
    }

    private static void Summarize(string method, Result[] results, Result[] rival)
    {
        double[] held = Array.ConvertAll(results, result => result.Held);
        var parts = results[0].HeldInParts.Select((_, part) => Array.ConvertAll(results, result => result.HeldInParts[part]));
        Markdown.Row([
            method,
            $"{held.Average():P1}",
            $"{held.Min():P1}",
            $"{held.Max():P1}",
            .. parts.Select(part => $"{part.Average():P1}, {part.Min():P1}"),
            $"{results.Zip(rival, (ours, theirs) => ours.Size / theirs.Size).GeometricMean():F3}",
            $"{results.Average(result => result.Strange):P1}",
        ]);
    }

    private static Dictionary<string, Result> Measure(DataSet data)
    {
        var folds = RealTables.FoldsOf(data).ToArray();
        int[] tested = [.. folds.SelectMany(fold => fold.Test)];
        var fifthOf = data.IsRegression
            ? folds.SelectMany(fold => FifthsByNoise(data, fold.Train, fold.Test)).ToDictionary()
            : [];
        Result ResultOf(Outcome[] rows)
        {
            var held = tested
                .Zip(rows)
                .ToLookup(row => data.IsRegression ? fifthOf[row.First] : (int)data.Labels[row.First], row => row.Second.Held);
            double[] parts = data.IsRegression
                ? [held[Fifths - 1].Average(), held[0].Average()]
                : [held.Where(members => members.Count() >= FewestRowsOfClass).Min(members => members.Average())];
            return new Result(
                rows.Average(row => row.Held),
                parts,
                rows.Average(row => row.Size),
                rows.Average(row => row.IsStrange)
            );
        }

        return folds
            .SelectMany(fold => Answers(data, fold.Train, fold.Test))
            .GroupBy(answer => answer.Method, answer => answer.Rows)
            .ToDictionary(method => method.Key, method => ResultOf([.. method.SelectMany(rows => rows)]));
    }

    private static IEnumerable<(string Method, Outcome[] Rows)> Answers(DataSet data, int[] train, int[] test)
    {
        var (ml, table) = (new MLContext(), data.Source!);
        (string Name, ITransformer Model, IDataView Queries, Func<int, string> ClassOf)[] methods =
        [
            ("Auto", table.FitAuto(train, Asked), table.Load(test), table.LabelOf),
            ("ChoquetKnn", Learners.FitKnn(data, train, new()).WithCoverage(Asked), data.View(ml, test), row =>
                $"{data.Labels[row]}"
            ),
        ];
        foreach (var (name, model, queries, classOf) in methods)
        {
            Outcome[] With(Func<ChoquetKnnTransformer, ChoquetKnnTransformer> change) =>
                Ours(model.WithChoquetKnn(knn => change(knn).WithOutputNovelty()).Transform(queries), data, test, classOf);

            yield return (name, With(knn => knn));
            if (!data.IsRegression)
            {
                yield return ($"{name}, smaller sets", With(knn => knn.WithCoverEachClass(false)));
            }
        }

        yield return (Rival, SplitConformal(data, train, test));
    }

    /// <summary>LightGbm learns the root of the errors that it makes on each half of the training rows after fitting the other.</summary>
    private static IEnumerable<(int Row, int Fifth)> FifthsByNoise(DataSet data, int[] train, int[] test)
    {
        float[] errors = new float[data.Labels.Length];
        foreach (int[] half in train.Index().GroupBy(row => row.Index % 2, row => row.Item).Select(rows => rows.ToArray()))
        {
            foreach (var (row, answer) in half.Zip(Learners.DefaultLightGbm(data, [.. train.Except(half)])(half)))
            {
                errors[row] = MathF.Sqrt(Math.Abs(data.Labels[row] - answer[0]));
            }
        }

        return test.Zip(Learners.DefaultLightGbm(data with { Labels = errors }, train)(test))
            .OrderBy(row => row.Second[0])
            .Select((row, rank) => (row.First, rank * Fifths / test.Length));
    }

    private static Outcome[] Ours(IDataView answered, DataSet data, int[] test, Func<int, string> classOf)
    {
        var scored = new MLContext().Data.Cache(
            answered,
            ["Novelty", .. data.IsRegression ? ["Lower", "Upper"] : new[] { "PredictionSet" }]
        );
        var answers = data.IsRegression
            ? test.Zip(scored.GetColumn<float>("Lower"), scored.GetColumn<float>("Upper"))
                .Select(row => OfInterval(data.Labels[row.First], row.Second, row.Third))
            : test.Zip(scored.GetColumn<string[]>("PredictionSet"), (row, set) =>
                new Outcome(set.Contains(classOf(row)) ? 1 : 0, set.Length)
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
        int[] foldOf = FoldAssignment.Assign(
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

    private readonly record struct Outcome(double Held, double Size, double IsStrange = double.NaN);

    /// <summary>One method's means on one table. The parts are the two fifths, or the least covered class.</summary>
    private sealed record Result(double Held, double[] HeldInParts, double Size, double Strange)
    {
        public override string ToString() =>
            $"{string.Join(", ", HeldInParts.Prepend(Held).Select(held => $"{held:P1}"))}, {Size:G3}";
    }
}

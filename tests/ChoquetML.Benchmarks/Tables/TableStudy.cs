using System.Diagnostics;
using ChoquetML.Core.Common.Jobs;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>The self-tuning trainer on real tables: against LightGbm on the same folds, and without each of its parts.</summary>
internal static class TableStudy
{
    // The places of the two peers among the learners.
    private const int Tuned = 1;
    private const int Default = 2;

    public static void AgainstLightGbm()
    {
        var tables = RealTables.All();
        (string Name, Func<DataSet, int[], Predictor> Fit)[] learners =
        [
            ("Auto", Learners.Auto),
            ("LightGbm, tuned", Learners.TunedLightGbm),
            ("LightGbm, default", Learners.DefaultLightGbm),
        ];

        // One fit at a time: ML.NET's LightGbm holds a lock, so side by side it would be timed while it waits.
        var byTable = Array.ConvertAll(tables, data => Array.ConvertAll(learners, learner => CrossValidate(data, learner.Fit)));

        Markdown.Header(["table", "rows", .. learners.Select(learner => $"{learner.Name}: loss, seconds")]);
        foreach (var (data, results) in tables.Zip(byTable))
        {
            Markdown.Row([data.Name, $"{data.Rows.Length:N0}", .. results.Select(own => $"{own.Loss:F3}, {own.Seconds:F2}")]);
        }

        Markdown.Header("over tuned LightGbm", "regression", "classification", "tables won", "time", "time over the default's");
        foreach (var (place, learner) in learners.Index())
        {
            double[] ratios = Array.ConvertAll(byTable, results => Losses.Ratio(results[place].Loss, results[Tuned].Loss));
            string TimeOver(int peer) =>
                $"{byTable.Select(results => results[place].Seconds / results[peer].Seconds).GeometricMean():F2}";
            Markdown.Row([
                learner.Name,
                .. ByTask(tables, ratios),
                $"{ratios.Count(ratio => ratio < 1)}",
                TimeOver(Tuned),
                TimeOver(Default),
            ]);
        }

        // Auto fits again for a time or for groups.
        bool[] fitsOnce = OnEach(tables, data =>
            Learners.FitAuto(data, data.Fold(0).Train).Model is { TimeColumnName: null, GroupColumnName: null }
        );
        var plain = byTable.Where((_, table) => fitsOnce[table]).Select(results => results[0].Seconds / results[Default].Seconds);
        Console.WriteLine(
            $"\nOn the {plain.Count()} tables without dates or groups, Auto over the default: {plain.GeometricMean():F2}"
        );
    }

    public static void Ablation()
    {
        var tables = RealTables.All();
        double[] LossesOf(Func<DataSet, int[], Predictor> fit) => OnEach(tables, data => CrossValidate(data, fit).Loss);
        double[] whole = LossesOf(Learners.Auto);
        void Row(string name, Func<DataSet, int[], Predictor> fit)
        {
            double[] ratios = [.. LossesOf(fit).Zip(whole, Losses.Ratio)];
            Markdown.Row([
                name,
                .. ByTask(tables, ratios),
                $"{ratios.Max():F2} ({tables[Array.IndexOf(ratios, ratios.Max())].Name})",
            ]);
        }

        Markdown.Header("loss over Auto's", "regression", "classification", "worst");
        foreach (var kind in new[] { OpinionKind.Effects, OpinionKind.Votes })
        {
            Row($"{kind} alone", (data, train) => OneOpinion(data, train, kind));
        }

        foreach (var part in Enum.GetValues<AutoParts>().Where(part => part != AutoParts.None))
        {
            Row($"without {part}", (data, train) => Learners.PredictorOf(Learners.FitAuto(data, train, part), data));
        }

        Row("tuned votes", Learners.TunedVotes);
    }

    /// <summary>The tables run side by side.</summary>
    public static T[] OnEach<TTable, T>(TTable[] tables, Func<TTable, T> work) =>
        [.. System.Collections.Concurrent.Partitioner.Create(tables, loadBalance: true).AsParallel().AsOrdered().Select(work)];

    private static (double Loss, double Seconds) CrossValidate(DataSet data, Func<DataSet, int[], Predictor> fit)
    {
        var clock = Stopwatch.StartNew();
        var folds = RealTables.FoldsOf(data).ToArray();
        float[][] answers = [.. folds.SelectMany(fold => fit(data, fold.Train)(fold.Test))];
        return (Losses.Of(data, [.. folds.SelectMany(fold => fold.Test)], answers), clock.Elapsed.TotalSeconds);
    }

    private static IEnumerable<string> ByTask(DataSet[] tables, double[] ratios) =>
        tables
            .Zip(ratios)
            .GroupBy(pair => pair.First.IsRegression, (_, task) => $"{task.Select(pair => pair.Second).GeometricMean():F3}");

    private static Predictor OneOpinion(DataSet data, int[] train, OpinionKind kind)
    {
        var model = Learners.FitAuto(data, train).Model.Contents;
        var predictor = model.Fitted.CreatePredictor();
        return rows => Array.ConvertAll(rows, row =>
            {
                predictor.Predict(model.ValuesOf(data.Rows[row], nameof(rows)), new float[model.ScoreCount]);
                return predictor.Opinions().Single(opinion => opinion.Kind == kind).Scores.ToArray();
            });
    }
}

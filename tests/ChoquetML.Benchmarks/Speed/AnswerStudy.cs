using ChoquetML.Benchmarks.Tables;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks;

/// <summary>What an interval and reasons add to the answers of a saved Auto, on one thread.</summary>
internal static class AnswerStudy
{
    private const int Rows = 3000;
    private const int FreshProcesses = 3;

    private static readonly string[] Names = ["california", "wine-quality-white", "hpc-jobs", "adult"];

    public static void Run()
    {
        string tool = Processes.Tool ?? throw new InvalidOperationException("Set CHOQUETML_TOOL to the installed tool.");
        var tables = RawTable.PathsIn("tables").Where(path => Names.Contains(Path.GetFileNameWithoutExtension(path)));
        Markdown.Header("table", "bare first answer, s", "whole first answer", "--why 3", "TablePredictor over bulk", "its µs");
        var all = new List<double[]>();
        foreach (string path in tables)
        {
            var folder = Directory.CreateTempSubdirectory();
            var (bare, ratios, micros) = Measure(tool, path, folder.FullName);
            folder.Delete(recursive: true);
            all.Add(ratios);
            Markdown.Row([
                Path.GetFileNameWithoutExtension(path),
                $"{bare:F2}",
                .. ratios.Select(ratio => $"{ratio:F2}"),
                $"{micros:F0}",
            ]);
        }

        Markdown.Row([
            "geometric mean",
            "",
            .. all[0].Select((_, place) => $"{all.Select(row => row[place]).GeometricMean():F2}"),
            "",
        ]);
    }

    private static (double Bare, double[] Ratios, double Micros) Measure(string tool, string path, string folder)
    {
        string[] lines = File.ReadAllLines(path);
        new Random(0).Shuffle(lines.AsSpan(1));
        string Write(string name, string[] rows)
        {
            File.WriteAllLines(Path.Combine(folder, name), [lines[0], .. rows]);
            return Path.Combine(folder, name);
        }

        var (model, one, many) = (
            Path.Combine(folder, "model.zip"),
            Write("one.csv", lines[^1..]),
            Write("many.csv", lines[^Rows..])
        );
        string task = RawTable.Read(path).IsRegression ? "regression" : "classification";
        Processes.Run(tool, "train", Write("train.csv", lines[1..(Rows + 1)]), "--task", task, "--model", model);
        double Seconds(string file, params string[] options) =>
            Enumerable
                .Range(0, FreshProcesses)
                .Select(_ => Timing.Of(() => Processes.Run(tool, ["predict", model, file, "--threads", "1", .. options])).Seconds)
                .Median();

        double bare = Seconds(one);
        double first = Seconds(one, "--coverage", "0.9", "--why", "3") / bare;
        double why = Seconds(many, "--why", "3") / Seconds(many);
        var (singly, inBulk) = InLibrary(model, many, lines[0].Split(','), lines[^Rows..]);
        return (bare, [first, why, singly / inBulk], singly / Rows * 1e6);
    }

    /// <summary>Seconds for the same outputs of the same rows, one at a time and as a view. Both are warm.</summary>
    private static (double Singly, double InBulk) InLibrary(string model, string file, string[] header, string[] lines)
    {
        var ml = new MLContext();
        var predictor = TablePredictor.Load(model);
        var rows = Array.ConvertAll(lines, line => header.Zip(line.Split(',')).ToDictionary());
        var table = ml.Data.LoadTable(file);
        var scored = ml
            .Model.Load(model, out _)
            .WithChoquetKnn(knn =>
                knn.WithNumberOfThreads(1).WithCoverage(0.9).WithOutputNovelty().WithOutputFeatureContributions()
            )
            .Transform(table);
        int ReadAll()
        {
            using var cursor = scored.GetRowCursor(scored.Schema.Skip(table.Schema.Count));
            var getNovelty = cursor.GetGetter<float>(scored.Schema["Novelty"]);
            var (novelty, count) = (0f, 0);
            for (; cursor.MoveNext(); count++)
            {
                getNovelty(ref novelty);
            }

            return count;
        }

        static double Best(Func<int> work) => Enumerable.Range(0, 2).Min(_ => Timing.Of(work).Seconds);
        return (Best(() => rows.Sum(row => predictor.Predict(row).Reasons.Count)), Best(ReadAll));
    }
}

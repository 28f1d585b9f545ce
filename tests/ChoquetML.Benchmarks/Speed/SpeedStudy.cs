using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace ChoquetML.Benchmarks;

/// <summary>
/// Our times as ratios to the peers', which are taken just before on the same rows. Both sides count their best run.
/// </summary>
internal static class SpeedStudy
{
    private static readonly string[] Sets = ["cmc", "phoneme", "magic", "pendigits", "letter", "segment"];

    public static void Run()
    {
        var runs = Sets.Select(name =>
                (
                    Name: name,
                    Split: Split.TimePeers(name),
                    Seconds: Measure(method => method != nameof(KnnBenchmarks.FitAndPredict))
                )
            )
            .ToArray();
        var ratios = new List<double>();
        Markdown.Header("set", "rows × features", "fastest peer, µs", "Choquet, µs", "ratio", "our Manhattan, µs", "ratio");
        foreach (var (name, split, seconds) in runs)
        {
            var (peer, peerSeconds) = split.FastestPeer;
            double choquet = seconds[nameof(KnnBenchmarks.Predict)] / split.Test.Rows.Length;
            double manhattan = seconds[nameof(KnnBenchmarks.PredictManhattan)] / split.Test.Rows.Length;
            ratios.Add(choquet / peerSeconds);
            Markdown.Row(
                name,
                $"{split.Train.Rows.Length:N0} × {split.Train.Rows[0].Length}",
                $"{peerSeconds * 1e6:F1} ({peer})",
                $"{choquet * 1e6:F1}",
                $"{ratios[^1]:F2}",
                $"{manhattan * 1e6:F1}",
                $"{manhattan / peerSeconds:F2}"
            );
        }

        Console.WriteLine($"\nGeometric mean of the Choquet ratios: {Math.Exp(ratios.Average(Math.Log)):F2}");
        Markdown.Header(
            "set",
            "reference, s (extrapolated)",
            "our fit, s",
            "times faster",
            "two threads: fit",
            "two threads: prediction"
        );
        foreach (var (name, split, seconds) in runs)
        {
            (double reference, double fit) = (
                split.Peers.GetProperty("all_subsets_s").GetDouble(),
                seconds[nameof(KnnBenchmarks.Fit)]
            );
            Markdown.Row(
                name,
                reference.ToString(reference < 10 ? "F2" : "N0", null),
                $"{fit:F3}",
                $"{reference / fit:N0}",
                $"{fit / seconds[nameof(KnnBenchmarks.FitOnTwoThreads)]:F2}",
                $"{seconds[nameof(KnnBenchmarks.Predict)] / seconds[nameof(KnnBenchmarks.PredictOnTwoThreads)]:F2}"
            );
        }

        var wide = Split.TimePeers("wdbc");
        double lazy = wide.Peers.GetProperty("lazy_query_s").GetDouble();
        double ours = Measure(method => method == nameof(KnnBenchmarks.FitAndPredict)).Single().Value / wide.Test.Rows.Length;
        Console.WriteLine(
            $"\nwdbc, exact on demand: {ours * 1e3:F1} ms a query against {lazy:F2} s, {lazy / ours:N0} times faster"
        );
    }

    private static Dictionary<string, double> Measure(Func<string, bool> wanted)
    {
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(1)
            .WithIterationCount(6)
            .WithUnrollFactor(1)
            .WithMinInvokeCount(1);
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
            .AddFilter(new SimpleFilter(benchmark => wanted(benchmark.Descriptor.WorkloadMethod.Name)));
        return BenchmarkRunner
            .Run<KnnBenchmarks>(config)
            .Reports.ToDictionary(
                report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
                report => report.ResultStatistics!.Min / 1e9
            );
    }
}

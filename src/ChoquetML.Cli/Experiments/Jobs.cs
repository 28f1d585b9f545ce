using System.Collections.Concurrent;

namespace ChoquetML.Cli.Experiments;

/// <summary>Runs many small, independent fits side by side, which keeps cores busier than threads inside each would.</summary>
internal static class Jobs
{
    /// <summary>Each job gets the settings with its share of the threads.</summary>
    public static TResult[] Run<TItem, TResult>(
        IReadOnlyList<TItem> items,
        ModelSettings settings,
        Func<TItem, ModelSettings, TResult> run,
        CancellationToken cancellation
    )
    {
        int workers = Math.Clamp(items.Count, 1, Math.Min(settings.Threads, Environment.ProcessorCount));
        var shared = settings with { Threads = Math.Max(1, settings.Threads / workers) };
        var results = new TResult[items.Count];
        Parallel.ForEach(
            Partitioner.Create(0, items.Count, 1),
            new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation },
            range => results[range.Item1] = run(items[range.Item1], shared)
        );
        return results;
    }
}

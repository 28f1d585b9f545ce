using System.Runtime.ExceptionServices;

namespace ChoquetML.Core.Common.Jobs;

/// <summary>How work runs: threads, cancellation, progress and logging. None of it changes a result.</summary>
internal sealed record Execution
{
    public static Execution Serial { get; } = new() { Threads = 1 };

    public int Threads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }

    public IProgress<FitProgress>? Progress { get; init; }

    public Action<FitWarning> Warn { get; init; } = _ => { };

    public long AvailableBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static Execution With(int? numberOfThreads, CancellationToken cancellation) =>
        new() { Threads = Check.Threads(numberOfThreads), Cancellation = cancellation };

    public void WarnOf(FitWarningKind kind, string message) => Warn(new FitWarning(kind, message));

    public void Report(string stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new FitProgress(stage, fraction));
    }

    public void RequireMemory(double bytes, string work)
    {
        if (bytes > AvailableBytes)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"{work} needs about {bytes / 1e6:N0} MB, but {AvailableBytes / 1e6:N0} MB are available. Allow approximation, or use fewer rows or features."
                )
            );
        }
    }

    public void For(int count, Action<int> body) => For(count, () => body, (action, item) => action(item));

    /// <summary>
    /// Runs every item once, on a worker that no other thread holds meanwhile. A single item stays on the calling thread.
    /// </summary>
    /// <param name="createWorker">Makes scratch state: once for each thread, or up to twice with a commit.</param>
    /// <param name="commit">
    /// Called after each item, strictly in item order, so that sums do not depend on the thread count.
    /// </param>
    public void For<TWorker>(
        int count,
        Func<TWorker> createWorker,
        Action<TWorker, int> body,
        Action<TWorker, int>? commit = null
    )
    {
        int threads = Math.Min(Threads, count);

        // A worker waits with its result until its turn to commit, so each thread gets a spare to go on with.
        var loop = new WorkLoop<TWorker>(count, commit is null ? threads : 2 * threads, createWorker, body, commit, Cancellation);
        if (threads <= 1)
        {
            loop.Work();
        }
        else
        {
            Parallel.For(0, threads, _ => loop.Work());
        }

        loop.ThrowIfFailed();
    }

    /// <summary>The items of one of <paramref name="blocks"/> nearly equal, consecutive blocks.</summary>
    public static (int Start, int End) Block(int count, int blocks, int block) =>
        ((int)((long)count * block / blocks), (int)((long)count * (block + 1) / blocks));
}

/// <summary>The shared state of one <see cref="Execution.For{TWorker}"/>. Each thread calls <see cref="Work"/>.</summary>
internal sealed class WorkLoop<TWorker>(
    int count,
    int mostWorkers,
    Func<TWorker> createWorker,
    Action<TWorker, int> body,
    Action<TWorker, int>? commit,
    CancellationToken cancellation
)
{
    private readonly object _gate = new();
    private readonly Stack<Lazy<TWorker>> _idle = new(
        Enumerable.Range(0, mostWorkers).Select(_ => new Lazy<TWorker>(createWorker))
    );
    private readonly Dictionary<int, Lazy<TWorker>> _awaitingCommit = [];
    private int _started;
    private int _committed;
    private ExceptionDispatchInfo? _failure;

    public void Work()
    {
        try
        {
            for (var task = Exchange(null); task is var (worker, item); task = Exchange(task))
            {
                cancellation.ThrowIfCancellationRequested();
                body(worker.Value, item);
            }
        }
        catch (Exception error)
        {
            lock (_gate)
            {
                _failure ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(_gate);
            }
        }
    }

    /// <summary>Callers see the original exception, as they would on one thread.</summary>
    public void ThrowIfFailed() => _failure?.Throw();

    /// <summary>Hands in a finished item and takes the next, if there is one.</summary>
    private (Lazy<TWorker> Worker, int Item)? Exchange((Lazy<TWorker> Worker, int Item)? finished)
    {
        lock (_gate)
        {
            if (finished is var (worker, item) && _failure is null)
            {
                _awaitingCommit[commit is null ? _committed : item] = worker;
                while (_awaitingCommit.Remove(_committed, out var ready))
                {
                    commit?.Invoke(ready.Value, _committed);
                    _committed++;
                    _idle.Push(ready);
                    Monitor.PulseAll(_gate);
                }
            }

            while (_idle.Count == 0 && _started < count && _failure is null)
            {
                Monitor.Wait(_gate);
            }

            if (_started == count || _failure is not null)
            {
                return null;
            }

            _started++;
            return (_idle.Pop(), _started - 1);
        }
    }
}

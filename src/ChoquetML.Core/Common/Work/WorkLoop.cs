using System.Runtime.ExceptionServices;

namespace ChoquetML.Core.Common.Work;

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

namespace ChoquetML.Trainers;

/// <summary>A token that is cancelled with the user's, or with the ML.NET context, which has only a flag to watch.</summary>
internal sealed class ContextCancellation : IDisposable
{
    private const int MillisecondsBetweenLooks = 10;

    private readonly IHost _host;
    private readonly CancellationToken _user;
    private readonly CancellationTokenSource _source;
    private readonly ManualResetEventSlim _finished = new();
    private readonly Thread? _watcher;

    public ContextCancellation(IHost host, CancellationToken user)
    {
        _host = host;
        _user = user;
        _source = CancellationTokenSource.CreateLinkedTokenSource(user);

        // A timer would wait for the thread pool, which the fit keeps busy. WebAssembly has no second thread to watch or cancel.
        _watcher = Cursors.CanStartThreads ? new Thread(Watch) { IsBackground = true } : null;
        ThrowIfCancelled();
        _watcher?.Start();
    }

    public CancellationToken Token => _source.Token;

    /// <summary>Looks at once. The exception carries the user's token if that is the cause.</summary>
    public void ThrowIfCancelled()
    {
        _user.ThrowIfCancellationRequested();
        if (MlNetBridge.IsCancelled(_host))
        {
            throw new OperationCanceledException("The MLContext was cancelled.");
        }
    }

    public void Dispose()
    {
        _finished.Set();
        _watcher?.Join();
        _finished.Dispose();
        _source.Dispose();
    }

    private void Watch()
    {
        while (!_finished.Wait(MillisecondsBetweenLooks))
        {
            if (MlNetBridge.IsCancelled(_host))
            {
                _source.Cancel();
                return;
            }
        }
    }
}

using System.Runtime.InteropServices;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Commands;

/// <summary>Turns Ctrl+C into cancellation, and ends the process tidily if the work does not notice in time.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Terminal _terminal;

    public Interruption(Terminal terminal)
    {
        _terminal = terminal;
        _registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal =>
            PosixSignalRegistration.Create(signal, Interrupt)
        );
    }

    public CancellationToken Token => _source.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = true;
        new Thread(EndAfterPatience) { IsBackground = true }.Start();
        _source.Cancel();
    }

    // A read from a silent pipe, or ML.NET's own code, cannot be cancelled.
    private void EndAfterPatience()
    {
        Thread.Sleep(Patience);
        AtomicFile.DiscardDrafts();
        _terminal.Restore();
        _terminal.Fail(Tool.InterruptedMessage);
        Environment.Exit(ExitCode.Interrupted);
    }
}

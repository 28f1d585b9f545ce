using System.Runtime.InteropServices;
using ChoquetML.Cli.Reports;
using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Commands;

/// <summary>Turns Ctrl+C into cancellation, and ends the process tidily if the work does not notice in time.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly Terminal terminal;

    public Interruption(Terminal terminal)
    {
        this.terminal = terminal;
        registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal =>
            PosixSignalRegistration.Create(signal, Interrupt)
        );
    }

    public CancellationToken Token => source.Token;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = true;
        new Thread(EndAfterPatience) { IsBackground = true }.Start();
        source.Cancel();
    }

    // A read from a silent pipe, or ML.NET's own code, cannot be cancelled.
    private void EndAfterPatience()
    {
        Thread.Sleep(Patience);
        AtomicFile.DiscardDrafts();
        terminal.Restore();
        terminal.Fail(Tool.InterruptedMessage);
        Environment.Exit(ExitCode.Interrupted);
    }
}

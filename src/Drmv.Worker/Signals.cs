using System.Runtime.InteropServices;

namespace Drmv.Worker;

/// <summary>Turns SIGTERM and Ctrl+C into a cancellation, from the program's first moment. A later signal ends a command that will not stop.</summary>
internal sealed class Signals : IDisposable
{
    /// <summary>Wrappers pass a signal on and send it to the whole group too, so one request can arrive twice.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource echoOver = new();
    private readonly PosixSignalRegistration terminate;
    private readonly PosixSignalRegistration interrupt;

    public Signals()
    {
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
    }

    public CancellationToken Token => stop.Token;

    /// <summary>Leaves the sources alone, since a handler may still be running.</summary>
    public void Dispose()
    {
        terminate.Dispose();
        interrupt.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = !echoOver.IsCancellationRequested;
        if (!stop.IsCancellationRequested)
        {
            echoOver.CancelAfter(Echo);
            _ = stop.CancelAsync();
        }
    }
}

using System.Runtime.InteropServices;

namespace Drmv.Worker;

/// <summary>Turns a request to stop into a cancellation, from the program's first moment. A later signal ends a command that will not stop.</summary>
internal sealed class Signals : IDisposable
{
    /// <summary>Wrappers pass a signal on and send it to the whole group too, so one request can arrive twice.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(2);

    private readonly bool isWindows;
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource echoOver = new();
    private readonly TaskCompletionSource ended = new();
    private readonly PosixSignalRegistration[] registrations;

    /// <param name="isWindows">There SIGTERM stands for a shutdown, SIGHUP for closing the window, and SIGQUIT for Ctrl+Break.</param>
    public Signals(bool isWindows)
    {
        this.isWindows = isWindows;
        PosixSignal[] signals = [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP];
        registrations = Array.ConvertAll(isWindows ? [.. signals, PosixSignal.SIGQUIT] : signals, signal => PosixSignalRegistration.Create(signal, Handle));
    }

    public CancellationToken Token => stop.Token;

    /// <summary>Leaves the sources alone, since a handler may still be running.</summary>
    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        ended.TrySetResult();
    }

    public void Handle(PosixSignalContext signal)
    {
        signal.Cancel = !echoOver.IsCancellationRequested;
        if (!stop.IsCancellationRequested)
        {
            echoOver.CancelAfter(Echo);
            _ = stop.CancelAsync();
        }

        // After these two, Windows ends the process when the handler returns, or when its own patience runs out.
        if (isWindows && signal.Signal is PosixSignal.SIGTERM or PosixSignal.SIGHUP)
        {
            ended.Task.Wait();
        }
    }
}

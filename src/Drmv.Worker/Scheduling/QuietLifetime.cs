using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace Drmv.Worker.Scheduling;

/// <summary>A host's lifetime that prints nothing and leaves signals to the command line, which cancels the command.</summary>
internal sealed class QuietLifetime(IHostApplicationLifetime application, ISystemdNotifier? systemd = null) : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        application.ApplicationStarted.Register(() => Tell(ServiceState.Ready));
        application.ApplicationStopping.Register(() => Tell(ServiceState.Stopping));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Tell(ServiceState state)
    {
        try
        {
            systemd?.Notify(state);
        }
        catch (SocketException)
        {
            // The variable was inherited from a supervisor that no longer listens.
        }
    }
}

using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace Drmv.Worker.Hosting;

/// <summary>Tells systemd when the daemon is ready and when it stops. Unlike the framework's, it leaves signals to the command line.</summary>
internal sealed class SystemdLifetime(IHostApplicationLifetime application, ISystemdNotifier? systemd) : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        application.ApplicationStarted.Register(() => Notify(ServiceState.Ready));
        application.ApplicationStopping.Register(() => Notify(ServiceState.Stopping));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Notify(ServiceState state)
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

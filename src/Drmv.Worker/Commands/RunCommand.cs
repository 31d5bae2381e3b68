using Drmv.Worker.Hosting;

namespace Drmv.Worker.Commands;

internal sealed class RunCommand()
    : DrmvCommand("run", "Runs the daemon: decides the week that is due, then every week on schedule. The default.")
{
    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var daemon = new Daemon(invocation.Settings, invocation.Clock, invocation.Process.Error)
        {
            TellsSystemd = invocation.Process.Environment.ContainsKey("NOTIFY_SOCKET"),
        };
        return await daemon.RunAsync(cancellationToken);
    }
}

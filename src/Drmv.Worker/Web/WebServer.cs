using System.Net;
using System.Net.Sockets;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Web;

/// <summary>Serves the routes from a host of its own, so that its failure to start is not the daemon's.</summary>
internal sealed class WebServer(DrmvSettings settings, StatusReader reader, RunTracker tracker, TimeProvider clock, ILoggerFactory logs)
    : IHostedService, IAsyncDisposable
{
    private readonly ILogger log = logs.CreateLogger<WebServer>();
    private readonly DaemonMetrics metrics = new(settings, reader, tracker);
    private readonly Uri url = settings.Web.Url!;
    private WebApplication? application;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        application = Build();
        try
        {
            await application.StartAsync(cancellationToken);
            log.LogInformation("The page is at {Url}", application.Urls.First());
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            log.LogWarning(
                "There is no page: {Url} cannot be listened on ({Cause}). Rebalancing goes on. Free the port or change Web:Url, and restart.",
                url.GetLeftPart(UriPartial.Authority), error.GetBaseException().Message);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => application?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (application is not null)
        {
            await application.DisposeAsync();
        }

        metrics.Dispose();
    }

    private WebApplication Build()
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listen);
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, NullLifetime>();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics.Configure);

        var built = builder.Build();
        var guard = new RequestGuard(settings.Web);
        built.Use(guard.InvokeAsync);
        built.Use(metrics.RefreshAsync);
        built.UseOpenTelemetryPrometheusScrapingEndpoint(context => context.Request.Path == Routes.Metrics);
        built.Run(new Routes(reader, guard, clock, log).AnswerAsync);
        return built;
    }

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        if (IPAddress.TryParse(url.Host, out var address))
        {
            kestrel.Listen(address, url.Port);
        }
        else if (url.Port == 0)
        {
            // Kestrel cannot pick one free port for both of localhost's addresses.
            kestrel.Listen(IPAddress.Loopback, 0);
        }
        else
        {
            kestrel.ListenLocalhost(url.Port);
        }
    }

    /// <summary>Replaces the default lifetime, which would handle signals. The daemon starts and stops this host.</summary>
    private sealed class NullLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

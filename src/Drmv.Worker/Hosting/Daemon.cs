using Drmv.MarketData;
using Drmv.Worker.Live;
using Drmv.Worker.Logging;
using Drmv.Worker.Notifications;
using Drmv.Worker.Prices;
using Drmv.Worker.Runs;
using Drmv.Worker.Scheduling;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Trading;
using Drmv.Worker.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Hosting;

/// <summary>The long-running host. None of the framework's usual files, variables or signal handlers reaches it.</summary>
internal sealed class Daemon(DrmvSettings settings, TimeProvider clock, TextWriter log)
{
    /// <summary>How long a job that will not stop may hold up the exit.</summary>
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(15);

    /// <summary>Replaces the feeds that the settings name.</summary>
    public Func<PortfolioSettings, IPriceFeed>? MakeFeed { get; init; }

    public bool TellsSystemd { get; init; }

    /// <summary>Called on the job's thread once a run is stored and logged, and whatever follows it is scheduled.</summary>
    public Action<RunReport>? RunFinished { get; init; }

    /// <summary>Called on the job's thread once a pass at the broker is logged, and the next is scheduled.</summary>
    public Action<TradeReport>? TradeFinished { get; init; }

    /// <summary>Runs until it is cancelled, or until it finds at start that no portfolio can work.</summary>
    public async Task<ExitCode> RunAsync(CancellationToken cancellationToken)
    {
        using var logs = LineLogging.CreateFactory(settings, clock, log);
        await using var journal = Journal.Open(settings, logs);
        using var loader = new PriceLoader(settings, clock, MakeFeed);
        using var host = Build(journal, loader, logs);
        try
        {
            await host.StartAsync(CancellationToken.None);
            await host.WaitForShutdownAsync(cancellationToken);
        }
        catch (OperationCanceledException)
        {
            // A job outlasted the shutdown. Its week is stored whole or not at all.
        }

        return host.Services.GetRequiredService<SchedulerService>().ExitCode;
    }

    private IHost Build(IJournal journal, PriceLoader loader, ILoggerFactory logs)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        var tracker = new RunTracker(clock.GetUtcNow());
        tracker.RunFinished += RunFinished;
        tracker.TradeFinished += TradeFinished;

        var services = builder.Services;
        services.Configure<HostOptions>(options => (options.ShutdownTimeout, options.ServicesStopConcurrently) = (ShutdownTimeout, true));
        services.AddSingleton<IHostLifetime>(provider => new SystemdLifetime(
            provider.GetRequiredService<IHostApplicationLifetime>(), TellsSystemd ? new SystemdNotifier() : null));
        services.AddSingleton(logs).AddSingleton(settings).AddSingleton(clock).AddSingleton(journal).AddSingleton(tracker);
        services.AddSingleton(new Rebalancer(journal, loader, clock, NotificationFactory.ForWeeks) { AnnounceTrading = TradeNotifications.ForChange });
        services.AddSingleton(new Trader(journal, clock, TradeNotifications.ForChange)).AddSingleton<TradeLog>().AddSingleton<TradeRunner>();
        services.AddSingleton(provider =>
        {
            var logger = provider.GetRequiredService<ILogger<FailureNotifier>>();
            return new FailureNotifier(settings, journal, clock, warning => logger.LogWarning("{Warning}", warning));
        });
        services.AddSingleton<RunLog>().AddSingleton<StoreRetryPolicy>().AddSingleton<PortfolioRunner>().AddSingleton<SchedulerService>();
        services.AddHostedService(provider => provider.GetRequiredService<SchedulerService>());
        services.AddHostedService<OutboxService>();
        if (settings.Web.Url is not null)
        {
            services.AddSingleton<StatusReader>().AddHostedService<WebServer>();
        }

        return builder.Build();
    }
}

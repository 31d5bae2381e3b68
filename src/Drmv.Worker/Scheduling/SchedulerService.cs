using System.Collections.Concurrent;
using Drmv.Engine.Accounting;
using Drmv.Worker.Logging;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Scheduling;

/// <summary>Decides what is due at start, and then leaves the portfolios to their triggers.</summary>
internal sealed class SchedulerService(
    DrmvSettings settings,
    IJournal journal,
    TimeProvider clock,
    PortfolioRunner runner,
    StoreRetryPolicy retryPolicy,
    FailureNotifier notifier,
    ILoggerFactory logs,
    IHostApplicationLifetime lifetime) : BackgroundService
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RepairInterval = TimeSpan.FromHours(1);

    private readonly ILogger log = logs.CreateLogger<SchedulerService>();
    private readonly Dictionary<string, PortfolioSettings> portfolios = settings.Portfolios.ToDictionary(portfolio => portfolio.Name);

    public ExitCode ExitCode { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            log.LogInformation("Drmv {Version} is starting, for {Portfolios}.", Names.Version, ListText.Of(portfolios.Keys));
            foreach (var warning in settings.Warnings)
            {
                log.LogWarning("{Warning}", warning);
            }

            // A store that cannot be used is refused before the scheduler adds its tables to it.
            await retryPolicy.RetryTransientAsync(() => journal.ListPortfoliosAsync(stoppingToken), stoppingToken);
            await using var scheduler = new PortfolioScheduler(settings, clock, retryPolicy, logs);
            await scheduler.OpenAsync((name, cause, followUp, token) => FireAsync(scheduler, name, cause, followUp, token), stoppingToken);
            var registered = clock.GetUtcNow();
            if (await RunFirstAsync(scheduler, stoppingToken))
            {
                await MaintainAsync(scheduler, registered, stoppingToken);
            }
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested)
        {
            log.LogInformation("Stopped.");
        }
        catch (Exception error)
        {
            var failure = Failure.Of(error);
            log.LogError("{Cause}", failure.Message);
            log.LogStackTrace(error);
            ExitCode = failure.Code;
            if (failure.Code == ExitCode.Unreachable)
            {
                await notifier.RaiseForStoreAtExitAsync(failure, stoppingToken);
            }
        }
        finally
        {
            lifetime.StopApplication();
        }
    }

    private async Task FireAsync(PortfolioScheduler scheduler, string name, RunCause cause, FollowUp? followUp, CancellationToken cancellationToken)
    {
        try
        {
            await runner.RunAsync(scheduler, portfolios[name], cause, followUp, cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            log.LogError("{Portfolio}: {Cause}", name, Failure.Of(error).Message);
            log.LogStackTrace(error);
        }
    }

    /// <summary>Runs portfolios here until one shows that the daemon can work, and hands the rest to Quartz. False if none does.</summary>
    private async Task<bool> RunFirstAsync(PortfolioScheduler scheduler, CancellationToken cancellationToken)
    {
        var failures = new ConcurrentDictionary<string, RunReport>();
        var started = new Lazy<Task>(() => scheduler.StartAsync(cancellationToken));
        var options = new ParallelOptions { MaxDegreeOfParallelism = PortfolioScheduler.MaxConcurrency, CancellationToken = cancellationToken };
        await Parallel.ForEachAsync(settings.Portfolios, options, async (portfolio, token) =>
        {
            if (started.IsValueCreated)
            {
                await scheduler.RunSoonAsync(portfolio, token);
                return;
            }

            var report = await runner.AttemptAsync(portfolio, RunCause.Start, token);
            if (report.NeedsAttention)
            {
                failures[portfolio.Name] = report;
                return;
            }

            await started.Value;
            await runner.ConcludeAsync(scheduler, report, fired: null, token);
        });

        var reports = settings.Portfolios.Select(portfolio => failures.GetValueOrDefault(portfolio.Name)).OfType<RunReport>().ToList();
        if (!started.IsValueCreated)
        {
            await GiveUpAsync(reports, cancellationToken);
            return false;
        }

        foreach (var report in reports)
        {
            await runner.ConcludeAsync(scheduler, report, fired: null, cancellationToken);
        }

        return true;
    }

    private async Task GiveUpAsync(List<RunReport> reports, CancellationToken cancellationToken)
    {
        foreach (var alike in reports.GroupBy(report => report.Failure!.Value.Message))
        {
            log.LogError("{Portfolio}: {Cause}", ListText.Of(alike.Select(report => report.Portfolio.Name)), alike.Key);
            log.LogStackTrace(alike.First().Error!);
        }

        ExitCode = reports[0].Failure!.Value.Code;

        // A supervisor may restart the daemon into the same failure for weeks, with nobody reading the log.
        foreach (var report in reports)
        {
            // An unreachable feed or broker is retried, so at this point that code means the store.
            var failure = report.Failure!.Value;
            await (failure.Code == ExitCode.Unreachable
                ? notifier.RaiseForStoreAtExitAsync(failure, cancellationToken)
                : notifier.RaiseIfOverdueAsync(report.Portfolio, failure, cancellationToken));
        }

        await notifier.FlushAsync(cancellationToken);
    }

    /// <summary>Watches a cluster's database for outages and lost triggers. With triggers in memory it only waits.</summary>
    private async Task MaintainAsync(PortfolioScheduler scheduler, DateTimeOffset registered, CancellationToken cancellationToken)
    {
        while (true)
        {
            await Task.Delay(scheduler.IsClustered ? ProbeInterval : Timeout.InfiniteTimeSpan, clock, cancellationToken);

            // No trigger fires while the database is down, so no job would say that it is.
            await retryPolicy.RetryForeverAsync(() => journal.ListPortfoliosAsync(cancellationToken), cancellationToken);
            if (clock.GetUtcNow() - registered >= RepairInterval)
            {
                registered = clock.GetUtcNow();
                await scheduler.RepairAsync(cancellationToken);
                await RunLapsedAsync(scheduler, cancellationToken);
            }
        }
    }

    /// <summary>Runs each portfolio whose scheduled run left neither a week nor a retry.</summary>
    private async Task RunLapsedAsync(PortfolioScheduler scheduler, CancellationToken cancellationToken)
    {
        foreach (var portfolio in settings.Portfolios)
        {
            WeekValued? last = null;
            try
            {
                last = (await journal.LoadAsync(portfolio.Name, cancellationToken)).Account.LastValuation;
            }
            catch (DrmvException error)
            {
                log.LogWarning("{Portfolio}: {Cause}", portfolio.Name, error.Message);
            }

            if (last is not null
                && RunTiming.HasLapsed(portfolio, last, clock.GetUtcNow())
                && await scheduler.FindFollowUpAsync(portfolio, cancellationToken) is null)
            {
                await scheduler.RunSoonAsync(portfolio, cancellationToken);
            }
        }
    }
}

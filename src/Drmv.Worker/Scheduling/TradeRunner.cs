using Drmv.Worker.Notifications;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Scheduling;

/// <summary>Makes a pass at a portfolio's broker, logs it, schedules the next, and sends an alert if failures last.</summary>
internal sealed class TradeRunner(Trader trader, FailureNotifier notifier, TimeProvider clock, TradeLog log, RunTracker tracker)
{
    /// <param name="fired">Set when the trade trigger is the cause.</param>
    public async Task RunAsync(PortfolioScheduler scheduler, PortfolioSettings portfolio, FollowUp? fired, CancellationToken cancellationToken)
    {
        // A cluster's trigger can outlive the broker's place in the settings.
        if (portfolio.Broker is null)
        {
            return;
        }

        var report = await AttemptAsync(portfolio, fired, cancellationToken);
        log.Write(report);

        // A refused key or a blocked account will not mend itself, and the session is short.
        var now = clock.GetUtcNow();
        if (report.Failure is { } failure && (report.NeedsAttention || now - fired?.TroubleSince >= RunTiming.Grace))
        {
            var week = portfolio.Rules.Calendar.LatestClosedWeek(now);
            await notifier.RaiseAsync(NotificationFactory.ForFailedTrade(portfolio, week, failure.Summary()), cancellationToken);
        }

        if (report.Next is { } next)
        {
            await scheduler.SetTradeAsync(portfolio, next, cancellationToken);
        }

        tracker.Record(report);
    }

    private async Task<TradeReport> AttemptAsync(PortfolioSettings portfolio, FollowUp? fired, CancellationToken cancellationToken)
    {
        var calendar = portfolio.Rules.Calendar;
        var week = calendar.LatestClosedWeek(clock.GetUtcNow());

        // The next week's run makes a pass of its own.
        FollowUp? BeforeLapse(FollowUp pass) => calendar.LatestClosedWeek(pass.At) == week ? pass : null;

        try
        {
            var outcome = await trader.RunAsync(portfolio, TradeMode.Scheduled, cancellationToken);

            // A week that was skipped may yet be decided by hand, and nothing would tell the daemon.
            var at = outcome.RetryAt ?? (outcome.State.Target?.Week >= week ? null : RunTiming.NextTrading(portfolio, clock.GetUtcNow()));
            return new(portfolio, outcome, Error: null, at is null ? null : BeforeLapse(new(at.Value, week, IsSettlement: false, TroubleSince: null)));
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var now = clock.GetUtcNow();
            return new(portfolio, Outcome: null, error, BeforeLapse(RunTiming.Retry(week, isSettlement: false, fired?.TroubleSince ?? now, now)));
        }
    }
}

using Drmv.Worker.Live;
using Drmv.Worker.Notifications;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Scheduling;

/// <summary>Runs the job for a portfolio, logs the result, schedules any retry or settlement, and sends an alert if failures last.</summary>
internal sealed class PortfolioRunner(Rebalancer rebalancer, TradeRunner trades, FailureNotifier notifier, TimeProvider clock, RunLog runLog, RunTracker tracker)
{
    /// <summary>What a trigger does.</summary>
    /// <param name="fired">Set when the trigger is a follow-up or a trade.</param>
    public async Task RunAsync(
        PortfolioScheduler scheduler, PortfolioSettings portfolio, RunCause cause, FollowUp? fired, CancellationToken cancellationToken)
    {
        if (cause == RunCause.Trade)
        {
            await trades.RunAsync(scheduler, portfolio, fired, cancellationToken);
            return;
        }

        // It can fire long after its time, as when the machine has slept.
        if (fired is null || !RunTiming.IsOvertaken(portfolio, fired, clock.GetUtcNow()))
        {
            await ConcludeAsync(scheduler, await AttemptAsync(portfolio, cause, cancellationToken), fired, cancellationToken);
        }
    }

    /// <summary>Throws only when it is cancelled.</summary>
    public async Task<RunReport> AttemptAsync(PortfolioSettings portfolio, RunCause cause, CancellationToken cancellationToken)
    {
        var week = portfolio.Rules.Calendar.LatestClosedWeek(clock.GetUtcNow());
        try
        {
            var outcome = await rebalancer.RunAsync(portfolio, asOf: null, isDryRun: false, cancellationToken);
            return new(portfolio, cause, week, outcome, Error: null);
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return new(portfolio, cause, week, Outcome: null, error);
        }
    }

    public async Task ConcludeAsync(PortfolioScheduler scheduler, RunReport report, FollowUp? fired, CancellationToken cancellationToken)
    {
        var portfolio = report.Portfolio;
        var hasWorkLeft = report.Outcome is not { } outcome || (outcome.Account.Waiting.Count > 0 && outcome.Week.Decision is not null);
        var earlier = hasWorkLeft ? fired ?? await scheduler.FindFollowUpAsync(portfolio, cancellationToken) : null;
        var now = clock.GetUtcNow();
        var next = hasWorkLeft ? Plan(report, earlier, now) : null;
        report = report with { FollowUp = next is null || RunTiming.IsOvertaken(portfolio, next, next.At) ? null : next };

        runLog.Write(report, now);
        if (report.Failure is { ExpectedBy: null } failure
            && (now - next!.TroubleSince >= RunTiming.Grace || await notifier.IsOverdueAsync(portfolio, cancellationToken)))
        {
            var cause = failure.Summary();
            await notifier.RaiseAsync(
                next.IsSettlement ? NotificationFactory.ForFailedSettlement(portfolio, report.Week, cause) : NotificationFactory.ForFailedRun(portfolio, report.Week, cause, isRetried: true),
                cancellationToken);
        }

        if (report.FollowUp is { } followUp)
        {
            await scheduler.SetFollowUpAsync(portfolio, followUp, cancellationToken);
        }

        tracker.Record(report);
        if (report.Outcome is not null)
        {
            await trades.RunAsync(scheduler, portfolio, fired: null, cancellationToken);
        }
    }

    /// <param name="earlier">The follow-up that fired or is pending, whose trouble this run may continue.</param>
    private static FollowUp Plan(RunReport report, FollowUp? earlier, DateTimeOffset now)
    {
        if (report.Outcome is null)
        {
            // A retry that outlives its week is still the same trouble. A settlement's is not the next decision's.
            var isSettlement = earlier is { IsSettlement: true } && earlier.Week == report.Week;
            var isSameTrouble = earlier?.Week == report.Week || report.Cause == RunCause.FollowUp;
            return RunTiming.Retry(report.Week, isSettlement, (isSameTrouble ? earlier?.TroubleSince : null) ?? now, now);
        }

        var week = report.Outcome.Week.Week;
        var settlement = RunTiming.SettlementOf(report.Portfolio, week);
        var lateSince = earlier is { IsSettlement: true } && earlier.Week == week ? earlier.TroubleSince : null;
        return now < settlement
            ? new(settlement, week, IsSettlement: true, TroubleSince: null)
            : RunTiming.Retry(week, isSettlement: true, lateSince ?? now, now);
    }
}

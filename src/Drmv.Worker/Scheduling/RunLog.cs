using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Logging;
using Drmv.Worker.Output;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Scheduling;

/// <summary>Tells a person what a run did, and what comes next.</summary>
internal sealed class RunLog(ILogger<RunLog> log)
{
    private const int MaxWarnings = 20;

    /// <summary>Keeps one run's lines together while others finish.</summary>
    private readonly Lock guard = new();

    public void Write(RunReport report, DateTimeOffset now)
    {
        lock (guard)
        {
            if (report.Outcome is { } outcome)
            {
                WriteOutcome(report, outcome);
                WriteSettlement(report);
            }
            else
            {
                WriteFailure(report);
                log.LogStackTrace(report.Error!);
            }

            if (report.Cause != RunCause.FollowUp || report.FollowUp is null)
            {
                WriteNextRun(report.Portfolio, now);
            }
        }
    }

    private static LogValue Time(DateTimeOffset time, PortfolioSettings portfolio) => LogValue.Time(time, portfolio.Schedule.TimeZone);

    private void WriteOutcome(RunReport report, RebalanceOutcome outcome)
    {
        var (name, cause, week) = (report.Portfolio.Name, report.Cause, outcome.Week);
        var earlier = outcome.Steps.Select(step => step.Week).OfType<WeekRecord>().Where(record => record.Week < week.Week).ToList();
        var missed = earlier.Where(record => record.Status == WeekStatus.Missed).Select(record => $"{record.Week:O}").ToList();
        if (missed.Count > 0)
        {
            log.LogWarning("{Portfolio}: Missed, so valued but not traded: {MissedWeeks}.", name, ListText.Of(missed));
        }

        // The log has said "trying again", so it shows the result even if another process decided the week.
        var wasDoneElsewhere = cause == RunCause.FollowUp && outcome.Steps.Count == 0 && report.FollowUp?.TroubleSince is null;
        if (outcome.IsNew || cause == RunCause.Start || wasDoneElsewhere)
        {
            WriteWeek(name, outcome);
            WriteWarnings(name, [.. earlier.SelectMany(record => record.Warnings), .. week.Warnings, .. week.Findings, .. outcome.Notes]);
        }
        else if (cause == RunCause.Schedule)
        {
            WriteHeadline(name, outcome);
        }

        // Fills at the close are the orders themselves, and have been shown. A broker's are shown by its passes.
        foreach (var fill in outcome.Steps.SelectMany(step => step.Events).OfType<Filled>().Where(fill => fill.Date > fill.Week && outcome.Broker is null))
        {
            log.LogInformation(
                "{Portfolio}: Filled at the open of {Date:O}: {Side} {Quantity} {Ticker} at {Price}.",
                name, fill.Date, DisplayText.Side(fill.Quantity), LogValue.Quantity(fill.Quantity), fill.Ticker, LogValue.Price(fill.Price));
        }
    }

    private void WriteHeadline(string name, RebalanceOutcome outcome)
    {
        var week = outcome.Week;
        var equity = LogValue.Money(week.Valuation.Equity);
        var prices = new LogValue(outcome.Account.IsSynthetic ? $" ({DisplayText.Synthetic})" : "", outcome.Account.IsSynthetic);
        if (week.Status == WeekStatus.Skipped)
        {
            log.LogWarning(
                "{Portfolio}: Week {Week:O} {Status}, and positions stay. Equity {Equity}{Synthetic}. {Reason}",
                name, week.Week, outcome.StatusName, equity, prices, week.Reason);
            return;
        }

        var status = new LogValue(week.Status == WeekStatus.OffWeek ? "is an off-week" : outcome.StatusName.Replace('-', ' '), outcome.StatusName);
        log.LogInformation("{Portfolio}: Week {Week:O} {Status}. Equity {Equity}{Synthetic}.", name, week.Week, status, equity, prices);
    }

    private void WriteWeek(string name, RebalanceOutcome outcome)
    {
        WriteHeadline(name, outcome);
        if (DisplayText.Debt(outcome.Account) is { } debt)
        {
            log.LogWarning("{Portfolio}: {Debt}", name, LogValue.Money(outcome.Account.Debt) with { Text = debt });
        }

        if (outcome.Week.Decision is not { } decision)
        {
            return;
        }

        var allocation = decision.Allocation;
        var targets = string.Join(", ", DisplayText.Targets(allocation).Select(target => $"{target.Ticker} {DisplayText.Percent(target.Weight)}"));
        var setAside = new LogValue(DisplayText.SetAside(decision) is { } said ? $" {said}" : "", decision.CashWeight);
        log.LogInformation("{Portfolio}: Target allocation: {Weights}.{CashWeight}", name, new LogValue(targets, AccountJson.Weights(allocation)), setAside);
        log.LogInformation(
            "{Portfolio}: Model {Model}, θ {Theta:G3}, gap {Gap}.",
            name, decision.ModelName, allocation.Theta,
            new LogValue(allocation.IsProved ? DisplayText.Small(allocation.Gap) : "unknown (not proved)", allocation.ProvedGap()));
        foreach (var alike in decision.Excluded.GroupBy(left => left.Reason, left => left.Ticker))
        {
            log.LogInformation("{Portfolio}: Left out ({Reason}): {Tickers}.", name, alike.Key, ListText.Of(alike));
        }

        if (outcome.IsNew)
        {
            WriteOrders(name, decision.Orders, outcome.Week.IsLate && outcome.Broker is null);
            if (outcome.Broker is not null && decision.Orders.Count > 0)
            {
                log.LogInformation("{Portfolio}: {Note}", name, BrokerText.Estimates);
            }
        }
    }

    private void WriteOrders(string name, IReadOnlyList<Order> orders, bool isLate)
    {
        foreach (var order in orders)
        {
            log.LogInformation(
                "{Portfolio}: Order: {Side} {Quantity} {Ticker} at {Price}.",
                name, DisplayText.Side(order.Quantity), LogValue.Quantity(order.Quantity), order.Ticker, LogValue.Price(order.Mark.Price));
        }

        if (orders.Count == 0)
        {
            log.LogInformation("{Portfolio}: No orders.", name);
        }
        else if (isLate)
        {
            log.LogWarning("{Portfolio}: Decided late: the next session has opened, so the market has moved on from these prices.", name);
        }
    }

    private void WriteWarnings(string name, IEnumerable<string> warnings)
    {
        var all = warnings.Distinct().ToList();
        foreach (var warning in all.Take(MaxWarnings))
        {
            log.LogWarning("{Portfolio}: {Warning}", name, warning);
        }

        if (all.Count > MaxWarnings)
        {
            log.LogWarning("{Portfolio}: And {Count} more warnings, which `drmv prices` lists.", name, all.Count - MaxWarnings);
        }
    }

    private void WriteSettlement(RunReport report)
    {
        var (portfolio, waiting) = (report.Portfolio, report.Outcome!.Account.Waiting);
        if (report.FollowUp is { TroubleSince: null } first)
        {
            log.LogInformation(
                "{Portfolio}: The orders wait for the next open, and are settled on {SettleAt}.", portfolio.Name, Time(first.At, portfolio));
        }
        else if (report.FollowUp is { } retry)
        {
            log.LogWarning(
                "{Portfolio}: No open yet for the orders in {Tickers}. Trying again on {RetryAt}.",
                portfolio.Name, ListText.Of(waiting.Select(order => order.Ticker)), Time(retry.At, portfolio));
        }
    }

    private void WriteFailure(RunReport report)
    {
        var (portfolio, cause) = (report.Portfolio, report.Failure!.Value.Message);
        var level = report.NeedsAttention ? LogLevel.Error : report.Failure.Value.ExpectedBy is null ? LogLevel.Warning : LogLevel.Information;
        if (report.FollowUp is { } retry)
        {
            log.Log(
                level,
                "{Portfolio}: The run for week {Week:O} failed, and stored nothing. {Cause} Trying again on {RetryAt}.",
                portfolio.Name, report.Week, cause, Time(retry.At, portfolio));
        }
        else
        {
            log.Log(
                level,
                "{Portfolio}: The run for week {Week:O} failed, and stored nothing. {Cause} The next week is closing, so its run takes over.",
                portfolio.Name, report.Week, cause);
        }
    }

    private void WriteNextRun(PortfolioSettings portfolio, DateTimeOffset now)
    {
        if (PortfolioStatus.NextRunAfter(portfolio.Schedule, now) is { } next)
        {
            log.LogInformation("{Portfolio}: Next run on {NextRun}.", portfolio.Name, Time(next, portfolio));
        }
        else
        {
            log.LogWarning("{Portfolio}: Schedule:Cron never fires again, so no later week will be decided.", portfolio.Name);
        }
    }
}

using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Quartz;

namespace Drmv.Worker.Live;

/// <summary>A portfolio as the store has it. Reading it needs no feed.</summary>
/// <param name="LastWeek">The last recorded week, however it ended.</param>
/// <param name="LastDecision">The target that the account last traded to.</param>
/// <param name="NextRun">In the schedule's time zone. Null where the cron line never fires again.</param>
internal sealed record PortfolioStatus(string Name, Account Account, WeekRecord? LastWeek, Decision? LastDecision, DateTimeOffset? NextRun)
{
    /// <summary>Null for a simulated account.</summary>
    public BrokerState? Broker { get; init; }

    /// <summary>Whether it is too late to carry out the broker's target.</summary>
    public bool HasTargetLapsed { get; init; }

    /// <summary>What keeps a running daemon from deciding, such as a feed that is down. The store does not know it.</summary>
    public string? Trouble { get; init; }

    /// <summary>Whether the stored account is damaged, so that only <see cref="Trouble"/> means anything.</summary>
    public bool IsUnreadable { get; init; }

    public static async Task<PortfolioStatus> ReadAsync(
        IJournal journal, PortfolioSettings portfolio, DateTimeOffset now, CancellationToken cancellationToken)
    {
        async Task<WeekRecord?> ReadWeekAsync(DateOnly? week) =>
            week is { } friday ? (await journal.ReadWeeksAsync(portfolio.Name, friday, friday, cancellationToken)).SingleOrDefault() : null;

        var stored = await journal.LoadAsync(portfolio.Name, cancellationToken);
        var account = stored.Account;
        var last = await ReadWeekAsync(account.LastValuation?.Week);
        var decision = last?.Decision ?? (await ReadWeekAsync(account.LastDecidedWeek))?.Decision;
        return new(portfolio.Name, account, last, decision, NextRunAfter(portfolio.Schedule, now))
        {
            Broker = stored.Broker,
            HasTargetLapsed = stored.Broker?.Target?.HasLapsed(portfolio.Rules.Calendar, now) == true,
        };
    }

    public static DateTimeOffset? NextRunAfter(ScheduleSettings schedule, DateTimeOffset now) =>
        new CronExpression(schedule.Cron, schedule.TimeZone).GetNextValidTimeAfter(now) is { } next
            ? TimeZoneInfo.ConvertTime(next, schedule.TimeZone)
            : null;
}

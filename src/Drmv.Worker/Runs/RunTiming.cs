using Drmv.Engine.Accounting;
using Drmv.Worker.Live;
using Drmv.Worker.Settings;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Runs;

/// <summary>A run between the scheduled ones, which finishes a week's work.</summary>
/// <param name="IsSettlement">The week is decided, and only its orders are left.</param>
/// <param name="TroubleSince">When the first attempt fell short. Null where none has.</param>
internal sealed record FollowUp(DateTimeOffset At, DateOnly Week, bool IsSettlement, DateTimeOffset? TroubleSince);

/// <summary>When a portfolio's work is due, tried again, and overdue.</summary>
internal static class RunTiming
{
    public static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(10);
    public static readonly TimeSpan LongestRetry = TimeSpan.FromHours(1);

    /// <summary>How long trouble may last before it is announced, and a week before it counts as overdue.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromHours(3);

    /// <summary>Vendors take a while after the close to publish a session's bar.</summary>
    public static readonly TimeSpan SettlementDelay = TimeSpan.FromHours(2);

    /// <summary>Exponential backoff with no counter to store: waiting for the time since the first failure, plus the first wait, doubles each wait.</summary>
    public static FollowUp Retry(DateOnly week, bool isSettlement, DateTimeOffset since, DateTimeOffset now)
    {
        var wait = Math.Clamp((now - since + FirstRetry).Ticks, FirstRetry.Ticks, LongestRetry.Ticks);
        return new(now.AddTicks(wait), week, isSettlement, since);
    }

    /// <summary>When the orders of a week can first be settled.</summary>
    public static DateTimeOffset SettlementOf(PortfolioSettings portfolio, DateOnly week) =>
        portfolio.Rules.Calendar.CloseOf(portfolio.Rules.Calendar.NextSession(week)) + SettlementDelay;

    /// <summary>The next time at which a session has been open for half an hour.</summary>
    public static DateTimeOffset NextTrading(PortfolioSettings portfolio, DateTimeOffset now)
    {
        var calendar = portfolio.Rules.Calendar;
        var session = calendar.NextSession(calendar.LatestClosedSession(now));
        DateTimeOffset StartOf(DateOnly day) => calendar.OpenOf(day) + TradeRound.AfterOpen;
        return StartOf(session) > now ? StartOf(session) : StartOf(calendar.NextSession(session));
    }

    /// <summary>Whether a later week has closed, which a follow-up would decide ahead of the schedule.</summary>
    /// <remarks>Under a cron line that passes over that week, a decision is still owed, so its retries go on.</remarks>
    public static bool IsOvertaken(PortfolioSettings portfolio, FollowUp followUp, DateTimeOffset now)
    {
        var calendar = portfolio.Rules.Calendar;
        var latest = calendar.LatestClosedWeek(now);
        return latest > followUp.Week
            && (followUp.IsSettlement || (RunAfter(portfolio, latest) is { } run && calendar.LatestClosedWeek(run) == latest));
    }

    /// <summary>Whether the first run after the close of the account's next week is more than the grace ago.</summary>
    public static bool IsOverdue(PortfolioSettings portfolio, WeekValued last, DateTimeOffset now)
    {
        var week = last.Week.AddDays(7);
        return now > (RunAfter(portfolio, week) ?? CloseOf(portfolio, week)) + Grace;
    }

    /// <summary>Whether the scheduled run for the latest closed week is more than the grace ago, and left nothing in the account.</summary>
    public static bool HasLapsed(PortfolioSettings portfolio, WeekValued last, DateTimeOffset now)
    {
        var week = portfolio.Rules.Calendar.LatestClosedWeek(now);
        return last.Week < week && now > RunAfter(portfolio, week) + Grace;
    }

    private static DateTimeOffset CloseOf(PortfolioSettings portfolio, DateOnly week)
    {
        var calendar = portfolio.Rules.Calendar;
        var session = calendar.LastSessionOnOrBefore(week);
        return calendar.CloseOf(session > week.AddDays(-7) ? session : week);
    }

    /// <summary>The first scheduled run at or after a week's close.</summary>
    private static DateTimeOffset? RunAfter(PortfolioSettings portfolio, DateOnly week) =>
        PortfolioStatus.NextRunAfter(portfolio.Schedule, CloseOf(portfolio, week).AddSeconds(-1));
}

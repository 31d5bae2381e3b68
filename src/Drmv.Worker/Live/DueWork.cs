using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Prices;

namespace Drmv.Worker.Live;

/// <summary>What an account needs done, judged without prices.</summary>
/// <param name="Week">The latest closed week.</param>
/// <param name="IsUndecided">That week is new to the account, or was skipped and may be run again.</param>
/// <param name="IsLate">The session after that week has opened.</param>
/// <param name="SettleThrough">The latest closed session after that week, where orders may be waiting for it.</param>
internal sealed record DueWork(DateOnly Week, bool IsUndecided, bool IsLate, DateOnly? SettleThrough)
{
    /// <param name="asOf">Acts as on this day. Null means now.</param>
    public static DueWork Of(Account account, RebalanceOptions rules, DateTimeOffset now, DateOnly? asOf = null)
    {
        var calendar = rules.Calendar;
        var week = asOf is { } day ? calendar.WeekAsOf(day) : calendar.LatestClosedWeek(now);
        var last = account.LastValuation?.Week;
        var isUndecided = last is null || last < week || (last == week && account.LastStatus == WeekStatus.Skipped);

        var session = calendar.LatestClosedSession(now);
        session = asOf < session ? calendar.LastSessionOnOrBefore(asOf.Value) : session;
        var mayHaveOrders = isUndecided ? rules.Fill == FillTime.NextOpen : account.Waiting.Count > 0 && account.LastDecidedWeek == week && last == week;
        return new(week, isUndecided, now >= calendar.OpenOf(calendar.NextSession(week)), mayHaveOrders && session > week ? session : null);
    }

    /// <summary>The window, and far enough back to join every mark and to value every missed week, with the weeks that those look back on.</summary>
    public PriceRange PriceRange(Account account, RebalanceOptions rules)
    {
        List<(string Ticker, Mark Mark)> marks =
        [
            .. account.Positions.Select(held => (held.Key, held.Value.Mark)),
            .. account.Waiting.Select(order => (order.Ticker, order.Mark)),
            .. account.Provisional.Select(value => (value.Ticker, value.From)),
        ];
        var oldest = marks.Select(held => TradingCalendar.WeekOf(held.Mark.Date)).Append(account.LastValuation?.Week ?? Week).Min();
        return new()
        {
            From = oldest.AddDays(-7 * RebalanceOptions.UnmovedWeeks),
            To = Week,
            IsLive = true,
            LastWeeks = rules.WeeksRead,
            ThroughSession = SettleThrough,
            AlsoTickers = marks.Select(held => held.Ticker).Order(StringComparer.Ordinal),
            SeenTickers = account.SeenTickers,
        };
    }
}

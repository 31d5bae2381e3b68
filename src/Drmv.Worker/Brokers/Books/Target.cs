using System.Collections.Immutable;
using Drmv.MarketData;

namespace Drmv.Worker.Brokers.Books;

/// <summary>A decision on its way to the broker.</summary>
/// <param name="Lines">Every ticker that it may trade.</param>
/// <param name="IsFirstPurchase">Whether the portfolio held nothing at the decision.</param>
internal sealed record Target(DateOnly Week, IReadOnlyList<TargetLine> Lines, bool IsFirstPurchase)
{
    /// <summary>Null until a pass has tried to carry it out.</summary>
    public PassEnded? LastPass { get; init; }

    /// <summary>The keys of the doubts that a person has approved.</summary>
    public ImmutableList<string> Approved { get; init; } = [];

    public bool IsReached() => LastPass is { IsDone: true };

    /// <summary>Whether the following week's last session has closed.</summary>
    public bool HasLapsed(TradingCalendar calendar, DateTimeOffset now) => calendar.LatestClosedWeek(now) > Week;

    /// <summary>Puts a close on the new shares after a split.</summary>
    public Target WithClose(string ticker, decimal close) => this with
    {
        Lines = [.. Lines.Select(line => line.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase) ? line with { Close = close } : line)],
    };
}

/// <param name="Weight">Its share of the account. What the lines leave of 1 stays cash.</param>
/// <param name="IsDropped">Whether it has left the portfolio's assets, so that its sale is forced.</param>
internal sealed record TargetLine(string Ticker, decimal Close, double Weight, bool IsDropped);

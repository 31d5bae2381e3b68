using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>A holding whose booked value may prove wrong: it was cashed out, or its price jumped as it does in a split not yet reported.</summary>
/// <param name="Ticker">The asset.</param>
/// <param name="Quantity">The shares that were held.</param>
/// <param name="From">Their last sure close.</param>
/// <param name="To">The close after the jump. Null for a cash-out.</param>
public sealed record ProvisionalValue(string Ticker, decimal Quantity, Mark From, Mark? To)
{
    internal const int WeeksUntilCashOut = 4;

    /// <summary>A split may be reported seven sessions after its jump, and a source may take a week more to publish it.</summary>
    private const int DaysForLateSplit = 21;

    /// <summary>Just under the move of the smallest usual split, five for four.</summary>
    private const double SmallestSplit = 1.15;

    /// <summary>The last week in which it can be put right.</summary>
    internal DateOnly LastWeek => To is { } after
        ? TradingCalendar.WeekOf(after.Date).AddDays(DaysForLateSplit)
        : TradingCalendar.WeekOf(TradingCalendar.WeekOf(From.Date).AddDays(7 * WeeksUntilCashOut).AddYears(1).AddDays(-6));

    internal static bool IsLikeSplit(double ratio) => ratio is > SmallestSplit or < 1 / SmallestSplit;
}

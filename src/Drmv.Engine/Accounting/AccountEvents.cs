namespace Drmv.Engine.Accounting;

/// <summary>Something that happened to an account. Events are stored for good, so their members are part of the store's format.</summary>
public abstract record AccountEvent;

/// <summary>The first event of every account.</summary>
public sealed record AccountOpened(decimal Cash, bool IsSynthetic) : AccountEvent;

/// <summary>Cash was paid in.</summary>
public sealed record Deposited(decimal Amount) : AccountEvent;

/// <summary>Cash was asked for.</summary>
/// <param name="Paid">What the cash covered at once.</param>
/// <param name="Owed">What is left for the next rebalance to raise.</param>
public sealed record Withdrawn(decimal Paid, decimal Owed) : AccountEvent;

/// <summary>Sales raised money that was owed, and it was paid out.</summary>
public sealed record WithdrawalPaid(decimal Amount, decimal StillOwed) : AccountEvent;

/// <summary>These tickers had a price for the first time.</summary>
public sealed record TickersSeen(IReadOnlyList<string> Tickers) : AccountEvent;

/// <summary>Positions were valued at new closes.</summary>
public sealed record PositionsMarked(IReadOnlyList<TickerMark> Marks) : AccountEvent;

/// <summary>One position's new close.</summary>
public readonly record struct TickerMark(string Ticker, Mark Mark);

/// <summary>A dividend was paid as cash.</summary>
public sealed record DividendPaid(string Ticker, DateOnly ExDate, decimal PerShare, decimal Amount) : AccountEvent;

/// <summary>A position was recounted at the same value: by a split, or because the source rescaled its history.</summary>
/// <param name="Ticker">The asset.</param>
/// <param name="SplitDate">The split's ex-date, or null for a rescaling.</param>
/// <param name="Quantity">The shares afterwards.</param>
/// <param name="Price">The last close, on the new shares.</param>
/// <param name="Cash">Paid for the odd fraction.</param>
public sealed record PositionRecounted(string Ticker, DateOnly? SplitDate, decimal Quantity, decimal Price, decimal Cash) : AccountEvent;

/// <summary>A position that had no price for four weeks became cash at its last value.</summary>
public sealed record PositionCashedOut(string Ticker, decimal Amount) : AccountEvent
{
    /// <summary>Whether it is settled at its first new close, should it trade again within a year.</summary>
    public bool IsProvisional { get; init; }
}

/// <summary>A <see cref="ProvisionalValue"/> was put right. What the cash cannot cover of a loss becomes a debt.</summary>
/// <param name="Ticker">The asset.</param>
/// <param name="Since">The day of its last sure close.</param>
/// <param name="Amount">The gain, or below zero the loss.</param>
public sealed record ValueCorrected(string Ticker, DateOnly Since, decimal Amount) : AccountEvent;

/// <summary>Cash paid off some or all of the debt.</summary>
public sealed record DebtRepaid(decimal Amount) : AccountEvent;

/// <summary>The cash earned a week's interest, at a weekly rate.</summary>
public sealed record InterestPaid(DateOnly Week, double Rate, decimal Amount) : AccountEvent;

/// <summary>The account at a week's close, before that week's trades.</summary>
/// <param name="Week">The Friday that names the week.</param>
/// <param name="Equity">Cash and positions together.</param>
/// <param name="Cash">The cash alone.</param>
/// <param name="Return">The time-weighted return since the last valuation. Null in the first week.</param>
/// <param name="Turnover">One-way, since the last valuation, as a fraction of the equity then.</param>
/// <param name="Costs">Paid since the last valuation.</param>
public sealed record WeekValued(DateOnly Week, decimal Equity, decimal Cash, double? Return, double Turnover, decimal Costs) : AccountEvent;

/// <summary>How a valued week ended. A skipped week may end again, as decided.</summary>
public sealed record WeekEnded(DateOnly Week, WeekStatus Status) : AccountEvent;

/// <summary>Orders began to wait for the next open.</summary>
public sealed record OrdersPlaced(IReadOnlyList<Order> Orders) : AccountEvent;

/// <summary>Waiting orders were taken off the book: met at the open, or lapsed.</summary>
public sealed record OrdersClosed(IReadOnlyList<string> Tickers, bool Lapsed) : AccountEvent;

/// <summary>An order traded.</summary>
/// <param name="Week">The week whose decision this carries out.</param>
/// <param name="Date">The session.</param>
/// <param name="Ticker">The asset.</param>
/// <param name="Quantity">Above zero bought, below zero sold.</param>
/// <param name="Price">For one share.</param>
/// <param name="Cost">Commission included.</param>
public sealed record Filled(DateOnly Week, DateOnly Date, string Ticker, decimal Quantity, decimal Price, decimal Cost) : AccountEvent;

/// <summary>A broker reported income, or below zero a charge. It is part of the return.</summary>
/// <param name="Amount">The change in cash.</param>
/// <param name="IsCost">Whether it counts among the week's costs, as a fee does.</param>
public sealed record CashAdjusted(decimal Amount, bool IsCost) : AccountEvent;

/// <summary>Shares came in, or below zero went out, with no trade. Like a deposit, that is no part of the return.</summary>
/// <param name="Ticker">The asset.</param>
/// <param name="Quantity">The change in shares.</param>
/// <param name="Mark">What they count at, unless the position has a mark already.</param>
public sealed record SharesTransferred(string Ticker, decimal Quantity, Mark Mark) : AccountEvent;

/// <summary>Trades are about to invest the cash that was paid in since the last valuation, or to raise what was paid out.</summary>
public sealed record FlowsInvested : AccountEvent;

/// <summary>A broker lent cash, which is a debt until it is repaid.</summary>
public sealed record Borrowed(decimal Amount) : AccountEvent;

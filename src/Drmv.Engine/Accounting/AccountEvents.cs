namespace Drmv.Engine.Accounting;

/// <summary>Something that happened to an account. Events are stored for good, so their members are part of the store's format.</summary>
public abstract record AccountEvent;

public sealed record AccountOpened(decimal Cash, bool IsSynthetic) : AccountEvent;

public sealed record Deposited(decimal Amount) : AccountEvent;

/// <param name="Paid">What the cash covered at once.</param>
/// <param name="Owed">What is left for the next rebalance to raise.</param>
public sealed record Withdrawn(decimal Paid, decimal Owed) : AccountEvent;

public sealed record WithdrawalPaid(decimal Amount, decimal StillOwed) : AccountEvent;

public sealed record TickersSeen(IReadOnlyList<string> Tickers) : AccountEvent;

public sealed record PositionsMarked(IReadOnlyList<TickerMark> Marks) : AccountEvent;

public readonly record struct TickerMark(string Ticker, Mark Mark);

public sealed record DividendPaid(string Ticker, DateOnly ExDate, decimal PerShare, decimal Amount) : AccountEvent;

/// <summary>A position was recounted at the same value: by a split, or because the source rescaled its history.</summary>
/// <param name="SplitDate">The split's ex-date, or null for a rescaling.</param>
/// <param name="Cash">Paid for the odd fraction.</param>
public sealed record PositionRecounted(string Ticker, DateOnly? SplitDate, decimal Quantity, decimal Price, decimal Cash) : AccountEvent;

/// <summary>A position that had no price for four weeks became cash at its last value.</summary>
public sealed record PositionCashedOut(string Ticker, decimal Amount) : AccountEvent;

/// <summary>The account at a week's close, before that week's trades.</summary>
/// <param name="Return">The time-weighted return since the last valuation. Null in the first week.</param>
/// <param name="Turnover">One-way, since the last valuation, as a fraction of the equity then.</param>
/// <param name="Costs">Paid since the last valuation.</param>
public sealed record WeekValued(DateOnly Week, decimal Equity, decimal Cash, double? Return, double Turnover, decimal Costs) : AccountEvent;

/// <summary>How a valued week ended. A skipped week may end again, as decided.</summary>
public sealed record WeekEnded(DateOnly Week, WeekStatus Status) : AccountEvent;

public sealed record OrdersPlaced(IReadOnlyList<Order> Orders) : AccountEvent;

/// <summary>Waiting orders were taken off the book: met at the open, or lapsed.</summary>
public sealed record OrdersClosed(IReadOnlyList<string> Tickers, bool Lapsed) : AccountEvent;

/// <param name="Week">The week whose decision this carries out.</param>
/// <param name="Quantity">Above zero bought, below zero sold.</param>
public sealed record Filled(DateOnly Week, DateOnly Date, string Ticker, decimal Quantity, decimal Price, decimal Cost) : AccountEvent;

namespace Drmv.Engine.Accounting;

/// <summary>An account: what its events add up to. Only a <see cref="Ledger"/> moves it on.</summary>
public sealed record Account
{
    /// <summary>The state before any event.</summary>
    public static Account Unopened { get; } = new();

    /// <summary>Whether it has been opened.</summary>
    public bool IsOpen { get; init; }

    /// <summary>Whether it trades on made-up prices.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>Never below zero.</summary>
    public decimal Cash { get; init; }

    /// <summary>The part of withdrawals that the next rebalance must raise. It stays in the equity until it is paid.</summary>
    public decimal Owed { get; init; }

    /// <summary>A loss that the cash could not cover. It has lowered the equity already, and the next rebalance raises it.</summary>
    public decimal Debt { get; init; }

    /// <summary>What is held, by ticker.</summary>
    public IReadOnlyDictionary<string, Position> Positions
    {
        get => Held;
        init => Held = value as Dictionary<string, Position> ?? new(value, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The orders of <see cref="LastDecidedWeek"/> that have not filled.</summary>
    public IReadOnlyList<Order> Waiting { get; init; } = [];

    /// <summary>Values that later prices may still put right.</summary>
    public IReadOnlyList<ProvisionalValue> Provisional { get; init; } = [];

    /// <summary>Every ticker that has had a price, so that a delisting can be told from a typing mistake.</summary>
    public IReadOnlySet<string> SeenTickers { get; init; } = new HashSet<string>();

    /// <summary>The week of the first valuation, which contributions are counted from.</summary>
    public DateOnly? FirstWeek { get; init; }

    /// <summary>The latest week's valuation.</summary>
    public WeekValued? LastValuation { get; init; }

    /// <summary>How the week of <see cref="LastValuation"/> ended.</summary>
    public WeekStatus? LastStatus { get; init; }

    /// <summary>The latest week that has a decision.</summary>
    public DateOnly? LastDecidedWeek { get; init; }

    /// <summary>What has happened since the last valuation.</summary>
    public WeekToDate Running { get; init; } = WeekToDate.From(0);

    /// <summary><see cref="Positions"/> as its own type, which a replay reads a million times.</summary>
    internal Dictionary<string, Position> Held { get; private init; } = [];

    /// <summary>Cash plus the positions at their last prices, less any debt.</summary>
    public decimal Equity()
    {
        var equity = Cash - Debt;
        foreach (var position in Held.Values)
        {
            equity = DecimalMath.Add(equity, position.Value());
        }

        return equity;
    }

    /// <summary>The cash that orders may spend. Below zero, it is what sales must raise.</summary>
    public decimal FreeCash() => Cash - Owed - Debt;

    /// <summary>A week's interest on the cash. What was paid in during the week counts as arriving last, and earns none.</summary>
    public decimal InterestAt(double weeklyRate) =>
        TradeTerms.ValueOf(Math.Max(0, Cash - Debt - Math.Max(0, Running.IdleFlows)), (decimal)weeklyRate);

    /// <summary>The most that can be withdrawn, to the cent.</summary>
    public decimal Available() => Math.Round(Math.Max(0, Equity() - Owed), 2);

    /// <summary>Pays what the cash covers at once, and leaves the rest for the next rebalance to raise.</summary>
    public Withdrawn Withdrawal(decimal amount)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(amount, Available());
        var paid = Math.Clamp(Cash - Debt, 0, amount);
        return new(paid, amount - paid);
    }
}

/// <summary>A holding, and the close that it was last valued at.</summary>
public readonly record struct Position(decimal Quantity, Mark Mark)
{
    /// <summary>The holding at its mark.</summary>
    public decimal Value() => TradeTerms.ValueOf(Quantity, Mark.Price);
}

/// <summary>An order to trade one asset.</summary>
/// <param name="Ticker">The asset.</param>
/// <param name="Quantity">Above zero buys, below zero sells.</param>
/// <param name="Mark">The close that it was sized at.</param>
public readonly record struct Order(string Ticker, decimal Quantity, Mark Mark)
{
    /// <summary>Whether it buys.</summary>
    public bool IsBuy() => Quantity > 0;
}

/// <summary>How a week ended.</summary>
public enum WeekStatus
{
    /// <summary>The week has a target.</summary>
    Decided = 1,

    /// <summary>No decision was due, as <see cref="RebalanceOptions.RebalanceWeeks"/> has it.</summary>
    OffWeek,

    /// <summary>No proved answer existed.</summary>
    Skipped,

    /// <summary>A decision was due, but nothing ran in time to make it.</summary>
    Missed,
}

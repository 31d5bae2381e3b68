namespace Drmv.Worker.Brokers;

/// <summary>One account at a broker. Trouble is a <see cref="DrmvException"/>, whose message never holds a key.</summary>
internal interface IBroker : IDisposable
{
    /// <summary>The broker's spelling of a ticker.</summary>
    string SymbolOf(string ticker);

    Task<MarketClock> ReadClockAsync(CancellationToken cancellationToken);

    Task<BrokerAccount> ReadAccountAsync(CancellationToken cancellationToken);

    Task<IReadOnlyList<BrokerPosition>> ReadPositionsAsync(CancellationToken cancellationToken);

    /// <summary>Everyone's, the user's own included.</summary>
    Task<IReadOnlyList<BrokerOrder>> ReadOpenOrdersAsync(CancellationToken cancellationToken);

    /// <summary>Those created after a time, oldest first.</summary>
    Task<IReadOnlyList<Activity>> ReadActivitiesAsync(DateTimeOffset after, CancellationToken cancellationToken);

    Task<Tradability> ReadAssetAsync(string symbol, CancellationToken cancellationToken);

    /// <summary>Null where the broker has no such order.</summary>
    Task<BrokerOrder?> FindOrderAsync(string clientId, CancellationToken cancellationToken);

    /// <summary>Makes one attempt, and never a second.</summary>
    Task<SendResult> SendAsync(OrderRequest order, CancellationToken cancellationToken);

    /// <summary>Only asks. The order may still fill.</summary>
    Task CancelAsync(string orderId, CancellationToken cancellationToken);
}

internal sealed record MarketClock(DateTimeOffset Now, bool IsOpen, DateTimeOffset NextOpen);

/// <param name="Cash">Below zero where the user has borrowed.</param>
/// <param name="Block">Why the account may not trade. Null where it may.</param>
internal sealed record BrokerAccount(string Id, decimal Cash, string? Block);

/// <param name="Quantity">Below zero for a short position.</param>
/// <param name="Available">The shares that no open order holds.</param>
internal sealed record BrokerPosition(string Symbol, decimal Quantity, decimal Available, decimal? Price);

internal enum Tradability
{
    Fractions,
    WholeShares,
    None,
}

internal enum OrderSide
{
    Sell,
    Buy,
}

/// <summary>An order for the day. It has a quantity or an amount of money, and with no limit it trades at the market.</summary>
internal sealed record OrderRequest(string ClientId, string Symbol, OrderSide Side, decimal? Quantity, decimal? Amount, decimal? Limit);

/// <summary>An order as the broker has it.</summary>
/// <param name="Status">The broker's word.</param>
/// <param name="Price">The average of its fills.</param>
internal sealed record BrokerOrder(string Id, OrderRequest Request, string Status, bool IsFinal, decimal Filled, decimal? Price, DateTimeOffset? FilledAt);

internal enum SendOutcome
{
    Accepted,
    Refused,

    /// <summary>The broker already has an order with this client id.</summary>
    Duplicate,

    /// <summary>There was no clear answer, so the order may or may not exist.</summary>
    Unknown,
}

internal sealed record SendResult(SendOutcome Outcome, string? Reason = null);

internal enum ActivityKind
{
    Fill,

    /// <summary>Money in or out, which is no part of the return.</summary>
    CashFlow,

    /// <summary>Shares in or out, likewise.</summary>
    ShareTransfer,
    Income,
    Fee,
    Split,
    SpinOff,

    /// <summary>A merger or a change of name.</summary>
    Reorganisation,
    Unknown,
}

/// <summary>Something that the broker reports about the account.</summary>
/// <param name="Type">The broker's word.</param>
/// <param name="Date">The day at the market, where the broker gives one.</param>
/// <param name="Cash">The change in cash.</param>
internal sealed record Activity(string Id, string Type, ActivityKind Kind, DateOnly? Date, string? Symbol, decimal Cash)
{
    /// <summary>Set for a fill.</summary>
    public Execution? Fill { get; init; }
}

/// <param name="Quantity">Above zero bought, below zero sold.</param>
internal sealed record Execution(string? OrderId, decimal Quantity, decimal Price, DateTimeOffset At);

namespace Drmv.Worker.Tests.Brokers.Simulator;

/// <summary>What becomes of an order that the simulator accepts. It takes one step with each later call.</summary>
internal enum Fate
{
    Fills,
    FillsInParts,
    StaysOpen,
    HalfFillsAndStaysOpen,
    HalfFillsAndIsCancelled,
    IsRejectedLater,
}

/// <summary>An order in the simulator's book.</summary>
internal sealed class PaperOrder(string clientId, string symbol, bool isBuy)
{
    public string Id { get; } = Guid.NewGuid().ToString();

    public string ClientId => clientId;

    public string Symbol => symbol;

    public bool IsBuy => isBuy;

    public decimal? Quantity { get; init; }

    public decimal? Notional { get; init; }

    public decimal? Limit { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public bool IsByHand { get; init; }

    public Fate Fate { get; set; }

    public string Status { get; set; } = "new";

    public int Steps { get; set; }

    public decimal Filled { get; set; }

    public decimal FilledValue { get; set; }

    public DateTimeOffset? FilledAt { get; set; }

    public bool IsOpen => Status is "new" or "partially_filled" or "pending_cancel";

    public decimal SharesLeft(decimal price) => Quantity - Filled ?? Math.Round((Notional!.Value - FilledValue) / price, 9, MidpointRounding.ToZero);
}

/// <param name="Order">Set for a fill.</param>
/// <param name="Quantity">Below zero for a sale.</param>
internal sealed record PaperActivity(string Type, DateTimeOffset At, string? Symbol, decimal Amount, PaperOrder? Order = null, decimal Quantity = 0, decimal Price = 0)
{
    public string Id { get; } = $"{At.UtcDateTime:yyyyMMddHHmmssfff}::{Guid.NewGuid()}";

    /// <summary>When the broker first lists it.</summary>
    public DateTimeOffset CreatedAt { get; init; } = At;
}

internal sealed record Refusal(int Status, int Code, string Message);

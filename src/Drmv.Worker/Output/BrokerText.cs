using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Output;

/// <summary>Orders at the broker as people read them, the same in the terminal, the log, a page and a notification.</summary>
internal static class BrokerText
{
    public const string Open = "open";
    public const string Estimates = "The orders are estimates. They are sized again at the broker once the market is open.";

    /// <summary>The columns of <see cref="Cells"/>. The first three hold words, and the rest figures.</summary>
    public static string[] Header => ["Side", "Ticker", "Status", "Order", "Filled", "Price", "Slippage"];

    /// <param name="unended">The status of an order that has no final one.</param>
    public static string[] Cells(TrackedOrder order, string unended = Open) =>
    [
        order.Request.Side.Name(),
        order.Ticker,
        order.Ending?.Status ?? unended,
        Size(order),
        order.Ending is { Filled: > 0 } ending ? DisplayText.Quantity(ending.Filled) : "",
        order.Ending?.Price is { } price ? DisplayText.Price(price) : "",
        order.Slippage() is { } slippage ? DisplayText.Percent(slippage) : "",
    ];

    /// <summary>Why it did not fill, or is smaller than the target asks.</summary>
    public static string? Reason(TrackedOrder order) => order.Ending?.Reason ?? order.Shortfall;

    public static string Order(TrackedOrder order) =>
        $"{order.Request.Side.Name()} {Size(order)} of {order.Ticker}: {order.Ending?.Status ?? Open}"
        + (order.Ending is { Filled: > 0, Price: { } price } ending ? $", {DisplayText.Quantity(ending.Filled)} at {DisplayText.Price(price)}" : "")
        + (order.Slippage() is { } slippage ? $", slippage {DisplayText.Percent(slippage)}" : "")
        + (Reason(order) is { } reason ? $" ({reason})" : "");

    public static string? Slippage(BrokerSummary summary) => summary.Slippage() is { } slippage
        ? $"The slippage from the decision's closes is {DisplayText.Percent(slippage)} of what was traded. Above zero is a cost."
        : null;

    public static string? Outside(BrokerState state) => state.Outside.Count > 0
        ? $"Outside the portfolio, and left alone: {ListText.Of(state.Outside.Select(position => $"{position.Quantity:0.#########} {position.Symbol}"))}."
        : null;

    private static string Size(TrackedOrder order) =>
        order.Request.Amount is { } amount ? $"${DisplayText.Money(amount)}" : $"{DisplayText.Quantity(order.Request.Quantity ?? 0)} shares";
}

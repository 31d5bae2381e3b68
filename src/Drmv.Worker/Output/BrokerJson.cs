using System.Text.Json.Nodes;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Output;

/// <summary>The state at the broker as JSON. Scripts rely on these names, so members are only ever added.</summary>
internal static class BrokerJson
{
    /// <param name="unended">The status of an order that has no final one.</param>
    public static JsonObject Order(TrackedOrder order, string unended = BrokerText.Open) => new()
    {
        ["ticker"] = order.Ticker,
        ["side"] = order.Request.Side.Name(),
        ["quantity"] = order.Request.Quantity,
        ["amount"] = order.Request.Amount,
        ["filledQuantity"] = order.Ending?.Filled ?? 0,
        ["price"] = order.Ending?.Price,
        ["slippage"] = order.Slippage(),
        ["status"] = order.Ending?.Status ?? unended,
        ["reason"] = BrokerText.Reason(order),
        ["clientId"] = order.Request.ClientId,
    };

    public static JsonArray Outside(BrokerState state) =>
        Json.Array(state.Outside, position => new JsonObject { ["symbol"] = position.Symbol, ["quantity"] = position.Quantity });

    public static JsonObject Summary(BrokerSummary summary) => new()
    {
        ["status"] = summary.Progress.Name(),
        ["reason"] = summary.Reason,
        ["asOf"] = Json.Day(summary.State.Target?.Week),
        ["slippage"] = summary.Slippage(),
        ["orders"] = Json.Array(summary.Orders, order => Order(order)),
        ["outside"] = Outside(summary.State),
    };
}

using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using Drmv.Worker.Live;

namespace Drmv.Worker.Output;

/// <summary>Decisions and accounts as JSON. Scripts rely on these names, so members are only ever added.</summary>
internal static class AccountJson
{
    public static JsonObject Allocation(Decision decision)
    {
        var allocation = decision.Allocation;
        return new()
        {
            ["asOf"] = Json.Day(decision.Week),
            ["model"] = decision.ModelName,
            ["theta"] = allocation.Theta,
            ["objective"] = allocation.Objective,
            ["gap"] = allocation.ProvedGap(),
            ["proved"] = allocation.IsProved,
            ["expectedReturn"] = allocation.ExpectedReturn,
            ["std"] = allocation.Std,
            ["worstCaseReturn"] = allocation.WorstCaseReturn,
            ["worstCaseStd"] = allocation.WorstCaseStd,
            ["meanBound"] = decision.MeanBound,
            ["impliedGamma"] = allocation.ImpliedGamma,
            ["selectionGap"] = allocation.SelectionGap,
            ["weights"] = Weights(allocation),
            ["cashWeight"] = decision.CashWeight,
            ["excluded"] = Json.Array(decision.Excluded, left => new JsonObject { ["ticker"] = left.Ticker, ["reason"] = left.Reason }),
        };
    }

    public static JsonObject Weights(Allocation allocation) =>
        Json.Map(allocation.Tickers.Zip(allocation.Weights), asset => asset.First, asset => asset.Second);

    public static JsonArray Orders(IEnumerable<Order> orders) => Json.Array(orders, order => new JsonObject
    {
        ["ticker"] = order.Ticker,
        ["side"] = DisplayText.Side(order.Quantity),
        ["quantity"] = Json.Trimmed(Math.Abs(order.Quantity)),
        ["price"] = Json.Trimmed(order.Mark.Price),
    });

    /// <summary>A recorded week, as <c>rebalance</c> and a webhook give it.</summary>
    public static JsonObject Week(string portfolio, WeekRecord week, string status, bool isSynthetic) => new()
    {
        ["name"] = portfolio,
        ["asOf"] = Json.Day(week.Week),
        ["status"] = status,
        ["equity"] = Json.Trimmed(week.Valuation.Equity),
        ["allocation"] = week.Decision is { } decision ? Allocation(decision) : null,
        ["orders"] = Orders(week.Decision?.Orders ?? []),
        ["reason"] = week.Reason,
        ["late"] = week.IsLate,
        ["synthetic"] = isSynthetic,
    };

    public static JsonObject Status(IEnumerable<PortfolioStatus> portfolios) => new() { ["portfolios"] = Json.Array(portfolios, Status) };

    private static JsonObject Status(PortfolioStatus status)
    {
        var account = status.Account;
        var positions = account.Positions.OrderBy(held => held.Key, StringComparer.OrdinalIgnoreCase);
        return new()
        {
            ["name"] = status.Name,
            ["asOf"] = Json.Day(status.LastWeek?.Week),
            ["status"] = status.LastWeek?.Status.Name(),
            ["reason"] = status.LastWeek?.Reason,
            ["nextRun"] = status.NextRun?.ToString("yyyy-MM-ddTHH:mm:sszzz", null),
            ["equity"] = account.IsOpen ? Json.Trimmed(account.Equity()) : null,
            ["cash"] = account.IsOpen ? Json.Trimmed(account.Cash) : null,
            ["owed"] = Json.Trimmed(account.Owed),
            ["debt"] = Json.Trimmed(account.Debt),
            ["positions"] = Json.Map(positions, held => held.Key, held => Json.Trimmed(held.Value.Quantity)),
            ["waitingOrders"] = Orders(account.Waiting),
            ["synthetic"] = account.IsSynthetic,
            ["trouble"] = status.Trouble,
            ["broker"] = BrokerSummary.Of(status) is { } broker ? BrokerJson.Summary(broker) : null,
        };
    }
}

using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Output;

namespace Drmv.Worker.Reports.Tables;

/// <summary>The tables of accounts as they stand.</summary>
internal static class AccountTables
{
    private const int RowsShown = 15;

    /// <summary>Those that need attention come first.</summary>
    public static Table Overview(IReadOnlyList<PortfolioStatus> portfolios) => new(
        "Portfolios",
        [Column.Label("Portfolio"), Column.Label("State"), "Equity", "Last week", "Its return", "Next run"],
        [
            .. portfolios.Select(status => (Status: status, Concerns: Concerns.Of(status, []).ToList()))
                .OrderByDescending(row => row.Concerns.Exists(concern => concern.IsGrave))
                .ThenByDescending(row => row.Concerns.Count > 0)
                .Select(row => OverviewRow(row.Status, row.Concerns)),
        ])
    {
        RowsShown = 50,
    };

    public static Table Holdings(Account account, Decision? decision)
    {
        var targets = (decision is null ? [] : DisplayText.Targets(decision.Allocation))
            .ToDictionary(target => target.Ticker, target => target.Weight, StringComparer.OrdinalIgnoreCase);
        var equity = account.Equity();
        var frozen = Concerns.Frozen(account).ToHashSet(StringComparer.OrdinalIgnoreCase);
        double ShareOf(decimal value) => equity > 0 ? (double)(value / equity) : 0;
        var lines = targets.Keys.Union(account.Positions.Keys, StringComparer.OrdinalIgnoreCase)
            .Select(ticker => (Ticker: ticker, Target: targets.GetValueOrDefault(ticker), Position: account.Positions.GetValueOrDefault(ticker)))
            .OrderByDescending(line => Math.Max(line.Target, ShareOf(line.Position.Value())))
            .ToList();
        var largest = lines.Select(line => Math.Max(line.Target, ShareOf(line.Position.Value()))).Append(1e-9).Max();
        Cell Weight(double weight) => new(DisplayText.Percent(weight)) { Bar = weight / largest };
        return new(
            "Target and holdings",
            [Column.Label("Ticker"), "Target", "Held", "Shares", "Value"],
            lines.ConvertAll(line => (Cell[])
            [
                new(line.Ticker) { Detail = frozen.Contains(line.Ticker) ? "frozen" : null },
                Weight(line.Target),
                Weight(ShareOf(line.Position.Value())),
                DisplayText.Quantity(line.Position.Quantity),
                DisplayText.Money(line.Position.Value()),
            ]))
        {
            Note = $"{(decision is null ? "There is no target yet" : $"The target of {decision.Week:O}")}. "
                + $"Held is the share of equity at the last prices, and cash is {DisplayText.Percent(ShareOf(account.Cash))}.",
            RowsShown = RowsShown,
        };
    }

    /// <summary>Sells first, and the largest first on each side.</summary>
    public static Table Orders(string title, IReadOnlyList<Order> orders, string when) => new(
        title,
        [Column.Label("Ticker"), Column.Label("Side"), "Shares", "Price", "Value"],
        [
            .. orders.OrderBy(order => order.IsBuy()).ThenByDescending(ValueOf).Select(order => (Cell[])
            [
                order.Ticker,
                DisplayText.Side(order.Quantity),
                DisplayText.Quantity(order.Quantity),
                DisplayText.Price(order.Mark.Price),
                DisplayText.Money(ValueOf(order)),
            ]),
        ])
    {
        Note = $"{Phrases.Count(orders.Count(order => !order.IsBuy()), "sell")} and {Phrases.Count(orders.Count(order => order.IsBuy()), "buy")}, "
            + $"{when}. The prices are the closes that they were sized at.",
        RowsShown = RowsShown,
    };

    public static Table Excluded(Decision decision) => new(
        "Left out of the decision",
        [Column.Label("Ticker"), Column.Prose("Reason")],
        [.. decision.Excluded.Select(left => (Cell[])[left.Ticker, left.Reason])])
    {
        RowsShown = 0,
    };

    private static decimal ValueOf(Order order) => TradeTerms.ValueOf(Math.Abs(order.Quantity), order.Mark.Price);

    private static double HeatOf(Concern concern) => concern.IsGrave ? -0.7 : -0.25;

    private static Cell[] OverviewRow(PortfolioStatus status, List<Concern> concerns) =>
    [
        new(status.Name)
        {
            Link = $"?portfolio={Uri.EscapeDataString(status.Name)}",
            Detail = status.Account.IsSynthetic ? "synthetic prices" : null,
        },
        concerns.Count > 0
            ? new(string.Join(", ", concerns.Select(concern => concern.Label.ToLowerInvariant()))) { Heat = concerns.Min(HeatOf) }
            : new(status.LastWeek?.Status.Name() ?? "not started"),
        status.Account.IsOpen ? DisplayText.Money(status.Account.Equity()) : DisplayText.Undefined,
        Json.Day(status.LastWeek?.Week) ?? DisplayText.Undefined,
        Phrases.Change(status.LastWeek?.Valuation.Return, 2),
        status.NextRun is { } next ? Phrases.Time(next) : "never",
    ];
}

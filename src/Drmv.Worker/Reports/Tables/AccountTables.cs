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
    public static ReportTable Overview(IReadOnlyList<PortfolioStatus> portfolios) => new(
        "Portfolios",
        [TableColumn.Label("Portfolio"), TableColumn.Label("State"), "Equity", "Last week", "Its return", "Next run"],
        [
            .. portfolios.Select(status => (Status: status, Alerts: AccountAlerts.Of(status, []).ToList()))
                .OrderByDescending(row => row.Alerts.Exists(alert => alert.IsCritical))
                .ThenByDescending(row => row.Alerts.Count > 0)
                .Select(row => OverviewRow(row.Status, row.Alerts)),
        ])
    {
        RowsShown = 50,
    };

    public static ReportTable Holdings(Account account, Decision? decision)
    {
        var targets = (decision?.Targets() ?? []).Where(target => target.Weight > 0)
            .ToDictionary(target => target.Ticker, target => target.Weight, StringComparer.OrdinalIgnoreCase);
        var equity = account.Equity();
        var frozen = AccountAlerts.Frozen(account).ToHashSet(StringComparer.OrdinalIgnoreCase);
        double ShareOf(decimal value) => equity > 0 ? (double)(value / equity) : 0;
        var lines = targets.Keys.Union(account.Positions.Keys, StringComparer.OrdinalIgnoreCase)
            .Select(ticker => (Ticker: ticker, Target: targets.GetValueOrDefault(ticker), Position: account.Positions.GetValueOrDefault(ticker)))
            .OrderByDescending(line => Math.Max(line.Target, ShareOf(line.Position.Value())))
            .ToList();
        var largest = lines.Select(line => Math.Max(line.Target, ShareOf(line.Position.Value()))).Append(1e-9).Max();
        TableCell Weight(double weight) => new(DisplayText.Percent(weight)) { Bar = weight / largest };
        return new(
            "Target and holdings",
            [TableColumn.Label("Ticker"), "Target", "Held", "Shares", "Value"],
            lines.ConvertAll(line => (TableCell[])
            [
                new(line.Ticker) { Detail = frozen.Contains(line.Ticker) ? "frozen" : null },
                Weight(line.Target),
                Weight(ShareOf(line.Position.Value())),
                DisplayText.Quantity(line.Position.Quantity),
                DisplayText.Money(line.Position.Value()),
            ]))
        {
            Note = $"{(decision is null ? "There is no target yet" : $"The target of {decision.Week:O}")}. "
                + (decision is { CashWeight: > 0 } ? $"It sets {DisplayText.Percent(decision.CashWeight, 0)} aside in {decision.CashFund ?? "cash"}. " : "")
                + $"Held is the share of equity at the last prices, and cash is {DisplayText.Percent(ShareOf(account.Cash))}.",
            RowsShown = RowsShown,
        };
    }

    /// <summary>Sells first, and the largest first on each side.</summary>
    public static ReportTable Orders(string title, IReadOnlyList<Order> orders, string when) => new(
        title,
        [TableColumn.Label("Ticker"), TableColumn.Label("Side"), "Shares", "Price", "Value"],
        [
            .. orders.OrderBy(order => order.IsBuy()).ThenByDescending(ValueOf).Select(order => (TableCell[])
            [
                order.Ticker,
                DisplayText.Side(order.Quantity),
                DisplayText.Quantity(order.Quantity),
                DisplayText.Price(order.Mark.Price),
                DisplayText.Money(ValueOf(order)),
            ]),
        ])
    {
        Note = $"{ReportText.Count(orders.Count(order => !order.IsBuy()), "sell")} and {ReportText.Count(orders.Count(order => order.IsBuy()), "buy")}, "
            + $"{when}. The prices are the closes that they were sized at.",
        RowsShown = RowsShown,
    };

    public static ReportTable Excluded(Decision decision) => new(
        "Left out of the decision",
        [TableColumn.Label("Ticker"), TableColumn.Prose("Reason")],
        [.. decision.Excluded.Select(left => (TableCell[])[left.Ticker, left.Reason])])
    {
        RowsShown = 0,
    };

    private static decimal ValueOf(Order order) => TradeTerms.ValueOf(Math.Abs(order.Quantity), order.Mark.Price);

    private static double HeatOf(AccountAlert alert) => alert.IsCritical ? -0.7 : -0.25;

    private static TableCell[] OverviewRow(PortfolioStatus status, List<AccountAlert> alerts) =>
    [
        new(status.Name)
        {
            Link = $"?portfolio={Uri.EscapeDataString(status.Name)}",
            Detail = status.Account.IsSynthetic ? "synthetic prices" : null,
        },
        alerts.Count > 0
            ? new(string.Join(", ", alerts.Select(alert => alert.Label.ToLowerInvariant()))) { Heat = alerts.Min(HeatOf) }
            : new(status.LastWeek?.Status.Name() ?? "not started"),
        status.Account.IsOpen ? DisplayText.Money(status.Account.Equity()) : DisplayText.Undefined,
        Json.Day(status.LastWeek?.Week) ?? DisplayText.Undefined,
        ReportText.Change(status.LastWeek?.Valuation.Return, 2),
        status.NextRun is { } next ? ReportText.Time(next) : "never",
    ];
}

using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

internal sealed class AllocateCommand : DrmvCommand
{
    private readonly Option<DateOnly?> asOf = CommonOptions.AsOf();
    private readonly Option<string> holdings = CommonOptions.Text("--holdings", "FILE", "What you hold now. Adds the orders that reach the target.");
    private readonly Option<string> account = CommonOptions.Text("--account", "NAME", "Picks one account in a holdings file that has several.");
    private readonly Option<bool> csv = new("--csv") { Description = "Prints the orders as CSV, or without --holdings the weights." };

    public AllocateCommand()
        : base("allocate", "Prints a week's target weights, and with holdings the orders. Stores nothing.")
    {
        Add(asOf);
        Add(holdings);
        Add(account);
        Add(csv);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var (rules, wantsCsv) = (portfolio.Rules, invocation.WantsCsv(csv));
        if (invocation.Get(account) is not null && invocation.Get(holdings) is null)
        {
            throw new DrmvException(ExitCode.BadUsage, "--account picks an account in a holdings file. Add --holdings FILE.");
        }

        var wanted = invocation.Get(asOf) is { } day ? rules.Calendar.WeekAsOf(day) : (DateOnly?)null;

        // Today's holdings are on today's shares, so the days since the week's close matter for their splits.
        var today = invocation.Get(holdings) is not null && wanted is null ? rules.Calendar.LatestClosedSession(invocation.Clock.GetUtcNow()) : (DateOnly?)null;
        var table = await invocation.LoadPricesAsync(portfolio, new() { To = wanted, LastWeeks = rules.WeeksRead, ThroughSession = today }, cancellationToken);
        var week = wanted ?? table.LastWeek;
        table.RequireWeek(week);
        LimitCheck.Require(rules.Strategy, table.TickersOf(rules));
        invocation.Warn(LimitCheck.Unused(rules.Strategy).Concat(table.Notes()));
        if (wanted is null && rules.Calendar.LatestClosedWeek(invocation.Clock.GetUtcNow()) is var latest && week < latest)
        {
            invocation.Warn([$"These weights are for {week:O}, where the prices end. The latest closed week is {latest:O}."]);
        }

        var known = new PointInTimePrices(table).Through(today > week ? today.Value : week);
        var prices = known.Through(week);
        var start = invocation.Get(holdings) is { } path ? HoldingsSnapshot.Read(invocation.FullPath(path), invocation.Get(account), known, week) : null;
        invocation.Warn(start?.Warnings ?? []);
        var decision = Rebalance.Decide(start?.Account ?? Account.Unopened, rules, prices, week).Decision.Reworded();
        invocation.Warn(decision.Allocation.Warnings);
        if (start is not null && wanted is not null && decision.Orders.Any(order => !prices.IsAsTraded(prices.IndexOf(order.Ticker))))
        {
            invocation.Warn(["The orders are priced at adjusted closes, which later dividends and splits have moved from the prices that traded."]);
        }

        if (wantsCsv)
        {
            WriteCsv(invocation, decision, start, table.IsSynthetic);
            return ExitCode.Done;
        }

        invocation.Print(
            () => AccountJson.Allocation(decision).With(start is null ? [] : OrdersJson(decision, start)).With(ResearchJson.Source(table)),
            terminal =>
            {
                terminal.Line($"{decision.ModelName} target at the close of the week of {week:O}, from {DisplayText.Source(table)}");
                terminal.Target(decision);
                if (start is not null)
                {
                    var (held, cash) = (start.Account.Equity() - start.Account.Cash, start.Account.Cash - start.Account.Owed);
                    terminal.Line($"\nOrders, from {DisplayText.Money(cash)} in cash and {DisplayText.Money(held)} in the portfolio's tickers");
                    terminal.OrdersAndRest(decision);
                    NameOutsiders(start, terminal.Line);
                }
            });
        return ExitCode.Done;
    }

    private static JsonObject OrdersJson(Decision decision, HoldingsSnapshot start) => new()
    {
        ["orders"] = AccountJson.Orders(decision.Orders),
        ["cashAfter"] = Json.Trimmed(decision.CashAfter),
        ["distance"] = decision.Distance,
        ["outside"] = Json.Array(start.Outside, held => new JsonObject { ["ticker"] = held.Symbol, ["quantity"] = held.Quantity, ["value"] = held.Value }),
    };

    private static void NameOutsiders(HoldingsSnapshot start, Action<string> say)
    {
        if (start.Outside.Count > 0)
        {
            say($"Outside the portfolio, and left alone: {string.Join(", ", start.Outside.Select(held => held.Symbol))}.");
        }
    }

    private static void WriteCsv(Invocation invocation, Decision decision, HoldingsSnapshot? start, bool isSynthetic)
    {
        invocation.Warn(isSynthetic ? [$"These come from {DisplayText.Synthetic}."] : []);
        invocation.Warn(DecisionTables.LeftOut(decision));
        using var file = new CsvWriter(invocation.Process.Out, start is null ? ["ticker", "weight"] : ["ticker", "side", "quantity", "price"]);
        if (start is null)
        {
            decision.Allocation.Tickers.Zip(decision.Allocation.Weights).ToList().ForEach(asset => file.Row(asset.First, asset.Second));
            return;
        }

        NameOutsiders(start, invocation.Say);
        foreach (var order in decision.Orders)
        {
            file.Row(order.Ticker, DisplayText.Side(order.Quantity), Math.Abs(order.Quantity), order.Mark.Price);
        }
    }
}

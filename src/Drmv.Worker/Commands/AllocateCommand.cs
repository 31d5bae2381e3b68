using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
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
    private readonly Option<string> basket = CommonOptions.Text("--basket", "ibkr", "Prints the orders, in whole shares, for Interactive Brokers' BasketTrader.");

    public AllocateCommand()
        : base("allocate", "Prints a week's target weights, and with holdings the orders. Stores nothing.")
    {
        Add(asOf);
        Add(holdings);
        Add(account);
        Add(csv);
        Add(basket);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var (wantsCsv, wantsBasket) = (invocation.WantsCsv(csv), WantsBasket(invocation));
        var rules = wantsBasket ? portfolio.Rules with { Terms = portfolio.Rules.Terms with { WholeShares = true } } : portfolio.Rules;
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

        var prices = new PointInTimePrices(table).Through(week);
        var start = invocation.Get(holdings) is { } path
            ? HoldingsSnapshot.Read(invocation.FullPath(path), invocation.Get(account), portfolio, table, week, today > week ? today.Value : week)
            : null;
        invocation.Warn(start?.Warnings ?? []);

        var basketWarnings = new List<string>();
        Decision Decide(Account held) => Rebalance.Decide(held, rules, prices, week).Decision.Reworded();
        var decision = wantsBasket ? IbkrBasket.InWholeShares(start!.Account, Decide, basketWarnings.Add) : Decide(start?.Account ?? Account.Unopened);
        invocation.Warn(decision.Allocation.Warnings);
        invocation.Warn(rules.TrendCash > 0 && CashRate.StaleWarning(rules, prices, week) is { } stale ? [stale] : []);
        if (start is not null && wanted is not null && decision.Orders.Any(order => !prices.IsAsTraded(prices.IndexOf(order.Ticker))))
        {
            invocation.Warn(["The orders are priced at adjusted closes, which later dividends and splits have moved from the prices that traded."]);
        }

        if (!wantsCsv && !wantsBasket)
        {
            Print(invocation, decision, start, rules.Terms, table);
            return ExitCode.Done;
        }

        // Standard output is the file, so all that a person should know goes beside it.
        invocation.Warn(table.IsSynthetic ? [$"These come from {DisplayText.Synthetic}."] : []);
        invocation.Warn(DecisionTables.LeftOut(decision));
        IEnumerable<string?> notes = start is null ? [] : [.. HoldingsSummary.Lines(start), DisplayText.SetAside(decision), .. TermNotes(decision, start, rules.Terms)];
        notes.OfType<string>().ToList().ForEach(invocation.Say);
        if (wantsBasket)
        {
            IbkrBasket.Write(invocation.Process.Out, decision.Orders, start!.Held.Currency, basketWarnings.Add);
            invocation.Warn(basketWarnings);
        }
        else if (start is null)
        {
            WriteWeights(invocation.Process.Out, decision, withCashWeight: rules.TrendCash > 0);
        }
        else
        {
            WriteOrders(invocation.Process.Out, decision.Orders);
        }

        return ExitCode.Done;
    }

    private bool WantsBasket(Invocation invocation)
    {
        var problem = invocation.Get(basket) is not { } broker ? null
            : !broker.Equals("ibkr", StringComparison.OrdinalIgnoreCase) ? $"--basket is \"{broker}\". It must be ibkr. For another broker, use --csv."
            : invocation.Get(holdings) is null ? "--basket prints the orders from what you hold. Add --holdings FILE."
            : invocation.IsJson || invocation.Get(csv) ? $"--basket and {(invocation.IsJson ? "--json" : "--csv")} both claim standard output. Choose one."
            : null;
        return problem is null ? invocation.Get(basket) is not null : throw new DrmvException(ExitCode.BadUsage, problem);
    }

    private static void Print(Invocation invocation, Decision decision, HoldingsSnapshot? start, TradeTerms terms, WeeklyPrices table) => invocation.Print(
        () => AccountJson.Allocation(decision).With(start is null ? [] : OrdersJson(decision, start, terms)).With(ResearchJson.Source(table)),
        terminal =>
        {
            terminal.Line($"{decision.ModelName} target at the close of the week of {decision.Week:O}, from {DisplayText.Source(table)}");
            terminal.Target(decision);
            if (start is not null)
            {
                terminal.Holdings(start);
                var held = start.Account.Equity() - start.Account.Cash;
                terminal.Line($"\nOrders, from {DisplayText.Money(start.Held.Cash)} in cash and {DisplayText.Money(held)} in the portfolio's tickers");
                terminal.OrdersAndRest(decision);
                terminal.Lines([.. TermNotes(decision, start, terms)]);
            }
        });

    private static bool IsWithinBand(Decision decision, TradeTerms terms) =>
        terms.DriftBand > 0 && decision.Orders.Count == 0 && Math.Round(decision.Distance, 12) <= terms.DriftBand;

    /// <summary>Names the settings that keep the orders from going all the way to the target.</summary>
    private static IEnumerable<string> TermNotes(Decision decision, HoldingsSnapshot start, TradeTerms terms)
    {
        const double Noticeable = 0.00005;
        if (IsWithinBand(decision, terms))
        {
            yield return $"The drift band holds the orders back: the holdings are {DisplayText.Percent(decision.Distance)} from the target, "
                + $"and Account:DriftBand allows {DisplayText.Percent(terms.DriftBand)}.";
        }
        else if (decision.Distance > Noticeable && terms.BuyOnly)
        {
            yield return "Account:BuyOnly is set, so nothing is sold to come nearer to the target.";
        }

        if (!IsWithinBand(decision, terms) && decision.Distance > Noticeable && terms.SmallestOrder > terms.MinTrade && start.Account.Equity() > start.Account.Cash)
        {
            yield return $"Orders under {DisplayText.Money(terms.SmallestOrder)} are left out, since their commission would be above Account:MaxCommissionShare.";
        }

        if (terms.CashReserve > 0)
        {
            yield return $"Account:CashReserve keeps {DisplayText.Money(terms.CashReserve)} out of the market"
                + (decision.CashAfter < terms.CashReserve ? $", and the cash is {DisplayText.Money(terms.CashReserve - decision.CashAfter)} short of it." : ".");
        }
    }

    private static JsonObject OrdersJson(Decision decision, HoldingsSnapshot start, TradeTerms terms) => new()
    {
        ["holdings"] = HoldingsSummary.ToJson(start),
        ["orders"] = AccountJson.Orders(decision.Orders),
        ["cashAfter"] = Json.Trimmed(decision.CashAfter),
        ["distance"] = decision.Distance,
        ["withinBand"] = IsWithinBand(decision, terms),
        ["outside"] = Json.Array(start.Outside, held => new JsonObject { ["ticker"] = held.Symbol, ["quantity"] = held.Quantity, ["value"] = held.Value }),
    };

    private static void WriteWeights(TextWriter target, Decision decision, bool withCashWeight)
    {
        using var file = new CsvWriter(target, withCashWeight ? ["ticker", "weight", "cashWeight"] : ["ticker", "weight"]);
        foreach (var (ticker, weight) in decision.Allocation.Tickers.Zip(decision.Allocation.Weights))
        {
            file.Row(withCashWeight ? [ticker, weight, decision.CashWeight] : [ticker, weight]);
        }
    }

    private static void WriteOrders(TextWriter target, IReadOnlyList<Order> orders)
    {
        using var file = new CsvWriter(target, ["ticker", "side", "quantity", "price"]);
        foreach (var order in orders)
        {
            file.Row(order.Ticker, DisplayText.Side(order.Quantity), Math.Abs(order.Quantity), order.Mark.Price);
        }
    }
}

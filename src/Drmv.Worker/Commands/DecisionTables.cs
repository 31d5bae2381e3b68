using Drmv.Worker.Output;
using Drmv.Worker.Pipeline;
using Drmv.Worker.Trading;
using Drmv.Worker.Trading.Sizing;

namespace Drmv.Worker.Commands;

/// <summary>Targets and orders for a person, as several commands show them.</summary>
internal static class DecisionTables
{
    public static void Target(this Terminal terminal, Decision decision)
    {
        var allocation = decision.Allocation;
        var targets = Words.Targets(allocation).ToList();
        terminal.Table(1, ["Ticker", "Weight"], targets.Select(target => new[] { target.Ticker, Words.Percent(target.Weight) }));
        if (targets.Count < allocation.Tickers.Count)
        {
            terminal.Line($"No weight: {Listing.Of(allocation.Tickers.Except(targets.Select(target => target.Ticker)))}.");
        }

        LeftOut(decision).ForEach(terminal.Line);
        terminal.Line($"Weekly mean {Words.Percent(allocation.ExpectedReturn)} and standard deviation {Words.Percent(allocation.Std)} in the window.");
        if (allocation.Theta > 0)
        {
            terminal.Line(
                $"Worst case within the radius θ = {allocation.Theta:G3}: "
                + $"mean {Words.Percent(allocation.WorstCaseReturn)}, standard deviation {Words.Percent(allocation.WorstCaseStd)}.");
        }

        if (allocation.ImpliedGamma is { } gamma)
        {
            terminal.Line($"The return floor implies γ = {gamma:G4}.");
        }

        if (decision.Model != Strategy.Model.Equal)
        {
            terminal.Line(allocation.SelectionGap is { } selectionGap
                ? $"Objective {allocation.Objective:G6}, proved optimal on these names to {Words.Small(allocation.Gap)}. "
                    + $"Other names could improve it by at most {Words.Small(selectionGap)}."
                : $"Objective {allocation.Objective:G6}, proved optimal to a gap of {Words.Small(allocation.Gap)}.");
        }
    }

    public static List<string> LeftOut(Decision decision) =>
        [.. decision.Excluded.GroupBy(left => left.Reason, left => left.Ticker).Select(alike => $"Left out ({alike.Key}): {string.Join(", ", alike)}.")];

    public static void Orders(this Terminal terminal, IReadOnlyList<Order> orders)
    {
        if (orders.Count == 0)
        {
            terminal.Line("No orders.");
            return;
        }

        terminal.Table(2, ["Side", "Ticker", "Quantity", "Price", "Value"], orders.Select(order => new[]
        {
            Words.Side(order.Quantity),
            order.Ticker,
            Words.Quantity(order.Quantity),
            Words.Price(order.Mark.Price),
            Words.Money(TradeTerms.ValueOf(Math.Abs(order.Quantity), order.Mark.Price)),
        }));
    }

    public static void OrdersAndRest(this Terminal terminal, Decision decision)
    {
        terminal.Orders(decision.Orders);
        terminal.Line($"That leaves {Words.Money(decision.CashAfter)} in cash, and the holdings {Words.Percent(decision.Distance)} from the target.");
    }
}

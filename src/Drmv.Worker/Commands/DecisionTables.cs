using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Output;

namespace Drmv.Worker.Commands;

/// <summary>Targets and orders for a person, as several commands show them.</summary>
internal static class DecisionTables
{
    public static void Target(this Terminal terminal, Decision decision)
    {
        var allocation = decision.Allocation;
        var targets = DisplayText.Targets(allocation).ToList();
        terminal.Table(1, ["Ticker", "Weight"], targets.Select(target => new[] { target.Ticker, DisplayText.Percent(target.Weight) }));
        if (targets.Count < allocation.Tickers.Count)
        {
            terminal.Line($"No weight: {ListText.Of(allocation.Tickers.Except(targets.Select(target => target.Ticker)))}.");
        }

        terminal.Lines([DisplayText.SetAside(decision), .. LeftOut(decision)]);
        terminal.Line($"Weekly mean {DisplayText.Percent(allocation.ExpectedReturn)} and standard deviation {DisplayText.Percent(allocation.Std)} in the window.");
        if (allocation.Theta > 0)
        {
            terminal.Line(
                $"Worst case within the radius θ = {allocation.Theta:G3}: "
                + $"mean {DisplayText.Percent(allocation.WorstCaseReturn)}, standard deviation {DisplayText.Percent(allocation.WorstCaseStd)}.");
            terminal.Line(DisplayText.MeanBound(decision));
        }

        if (allocation.ImpliedGamma is { } gamma)
        {
            terminal.Line($"The return floor implies γ = {gamma:G4}.");
        }

        if (!allocation.IsProved)
        {
            terminal.Line(DisplayText.Unproved);
        }
        else if (decision.IsProvedOptimal())
        {
            terminal.Line(allocation.SelectionGap is { } selectionGap
                ? $"Objective {allocation.Objective:G6}, proved optimal on these names to {DisplayText.Small(allocation.Gap)}. "
                    + $"Other names could improve it by at most {DisplayText.Small(selectionGap)}."
                : $"Objective {allocation.Objective:G6}, proved optimal to a gap of {DisplayText.Small(allocation.Gap)}.");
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
            DisplayText.Side(order.Quantity),
            order.Ticker,
            DisplayText.Quantity(order.Quantity),
            DisplayText.Price(order.Mark.Price),
            DisplayText.Money(TradeTerms.ValueOf(Math.Abs(order.Quantity), order.Mark.Price)),
        }));
    }

    public static void OrdersAndRest(this Terminal terminal, Decision decision)
    {
        terminal.Orders(decision.Orders);
        terminal.Line($"That leaves {DisplayText.Money(decision.CashAfter)} in cash, and the holdings {DisplayText.Percent(decision.Distance)} from the target.");
    }
}

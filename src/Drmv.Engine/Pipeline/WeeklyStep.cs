using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>The event that drives the pipeline.</summary>
/// <param name="IsMissed">A later week has closed too, so this one is valued but never traded.</param>
public readonly record struct WeekClosed(DateOnly Week, bool IsMissed = false);

/// <summary>
/// The one pipeline: a function from an account, the rules and the prices up to a week to a new account and its events.
/// It cannot tell a live run from a replay.
/// </summary>
public static class WeeklyStep
{
    /// <summary>Settles, values, and decides if a decision is due. The week is the account's next one, or its last if that was skipped.</summary>
    /// <exception cref="MarketDataException">The prices cannot serve these rules.</exception>
    public static StepResult Run(Account account, RebalanceOptions rules, PointInTimePrices allPrices, WeekClosed closed, RadiusSource? radius = null)
    {
        var week = closed.Week;
        var prices = allPrices.Through(week);
        var ledger = new Ledger(account);
        if (!account.IsOpen)
        {
            ledger.Record(new AccountOpened(rules.OpeningCash, prices.IsSynthetic));
        }

        SimulatedBroker.Settle(ledger, rules.Terms, rules.Calendar, prices);
        NoteNewTickers(ledger, prices, week);
        MarkToMarket.ToWeek(ledger, rules.Terms, prices, week);
        if (account.LastValuation?.Week != week)
        {
            ledger.Record(ledger.Value(week));
        }

        var isDue = account.LastDecidedWeek is not { } decided || decided.AddDays(7 * rules.RebalanceWeeks) <= week;
        return !isDue ? End(ledger, WeekStatus.OffWeek)
            : closed.IsMissed ? End(ledger, WeekStatus.Missed)
            : DecideAndTrade(ledger, rules, prices, week, radius);
    }

    /// <summary>The step's first part alone: fills the orders that were waiting for an open.</summary>
    public static StepResult Settle(Account account, RebalanceOptions rules, PointInTimePrices prices)
    {
        var ledger = new Ledger(account);
        SimulatedBroker.Settle(ledger, rules.Terms, rules.Calendar, prices);
        return new(ledger.Account, ledger.Events) { Warnings = ledger.Warnings };
    }

    private static StepResult DecideAndTrade(Ledger ledger, RebalanceOptions rules, PointInTimePrices prices, DateOnly week, RadiusSource? radius)
    {
        var universe = Universe.Of(prices, rules, week);
        var hasHistory = ledger.Account.LastDecidedWeek is not null && prices.FirstWeek <= week.AddDays(-7 * rules.Window);
        if (universe.Window is null && hasHistory)
        {
            return End(ledger, WeekStatus.Skipped, "No ticker has both a price this week and a full window.");
        }

        RequireOpens(rules, prices, universe);
        Decision decision;
        DecisionInputs inputs;
        try
        {
            (decision, inputs) = Decider.Decide(ledger.Account, rules, prices, universe, week, radius);
        }
        catch (AllocationException failure)
        {
            return End(ledger, WeekStatus.Skipped, failure.Message);
        }

        ledger.Record(new WeekEnded(week, WeekStatus.Decided));
        SimulatedBroker.Place(ledger, rules.Terms, rules.Fill, week, decision.Orders);
        var record = new WeekRecord(ledger.Account.LastValuation!, WeekStatus.Decided)
        {
            Decision = decision,
            Warnings = [.. ledger.Warnings, .. decision.Allocation.Warnings],
        };
        return new(ledger.Account, ledger.Events, record, inputs);
    }

    private static StepResult End(Ledger ledger, WeekStatus status, string? reason = null)
    {
        var valuation = ledger.Account.LastValuation!;
        ledger.Record(new WeekEnded(valuation.Week, status));
        return new(ledger.Account, ledger.Events, new(valuation, status) { Reason = reason, Warnings = ledger.Warnings });
    }

    private static void NoteNewTickers(Ledger ledger, PointInTimePrices prices, DateOnly week)
    {
        var seen = ledger.Account.SeenTickers;
        var tickers = Enumerable.Range(0, prices.Count)
            .Where(asset => !seen.Contains(prices.TickerOf(asset)) && prices.CloseOf(asset, week) is not null)
            .Select(prices.TickerOf)
            .ToList();
        if (tickers.Count > 0)
        {
            ledger.Record(new TickersSeen(tickers));
        }
    }

    private static void RequireOpens(RebalanceOptions rules, PointInTimePrices prices, Universe universe)
    {
        if (rules.Fill == FillTime.NextOpen && universe.Assets.FirstOrDefault(asset => !prices.HasOpens(asset), -1) is >= 0 and var lacking)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"Account:Fill is next-open, but {prices.Source} has no daily opens for {prices.TickerOf(lacking)}. "
                + "Use daily prices with an Open column or a live feed, or set Account:Fill to close.");
        }
    }
}

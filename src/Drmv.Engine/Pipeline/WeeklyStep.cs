using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>The event that drives the pipeline.</summary>
/// <param name="Week">The Friday that names the week.</param>
/// <param name="IsMissed">A later week has closed too, so this one is valued but never traded.</param>
public readonly record struct WeekClosed(DateOnly Week, bool IsMissed = false)
{
    /// <summary>Whether the caller has applied the week's marks, income and cash flows itself, as it does for a broker's account.</summary>
    public bool IsBooked { get; init; }
}

/// <summary>
/// The one pipeline, in two pure halves: <see cref="Decide"/> gives a target and orders, and <see cref="Apply"/> takes fills and other
/// events. Neither can tell a live run from a replay.
/// </summary>
public static class WeeklyStep
{
    /// <summary>Values the account at a week's close and, if a decision is due, gives the target and its orders. Nothing is filled.</summary>
    /// <remarks>The week is the account's next one, or its last if that was skipped.</remarks>
    /// <exception cref="MarketDataException">The prices cannot serve these options.</exception>
    public static StepResult Decide(Account account, RebalanceOptions options, PointInTimePrices prices, WeekClosed closed)
    {
        var ledger = new Ledger(account);
        return Result(ledger, DecideOn(ledger, options, prices.Through(closed.Week), closed, cache: null));
    }

    /// <summary>Books fills, dividends, splits and cash flows, wherever they come from.</summary>
    /// <exception cref="InvalidOperationException">An event would overdraw the cash or sell what is not held.</exception>
    public static StepResult Apply(Account account, IEnumerable<AccountEvent> events)
    {
        var ledger = new Ledger(account);
        foreach (var happened in events)
        {
            ledger.Record(happened);
        }

        return new(ledger.Account, ledger.Events);
    }

    /// <summary>A whole week with simulated fills: settles waiting orders, decides, and fills or places the new orders.</summary>
    /// <exception cref="MarketDataException">The prices cannot serve these options.</exception>
    public static StepResult Run(Account account, RebalanceOptions options, PointInTimePrices prices, WeekClosed closed) =>
        Run(account, options, prices, closed, cache: null);

    /// <summary>Simulates the fills of the orders that were waiting for an open, and nothing else.</summary>
    public static StepResult Settle(Account account, RebalanceOptions options, PointInTimePrices prices)
    {
        var ledger = new Ledger(account);
        SimulatedBroker.Settle(ledger, options, prices);
        return new(ledger.Account, ledger.Events) { Warnings = ledger.Warnings };
    }

    internal static StepResult Run(Account account, RebalanceOptions options, PointInTimePrices allPrices, WeekClosed closed, IEstimateCache? cache)
    {
        var prices = allPrices.Through(closed.Week);
        var ledger = new Ledger(account);
        SimulatedBroker.Settle(ledger, options, prices);
        var ending = DecideOn(ledger, options, prices, closed, cache);
        if (ending.Decision is { } decision)
        {
            SimulatedBroker.Place(ledger, options.Terms, options.Fill, closed.Week, decision.Orders);
        }

        return Result(ledger, ending);
    }

    private static Ending DecideOn(Ledger ledger, RebalanceOptions options, PointInTimePrices prices, WeekClosed closed, IEstimateCache? cache)
    {
        var week = closed.Week;
        if (!ledger.Account.IsOpen)
        {
            ledger.Record(new AccountOpened(options.OpeningCash, prices.IsSynthetic));
        }

        NoteNewTickers(ledger, prices, week);
        var cashRate = options.HasCashRate && ledger.Account.LastValuation is { } last && (last.Week != week || last.Return is not null)
            ? CashRate.Of(options, prices, week)
            : (double?)null;
        if (cashRate is not null && CashRate.StaleWarning(options, prices, week) is { } stale)
        {
            ledger.Warn(stale);
        }

        var isValued = ledger.Account.LastValuation?.Week == week;
        if (!closed.IsBooked)
        {
            if (!isValued)
            {
                PayIn(ledger, options, week, cashRate);
            }

            MarkToMarket.ToWeek(ledger, options, prices, week);
        }

        if (!isValued)
        {
            ledger.Record(ledger.Value(week));
        }

        var isDue = ledger.Account.LastDecidedWeek is not { } decided || decided.AddDays(7 * options.RebalanceWeeks) <= week;
        var ending = !isDue ? new(WeekStatus.OffWeek) : closed.IsMissed ? new(WeekStatus.Missed) : Solve(ledger.Account, options, prices, week, cache);
        ledger.Record(new WeekEnded(week, ending.Status));
        return ending with { CashRate = cashRate };
    }

    /// <summary>The week's interest, and then its contribution.</summary>
    private static void PayIn(Ledger ledger, RebalanceOptions options, DateOnly week, double? cashRate)
    {
        if (options.CashRates is not null && cashRate is { } rate && ledger.Account.InterestAt(rate) is not 0 and var interest)
        {
            ledger.Record(new InterestPaid(week, rate, interest));
        }

        if (options.Contribution > 0 && ledger.Account.FirstWeek is { } first && (week.DayNumber - first.DayNumber) / 7 % options.ContributionWeeks == 0)
        {
            ledger.Record(new Deposited(options.Contribution));
        }
    }

    private static Ending Solve(Account account, RebalanceOptions options, PointInTimePrices prices, DateOnly week, IEstimateCache? cache)
    {
        var universe = cache?.UniverseOf(prices, options, week) ?? Universe.Of(prices, options, week);
        var hasHistory = account.LastDecidedWeek is not null && prices.FirstWeek <= week.AddDays(-7 * options.Window);
        if (universe.Window is null && hasHistory)
        {
            return new(WeekStatus.Skipped, Reason: "No ticker has both a price this week and a full window.");
        }

        RequireOpens(options, prices, universe);
        try
        {
            var (decision, inputs) = Decider.Decide(account, options, prices, universe, week, cache);
            return new(WeekStatus.Decided, decision, inputs);
        }
        catch (AllocationException failure)
        {
            return new(WeekStatus.Skipped, Reason: failure.Message);
        }
    }

    private static StepResult Result(Ledger ledger, Ending ending)
    {
        var week = new WeekRecord(ledger.Account.LastValuation!, ending.Status)
        {
            Decision = ending.Decision,
            CashRate = ending.CashRate,
            Reason = ending.Reason,
            Warnings = [.. ledger.Warnings, .. ending.Decision?.Allocation.Warnings ?? []],
        };
        return new(ledger.Account, ledger.Events, week, ending.Inputs);
    }

    private static void NoteNewTickers(Ledger ledger, PointInTimePrices prices, DateOnly week)
    {
        var closes = prices.ClosesOf(week);
        List<string>? tickers = null;
        foreach (var asset in prices.AssetsOutside(ledger.Account.SeenTickers))
        {
            if (closes[asset].Exists)
            {
                (tickers ??= []).Add(prices.TickerOf(asset));
            }
        }

        if (tickers is not null)
        {
            ledger.Record(new TickersSeen(tickers));
        }
    }

    private static void RequireOpens(RebalanceOptions options, PointInTimePrices prices, Universe universe)
    {
        if (options.Fill == FillTime.NextOpen && universe.Assets.FirstOrDefault(asset => !prices.HasOpens(asset), -1) is >= 0 and var lacking)
        {
            throw new MarketDataException(
                MarketDataFault.BadData,
                $"RebalanceOptions.Fill is next-open, but {prices.Source} has no daily opens for {prices.TickerOf(lacking)}. "
                + "Use daily prices with an Open column or a live feed, or set RebalanceOptions.Fill to close.");
        }
    }

    private readonly record struct Ending(
        WeekStatus Status, Decision? Decision = null, DecisionInputs? Inputs = null, string? Reason = null, double? CashRate = null);
}

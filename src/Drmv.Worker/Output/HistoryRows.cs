using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;

namespace Drmv.Worker.Output;

internal enum HistoryTable
{
    Decisions,
    Fills,
    Equity,
}

/// <summary>An account's history as tables, the same for a stored account and a replayed one.</summary>
internal static class HistoryRows
{
    /// <param name="withCashWeight">Adds a last column to the decisions. Without a trend rule they keep the columns that scripts know.</param>
    public static string[] Header(HistoryTable table, bool withCashWeight) => table switch
    {
        HistoryTable.Decisions => ["week", "model", "ticker", "weight", "theta", "objective", "gap", .. withCashWeight ? ["cashWeight"] : (string[])[]],
        HistoryTable.Fills => ["week", "date", "ticker", "side", "quantity", "price", "cost"],
        _ => ["week", "equity", "cash", "status"],
    };

    public static IEnumerable<object?[]> Of(HistoryTable table, StepResult step, bool withCashWeight) =>
        table == HistoryTable.Fills ? step.Events.SelectMany(Fills) : Of(table, step.Week!, withCashWeight);

    /// <summary>A week's rows of the decisions or the equity.</summary>
    public static IEnumerable<object?[]> Of(HistoryTable table, WeekRecord week, bool withCashWeight) => (table, week.Decision) switch
    {
        (HistoryTable.Equity, _) => [[week.Week, week.Valuation.Equity, week.Valuation.Cash, week.Status]],
        (HistoryTable.Decisions, { Allocation: var allocation } decision) => allocation.Tickers.Zip(
            allocation.Weights,
            (ticker, weight) => (object?[])
            [
                week.Week, decision.ModelName, ticker, weight, allocation.Theta, allocation.Objective, allocation.ProvedGap(),
                .. withCashWeight ? [decision.CashWeight] : (object?[])[],
            ]),
        _ => [],
    };

    public static IEnumerable<object?[]> Fills(AccountEvent happened) => happened is Filled fill
        ? [[fill.Week, fill.Date, fill.Ticker, DisplayText.Side(fill.Quantity), Math.Abs(fill.Quantity), fill.Price, fill.Cost]]
        : [];
}

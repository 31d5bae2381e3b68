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
    public static string[] Header(HistoryTable table) => table switch
    {
        HistoryTable.Decisions => ["week", "model", "ticker", "weight", "theta", "objective", "gap"],
        HistoryTable.Fills => ["week", "date", "ticker", "side", "quantity", "price", "cost"],
        _ => ["week", "equity", "cash", "status"],
    };

    public static IEnumerable<object?[]> Of(HistoryTable table, StepResult step) =>
        table == HistoryTable.Fills ? step.Events.SelectMany(Fills) : Of(table, step.Week!);

    /// <summary>A week's rows of the decisions or the equity.</summary>
    public static IEnumerable<object?[]> Of(HistoryTable table, WeekRecord week) => (table, week.Decision) switch
    {
        (HistoryTable.Equity, _) => [[week.Week, week.Valuation.Equity, week.Valuation.Cash, week.Status]],
        (HistoryTable.Decisions, { Allocation: var allocation } decision) => allocation.Tickers.Zip(
            allocation.Weights,
            (ticker, weight) => new object?[]
            {
                week.Week, decision.ModelName, ticker, weight, allocation.Theta, allocation.Objective, allocation.ProvedGap(),
            }),
        _ => [],
    };

    public static IEnumerable<object?[]> Fills(AccountEvent happened) => happened is Filled fill
        ? [[fill.Week, fill.Date, fill.Ticker, DisplayText.Side(fill.Quantity), Math.Abs(fill.Quantity), fill.Price, fill.Cost]]
        : [];
}

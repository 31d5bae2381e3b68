using Drmv.Worker.Pipeline;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Output;

internal enum HistoryTable
{
    Decisions,
    Fills,
    Equity,
}

/// <summary>One table of an account's history as CSV, the same for a stored account and a replayed one.</summary>
internal sealed class HistoryCsv(HistoryTable table, TextWriter target) : IDisposable
{
    private readonly CsvWriter csv = new(target, table switch
    {
        HistoryTable.Decisions => ["week", "model", "ticker", "weight", "theta", "objective", "gap"],
        HistoryTable.Fills => ["week", "date", "ticker", "side", "quantity", "price", "cost"],
        _ => ["week", "equity", "cash", "status"],
    });

    public void Add(WeekRecord week)
    {
        if (table == HistoryTable.Equity)
        {
            csv.Row(week.Week, week.Valuation.Equity, week.Valuation.Cash, week.Status);
        }
        else if (table == HistoryTable.Decisions && week.Decision is { Allocation: var allocation } decision)
        {
            foreach (var (ticker, weight) in allocation.Tickers.Zip(allocation.Weights))
            {
                csv.Row(week.Week, decision.Model, ticker, weight, allocation.Theta, allocation.Objective, allocation.Gap);
            }
        }
    }

    public void Add(AccountEvent happened)
    {
        if (table == HistoryTable.Fills && happened is Filled fill)
        {
            csv.Row(fill.Week, fill.Date, fill.Ticker, Words.Side(fill.Quantity), Math.Abs(fill.Quantity), fill.Price, fill.Cost);
        }
    }

    public void Dispose() => csv.Dispose();
}

using System.Collections.Concurrent;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;

namespace Drmv.Worker.Output;

/// <summary>The CSV files of <c>backtest --out</c>, written as the replay goes so that no fill has to be kept in memory.</summary>
internal sealed class BacktestFiles(string folder, bool withCashWeight) : IDisposable
{
    private readonly ConcurrentDictionary<(string Run, HistoryTable Table), (StreamWriter File, CsvWriter Csv)> tables = [];

    /// <summary>Each run may call this from a thread of its own.</summary>
    public void Add(string run, StepResult step)
    {
        foreach (var table in Enum.GetValues<HistoryTable>())
        {
            var csv = tables.GetOrAdd((run, table), Create).Csv;
            foreach (var row in HistoryRows.Of(table, step, withCashWeight))
            {
                csv.Row(row);
            }
        }
    }

    public void AddSummary(BacktestResult result)
    {
        using var file = UserFile.Create(Path.Combine(folder, "summary.csv"));
        using var csv = new CsvWriter(file, ["model", "finalWealth", "cagr", "sharpe", "maxDrawdown", "turnover", "costs", "skippedWeeks", "pValue", "source"]);
        void Row(string name, AccountStatistics figures, double? pValue) => csv.Row(
            name, figures.Performance.FinalWealth, figures.Performance.Cagr, figures.Performance.Sharpe, figures.Performance.MaxDrawdown,
            figures.Turnover, figures.Costs, figures.SkippedWeeks, pValue, DisplayText.Source(result.Prices));

        foreach (var run in result.Runs)
        {
            Row(run.Name, run.Statistics, run.VersusEqual.Test?.PValue);
        }

        if (result.Benchmark is { } benchmark)
        {
            Row(benchmark.Ticker, benchmark.Statistics, pValue: null);
        }
    }

    public void Dispose()
    {
        foreach (var (file, csv) in tables.Values)
        {
            csv.Dispose();
            file.Dispose();
        }
    }

    private (StreamWriter, CsvWriter) Create((string Run, HistoryTable Table) key)
    {
        var file = UserFile.Create(Path.Combine(folder, $"{key.Run}-{key.Table.Name()}.csv"));
        return (file, new(file, HistoryRows.Header(key.Table, withCashWeight)));
    }
}

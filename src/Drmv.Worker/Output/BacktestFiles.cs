using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.Strategy;

namespace Drmv.Worker.Output;

/// <summary>The CSV files of <c>backtest --out</c>, written as the replay goes so that no fill has to be kept in memory.</summary>
internal sealed class BacktestFiles : IDisposable
{
    private readonly string folder;
    private readonly bool withCashWeight;
    private readonly List<(IPortfolioModel Model, HistoryTable Table, StreamWriter File, CsvWriter Csv)> tables = [];

    public BacktestFiles(string folder, IEnumerable<IPortfolioModel> models, bool withCashWeight)
    {
        (this.folder, this.withCashWeight) = (folder, withCashWeight);
        foreach (var model in models)
        {
            foreach (var table in Enum.GetValues<HistoryTable>())
            {
                var file = UserFile.Create(Path.Combine(folder, $"{model.Name}-{table.Name()}.csv"));
                tables.Add((model, table, file, new(file, HistoryRows.Header(table, withCashWeight))));
            }
        }
    }

    public void Add(IPortfolioModel model, StepResult step)
    {
        foreach (var (_, table, _, csv) in tables.Where(open => open.Model == model))
        {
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
        foreach (var run in result.Runs)
        {
            var (statistics, performance) = (run.Statistics, run.Statistics.Performance);
            csv.Row(
                run.Model.Name, performance.FinalWealth, performance.Cagr, performance.Sharpe, performance.MaxDrawdown,
                statistics.Turnover, statistics.Costs, statistics.SkippedWeeks, run.VersusEqual?.PValue, DisplayText.Source(result.Prices));
        }
    }

    public void Dispose()
    {
        foreach (var (_, _, file, csv) in tables)
        {
            csv.Dispose();
            file.Dispose();
        }
    }
}

using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using Drmv.Worker.Research;

namespace Drmv.Worker.Output;

/// <summary>The CSV files of <c>backtest --out</c>, written as the replay goes so that no fill has to be kept in memory.</summary>
internal sealed class BacktestFiles : IDisposable
{
    private readonly string folder;
    private readonly List<(Model Model, HistoryTable Table, StreamWriter File, CsvWriter Csv)> tables = [];

    public BacktestFiles(string folder, IEnumerable<Model> models)
    {
        this.folder = folder;
        foreach (var model in models)
        {
            foreach (var table in Enum.GetValues<HistoryTable>())
            {
                var file = UserFile.Create(Path.Combine(folder, $"{model.Name()}-{table.Name()}.csv"));
                tables.Add((model, table, file, new(file, HistoryRows.Header(table))));
            }
        }
    }

    public void Add(Model model, StepResult step)
    {
        foreach (var (_, table, _, csv) in tables.Where(open => open.Model == model))
        {
            foreach (var row in HistoryRows.Of(table, step))
            {
                csv.Row(row);
            }
        }
    }

    public void AddSummary(BacktestResult result)
    {
        using var file = UserFile.Create(Path.Combine(folder, "summary.csv"));
        using var csv = new CsvWriter(file, ["model", "finalWealth", "cagr", "sharpe", "maxDrawdown", "turnover", "costs", "skippedWeeks", "pValue", "source"]);
        foreach (var (model, _, figures, versusEqual) in result.Runs)
        {
            var performance = figures.Performance;
            csv.Row(
                model, performance.FinalWealth, performance.Cagr, performance.Sharpe, performance.MaxDrawdown,
                figures.Turnover, figures.Costs, figures.SkippedWeeks, versusEqual?.PValue, DisplayText.Source(result.Replay.Table));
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

using Drmv.Strategy;
using Drmv.Worker.Pipeline;
using Drmv.Worker.Research;

namespace Drmv.Worker.Output;

/// <summary>The CSV files of <c>backtest --out</c>, written as the replay goes so that no fill has to be kept in memory.</summary>
internal sealed class BacktestFiles : IDisposable
{
    private readonly string folder;
    private readonly List<(Model Model, StreamWriter File, HistoryCsv Table)> tables = [];

    public BacktestFiles(string folder, IEnumerable<Model> models)
    {
        this.folder = folder;
        foreach (var model in models)
        {
            foreach (var table in Enum.GetValues<HistoryTable>())
            {
                var file = UserFile.Create(Path.Combine(folder, $"{model.Name()}-{table.Name()}.csv"));
                tables.Add((model, file, new(table, file)));
            }
        }
    }

    public void Add(Model model, StepResult step)
    {
        foreach (var (_, _, table) in tables.Where(open => open.Model == model))
        {
            table.Add(step.Week!);
            step.Events.ToList().ForEach(table.Add);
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
                figures.Turnover, figures.Costs, figures.SkippedWeeks, versusEqual?.PValue, Words.Source(result.Replay.Table));
        }
    }

    public void Dispose()
    {
        foreach (var (_, file, table) in tables)
        {
            table.Dispose();
            file.Dispose();
        }
    }
}

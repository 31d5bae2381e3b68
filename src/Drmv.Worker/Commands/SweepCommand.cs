using System.CommandLine;
using Drmv.Worker.Output;
using Drmv.Worker.Reports;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Commands;

internal sealed class SweepCommand : DrmvCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        HelpName = "NAME=V1,V2",
        Description = "A setting and its values, as in Gamma=0.1,0.2 or Theta=-30%,+30%. Repeat it for a grid.",
        Required = true,
    };

    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The backtests' first week.");
    private readonly Option<DateOnly?> to = CommonOptions.Date("--to", "The backtests' last week.");
    private readonly Option<int?> periods = CommonOptions.Periods("Sweeps plans of this many periods in place of backtests.");
    private readonly Option<DateOnly?> asOf = CommonOptions.Date("--as-of", "The plans' last week.");
    private readonly Option<string> report = ReportFile.Option();

    public SweepCommand()
        : base("sweep", "Runs a grid of backtests or plans, and compares each with the unvaried settings.")
    {
        Add(vary);
        Add(from);
        Add(to);
        Add(periods);
        Add(asOf);
        Add(report);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var reportFile = ReportFile.Named(invocation.Get(report), invocation);
        var (planned, range) = (invocation.Get(periods), invocation.Range(from, to));
        if (planned is null ? invocation.Get(asOf) is not null : range != (null, null))
        {
            throw new DrmvException(ExitCode.BadUsage, "A sweep of backtests takes --from and --to, and one of plans takes --periods and --as-of. Choose one.");
        }

        var axes = Array.ConvertAll(invocation.Get(vary)!, text => SweepAxis.Parse(text, portfolio.Effective));
        var grid = SweepGrid.Of(invocation.SettingsRequest, portfolio, axes);
        var longest = grid.Portfolios.MaxBy(each => each.Rules.Window)!;
        var rules = grid.Portfolios.Select(each => each.Rules);
        var prices = planned is { } count
            ? await PlanCommand.OpenAsync(invocation, longest, count, invocation.Get(asOf), rules, cancellationToken)
            : await BacktestCommand.OpenAsync(invocation, longest, range, rules, cancellationToken);
        var result = await invocation.WithProgressAsync("Sweeping", progress => Task.FromResult(
            grid.Run(prices, new() { From = range.From, PlanPeriods = planned, Progress = progress }, cancellationToken)));

        invocation.Warn([.. result.Result.Warnings, .. CostWarning(result), .. result.Cells.Prepend(result.Baseline).SelectMany(cell => Warnings(result, cell))]);
        if (reportFile is not null)
        {
            await reportFile.WriteAsync(Report.SweepAsync(result, invocation.CommandLine));
        }

        invocation.Print(() => ResearchJson.Sweep(result), terminal => Show(terminal, result));
        return result.Cells.All(cell => cell.Result.Failure is not null) ? ExitCode.NoAnswer : ExitCode.Done;
    }

    private static string NameOf(GridResult sweep, GridCell cell) =>
        cell.Values.Count == 0 ? "Unvaried" : string.Join(", ", sweep.Axes.Zip(cell.Values, (axis, value) => $"{axis.Path}={value}"));

    private static IEnumerable<string> Warnings(GridResult sweep, GridCell cell) => cell switch
    {
        { Result.Failure: { } failure } => [$"{NameOf(sweep, cell)}: {failure}"],
        { Result.Statistics.SkippedWeeks: > 0 and var skipped } => [$"{NameOf(sweep, cell)}: {skipped} of {sweep.Period!.Weeks} weeks were skipped."],
        _ => cell.Result.Warnings,
    };

    /// <summary>One warning for the grid, with the figure of its dearest cell.</summary>
    private static IEnumerable<string> CostWarning(GridResult sweep) =>
        sweep.Cells.Prepend(sweep.Baseline).MaxBy(cell => cell.Result.Statistics?.CostRate) is { Result.Statistics: { } statistics } dearest
        && HighCosts.Warning(statistics) is { } warning
            ? [$"{NameOf(sweep, dearest)} is the dearest cell. {warning}"]
            : [];

    private static void Show(Terminal terminal, GridResult sweep)
    {
        string Figure(SweepMetric figure, GridCell cell) => cell != sweep.Baseline && figure.Relative(cell, sweep.Baseline) is { } change
            ? $"{DisplayText.Fixed(figure.Of(cell), 4)} ({100 * change:+0.0;-0.0;0.0}%)"
            : DisplayText.Fixed(figure.Of(cell), 4);

        terminal.Line(sweep.Period is { } period
            ? $"{ReportText.Count(sweep.Cells.Count, "backtest")}, {period.FirstWeek:O} to {period.LastWeek:O}, from {DisplayText.Source(sweep.Prices)}\n"
                + $"{DisplayText.Assumptions(sweep.Baseline.Portfolio.Rules)}\n{DisplayText.CashRate(sweep.Baseline.Portfolio.Rules)}"
            : $"{ReportText.Count(sweep.Cells.Count, "plan")} of {sweep.PlanPeriods} periods to {sweep.Prices.LastWeek:O}, from {DisplayText.Source(sweep.Prices)}\n"
                + "In sample: each period earns the mean that it was fitted to, so the changes matter and the levels do not.");
        terminal.Table(
            sweep.Axes.Count,
            [.. sweep.Axes.Select(axis => axis.Path.Split(':', 2)[^1]), .. SweepMetric.All.Select(figure => figure.Label)],
            sweep.Cells.Prepend(sweep.Baseline).Select(cell => (string[])
            [
                .. cell == sweep.Baseline ? sweep.Axes.Select(_ => "unvaried") : cell.Values,
                .. SweepMetric.All.Select(figure => Figure(figure, cell)),
            ]));
        if (sweep.Best is { } best)
        {
            terminal.Line($"Highest Sharpe ratio of the varied settings: {NameOf(sweep, best)}.");
            terminal.Line(VerdictText.Hindsight);
        }

        if (sweep.Period is not null)
        {
            terminal.Lines(sweep.Result.WalkForward is { } walk ? [VerdictText.Summary(walk), VerdictText.Sentence(walk)] : [VerdictText.NoWalkForward]);
        }
    }
}

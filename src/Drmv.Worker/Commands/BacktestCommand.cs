using System.CommandLine;
using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Reports;
using Drmv.Worker.Research;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

internal sealed class BacktestCommand : DrmvCommand
{
    private const double FarFromTarget = 0.25;

    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The first week whose return is earned. The first purchase is at the close before.");
    private readonly Option<DateOnly?> to = CommonOptions.Date("--to", "The last week whose return is earned.");
    private readonly Option<string> compare = CommonOptions.Text("--compare", "MODELS", "More models to replay, as in mv,odm, or all. Equal weight always is.");
    private readonly Option<string> output = CommonOptions.Text("--out", "DIR", "Writes each model's equity, decisions and fills there as CSV.");
    private readonly Option<string> report = ReportFile.Option();

    public BacktestCommand()
        : base("backtest", "Replays history through the daemon's pipeline, and compares the result with equal weight.")
    {
        Add(from);
        Add(to);
        Add(compare);
        Add(output);
        Add(report);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var reportFile = ReportFile.Named(invocation.Get(report), invocation);
        var models = Backtest.ModelsOf(portfolio.Rules, ParseModels(invocation.Get(compare)));
        var replay = await OpenAsync(invocation, portfolio, invocation.Range(from, to), models.Select(portfolio.Rules.For), cancellationToken);

        BacktestResult result;
        using (var files = invocation.Get(output) is { } folder ? new BacktestFiles(invocation.FullPath(folder), models) : null)
        {
            var stepsDone = 0;
            result = await invocation.WithProgressAsync("Replaying", progress => Backtest.RunAsync(
                portfolio,
                replay,
                models,
                (model, step) =>
                {
                    files?.Add(model, step);
                    progress?.Report(Interlocked.Increment(ref stepsDone) / ((replay.Weeks + 1.0) * models.Count));
                },
                cancellationToken));
            files?.AddSummary(result);
        }

        invocation.Warn(Warnings(result));
        if (reportFile is not null)
        {
            await reportFile.WriteAsync(Report.BacktestAsync(result, invocation.CommandLine));
        }

        invocation.Print(() => ResearchJson.Backtest(result), terminal => Show(terminal, result));
        if (result.Runs[0].Figures.SkippedWeeks == replay.Weeks)
        {
            invocation.Error($"Every week of {models[0].Name()} was skipped, so its account stayed in cash.");
            return ExitCode.NoAnswer;
        }

        return ExitCode.Done;
    }

    /// <summary>Reads the prices for replays of the same weeks under several rules.</summary>
    /// <param name="longest">The portfolio whose window is the longest.</param>
    public static async Task<Replay> OpenAsync(
        Invocation invocation, PortfolioSettings longest, (DateOnly? From, DateOnly? To) range, IEnumerable<RebalanceOptions> replayed, CancellationToken cancellationToken)
    {
        var need = Replay.RangeOf(longest.Rules, range.From, range.To);
        var prices = await invocation.LoadPricesAsync(longest, need, cancellationToken);
        foreach (var rules in replayed)
        {
            LimitCheck.Require(rules.Strategy, prices.TickersOf(rules));
        }

        var replay = Replay.Over(prices, longest.Rules, range.From);
        invocation.Warn(need.To > prices.LastWeek ? [$"The prices end with the week of {prices.LastWeek:O}, before --to, so the replay ends there."] : []);
        invocation.Warn(prices.Notes());
        return replay;
    }

    private static IEnumerable<Model> ParseModels(string? list) =>
        (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).SelectMany(name => name.ToLowerInvariant() switch
        {
            "all" => Enum.GetValues<Model>(),
            var known when Names.All<Model>().Contains(known) => [Names.Parse<Model>(known)],
            _ => throw new DrmvException(ExitCode.BadUsage, $"--compare has \"{name}\". It takes all, or some of {string.Join(", ", Names.All<Model>())}."),
        });

    private static IEnumerable<string> Warnings(BacktestResult result)
    {
        var (rules, own) = (result.Portfolio.Rules, result.Runs[0]);
        var joined = own.Weeks.SelectMany(week => week.Decision?.Allocation.Tickers ?? []);
        var absent = own.Weeks.LastOrDefault(week => week.Decision is not null)?.Decision!.Excluded.Select(left => left.Ticker).ToList() ?? [];
        absent = absent.Count > 0 ? [.. absent.Except(joined)] : absent;
        return
        [
            // The benchmark never takes limits, which needs no saying.
            .. result.Runs.Where(run => run == own || run.Model != Model.Equal).SelectMany(run => LimitCheck.Unused(rules.For(run.Model).Strategy)),
            .. absent.Count > 0 ? [$"Left out of every decision, for want of a full window: {ListText.Of(absent)}."] : (string[])[],
            .. result.Runs.SelectMany(Warnings),
        ];
    }

    private static IEnumerable<string> Warnings(ModelRun run)
    {
        if (run.Weeks.Count(week => week.Decision?.Distance > FarFromTarget) is > 0 and var far)
        {
            yield return $"{run.Model.Name()}: after {ReportText.Count(far, "decision")} the holdings stayed over {DisplayText.Percent(FarFromTarget, 0)} from the target, "
                + "because its orders were too small to place. Raise Account:Cash, or lower Account:MinTrade or Account:Commission.";
        }

        if (run.Figures.SkippedWeeks > 0 && run.Weeks.First(week => week.Status == WeekStatus.Skipped) is var first)
        {
            yield return $"{run.Model.Name()} skipped {run.Figures.SkippedWeeks} of {run.Weeks.Count - 1} weeks, first {first.Week:O}: {first.Reason}";
        }

        foreach (var week in run.Weeks)
        {
            foreach (var warning in week.Warnings)
            {
                yield return $"{run.Model.Name()}, {week.Week:O}: {warning}";
            }
        }
    }

    private static void Show(Terminal terminal, BacktestResult result)
    {
        var replay = result.Replay;
        terminal.Line($"{replay.Weeks} weeks, {replay.FirstWeek:O} to {replay.LastWeek:O}, from {DisplayText.Source(replay.Table)}");
        terminal.Line(DisplayText.Assumptions(result.Portfolio.Rules));
        terminal.Table(
            1,
            result.Runs.Select(run => run.Model.Name()).Prepend(""),
            FigureRow.All.Select(row => result.Runs.Select(run => row.Format(run.Figures)).Prepend(row.Label)));
        foreach (var run in result.Runs.Where(run => run.Model != Model.Equal))
        {
            terminal.Line(Verdict.Sentence(run.Model, run.VersusEqual));
        }
    }
}

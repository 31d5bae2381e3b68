using System.CommandLine;
using Drmv.Engine;
using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Plugins;
using Drmv.Worker.Prices;
using Drmv.Worker.Reports;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

internal sealed class BacktestCommand : DrmvCommand
{
    /// <summary>What <c>--compare all</c> means. Scripts rely on it, so a new model does not join it.</summary>
    private static readonly Model[] AllModels = [Model.Drmv, Model.Mv, Model.Odm, Model.TwoStage, Model.MinVariance, Model.Equal];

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
        var compared = ParseModels(invocation.Get(compare), invocation.Settings.Plugins).ToList();
        var models = compared.Prepend(portfolio.Rules.Strategy.ActiveModel).Append(PortfolioModels.Of(Model.Equal)).Distinct().ToList();
        var range = invocation.Range(from, to);
        var prices = await OpenAsync(invocation, portfolio, range, models.Select(portfolio.Rules.For), cancellationToken);

        BacktestResult result;
        using (var files = invocation.Get(output) is { } folder ? new BacktestFiles(invocation.FullPath(folder), portfolio.Rules.TrendCash > 0) : null)
        {
            var options = new BacktestOptions { From = range.From, Compare = compared, OnStep = files is null ? null : files.Add };
            result = await invocation.WithProgressAsync(
                "Replaying", progress => Task.FromResult(Backtest.Run(prices, portfolio.Rules, options with { Progress = progress }, cancellationToken)));
            files?.AddSummary(result);
        }

        invocation.Warn(BacktestWarnings.Of(result));
        if (reportFile is not null)
        {
            await reportFile.WriteAsync(Report.BacktestAsync(result, portfolio, invocation.CommandLine));
        }

        invocation.Print(() => ResearchJson.Backtest(result, portfolio.Rules), terminal => Show(terminal, result, portfolio.Rules));
        if (result.Main.Statistics.SkippedWeeks == result.Period.Weeks)
        {
            invocation.Error($"Every week of {result.Main.Name} was skipped, so its account stayed in cash.");
            return ExitCode.NoAnswer;
        }

        return ExitCode.Done;
    }

    /// <summary>Reads the prices for replays of the same weeks under several rules.</summary>
    /// <param name="longest">The portfolio whose window is the longest.</param>
    public static async Task<WeeklyPrices> OpenAsync(
        Invocation invocation, PortfolioSettings longest, (DateOnly? From, DateOnly? To) range, IEnumerable<RebalanceOptions> replayed, CancellationToken cancellationToken)
    {
        var need = RangeOf(longest.Rules, range.From, range.To);
        var prices = await invocation.LoadPricesAsync(longest, need, cancellationToken);
        foreach (var rules in replayed)
        {
            LimitCheck.Require(rules.Strategy, prices.TickersOf(rules));
        }

        // A start that the prices cannot serve must fail before any file is written.
        _ = BacktestPeriod.Of(prices, longest.Rules, range.From);
        invocation.Warn(need.To > prices.LastWeek ? [$"The prices end with the week of {prices.LastWeek:O}, before --to, so the replay ends there."] : []);
        invocation.Warn(prices.Notes());
        return prices;
    }

    /// <summary>The prices that a replay between these dates reads.</summary>
    public static PriceRange RangeOf(RebalanceOptions rules, DateOnly? from, DateOnly? to) => new()
    {
        From = from is { } first ? TradingCalendar.WeekOf(first).AddDays(-7 * rules.WeeksRead) : null,
        To = to is { } last ? rules.Calendar.WeekAsOf(last) : null,
        ReferenceTickers = rules.Benchmark is { } benchmark ? [benchmark] : [],
    };

    private static IEnumerable<IPortfolioModel> ParseModels(string? list, PluginSet plugins) =>
        (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).SelectMany(name =>
            name.Equals("all", StringComparison.OrdinalIgnoreCase) ? AllModels.Select(PortfolioModels.Of)
            : (PortfolioModels.Find(name) ?? plugins.FindModel(name)) is { } model ? [model]
            : throw new DrmvException(
                ExitCode.BadUsage,
                $"--compare has \"{name}\". It takes all, or some of {string.Join(", ", PortfolioModels.BuiltIn.Concat(plugins.Models).Select(known => known.Name))}."
                + (Presets.Names.Contains(name, StringComparer.OrdinalIgnoreCase) ? $" To compare presets, use `drmv sweep --vary Preset={list}`." : "")));

    private static void Show(Terminal terminal, BacktestResult result, RebalanceOptions rules)
    {
        var period = result.Period;
        var columns = PerformanceHistory.Of(result);
        terminal.Line($"{period.Weeks} weeks, {period.FirstWeek:O} to {period.LastWeek:O}, from {DisplayText.Source(result.Prices)}");
        terminal.Line(DisplayText.Assumptions(rules));
        terminal.Line(DisplayText.CashRate(rules));
        terminal.Table(
            1,
            columns.Select(column => column.Name).Prepend(""),
            StatisticRow.For(result.Main.Statistics.HasCashFlows).Select(row => columns.Select(column => row.Format(column.Statistics)).Prepend(row.Label)));
        List<string?> lines =
        [
            VerdictText.Coverage(result),
            .. result.Runs.Select(VerdictText.WorstCaseRecord),
            .. result.Runs.Where(run => !run.IsEqualWeight).Select(run => VerdictText.Sentence(run.Name, run.VersusEqual)),
            .. result.Runs.Select(run => run.VersusBenchmark is { } verdict ? VerdictText.Sentence(run.Name, verdict, result.Benchmark!.Ticker) : null),
        ];
        terminal.Lines(lines);
    }
}

using System.CommandLine;
using Drmv.Engine;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Reports;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Commands;

internal sealed class PlanCommand : DrmvCommand
{
    private const int NamesShown = 4;

    private readonly Option<int?> periods = CommonOptions.Periods("How many consecutive windows to plan over.");
    private readonly Option<DateOnly?> asOf = CommonOptions.AsOf();
    private readonly Option<string> report = ReportFile.Option();

    public PlanCommand()
        : base("plan", "Solves the paper's multi-period problem over the last T windows, in sample.")
    {
        periods.Required = true;
        Add(periods);
        Add(asOf);
        Add(report);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var reportFile = ReportFile.Named(invocation.Get(report), invocation);
        var count = invocation.Get(periods)!.Value;
        var prices = await OpenAsync(invocation, portfolio, count, invocation.Get(asOf), [portfolio.Rules], cancellationToken);
        var run = PlanRun.Solve(prices, portfolio.Rules, count);
        invocation.Warn(run.Warnings);
        if (reportFile is not null)
        {
            await reportFile.WriteAsync(Report.PlanAsync(run, portfolio, invocation.CommandLine));
        }

        invocation.Print(() => ResearchJson.Plan(run), terminal => Show(terminal, run, portfolio.Rules.Window));
        return ExitCode.Done;
    }

    /// <summary>Reads the prices for plans that end in the same week under several rules.</summary>
    /// <param name="longest">The portfolio whose window is the longest.</param>
    public static async Task<WeeklyPrices> OpenAsync(
        Invocation invocation, PortfolioSettings longest, int periods, DateOnly? asOf, IEnumerable<RebalanceOptions> planned, CancellationToken cancellationToken)
    {
        var need = new PriceRange
        {
            To = asOf is { } day ? longest.Rules.Calendar.WeekAsOf(day) : null,
            LastWeeks = ((periods - 1) * longest.Rules.Window) + longest.Rules.WeeksRead,
        };
        var prices = await invocation.LoadPricesAsync(longest, need, cancellationToken);
        prices.RequireWeek(need.To ?? prices.LastWeek);
        foreach (var rules in planned)
        {
            LimitCheck.Require(rules.Strategy, prices.TickersOf(rules));
            if (!Planner.CanSolve(rules.Strategy.ActiveModel))
            {
                throw new DrmvException(
                    ExitCode.BadUsage, $"A plan solves drmv or mv, and {rules.Strategy.ActiveModel.Name} has no multi-period form. Change --model.");
            }
        }

        invocation.Warn(prices.Notes());
        return prices;
    }

    private static void Show(Terminal terminal, PlanRun run, int window)
    {
        var plan = run.Plan;
        terminal.Line($"{plan.Periods.Count} periods of {window} weeks to {run.Prices.LastWeek:O}, from {DisplayText.Source(run.Prices)}");
        terminal.Table(2, ["Period ends", "Largest weights", "θ", "Worst case", "Mean bound", "Wealth"], plan.Periods.Zip(run.MeanBounds(), (period, bound) => new[]
        {
            $"{period.AsOf:O}",
            string.Join(", ", DisplayText.Targets(period.Allocation).Take(NamesShown).Select(target => $"{target.Ticker} {DisplayText.Percent(target.Weight, 0)}")),
            DisplayText.Fixed(period.Allocation.Theta, 5),
            DisplayText.Percent(period.Allocation.WorstCaseReturn),
            DisplayText.Percent(bound),
            DisplayText.Fixed(period.Wealth, 4),
        }));
        terminal.Line($"Objective {plan.Objective:G8} and final wealth {plan.FinalWealth:F4}, in sample: each period earns its own window's mean once.");
        terminal.Line(
            "The worst case is the lowest weekly mean within θ, and later weeks often break it. The mean bound allows for the sampling error "
            + "of every asset, with 95% confidence. Both assume that the next weeks are drawn like the last.");
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Notifications;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Scheduling;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Commands;

internal sealed class RebalanceCommand : DrmvCommand
{
    private readonly Option<DateOnly?> asOf = CommonOptions.AsOf();
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Shows what would happen, and stores and sends nothing." };

    public RebalanceCommand()
        : base("rebalance", "Runs the daemon's job once: settles, values, and decides the week that is due.")
    {
        Add(asOf);
        Add(dryRun);
    }

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var (settings, isDryRun) = (invocation.Settings, invocation.Get(dryRun));
        await using var journal = Journal.Open(settings);
        using var loader = new PriceLoader(settings, invocation.Clock);
        var rebalancer = new Rebalancer(journal, loader, invocation.Clock, NotificationFactory.ForWeeks) { AnnounceTrading = TradeNotifications.ForChange };
        var passes = await invocation.WithProgressAsync("Rebalancing", async progress =>
        {
            var done = new List<Pass>();
            foreach (var portfolio in settings.Portfolios)
            {
                var share = new ProgressShare(progress, done.Count, settings.Portfolios.Count);
                done.Add(await PassAsync(portfolio, () => rebalancer.RunAsync(portfolio, invocation.Get(asOf), isDryRun, share, cancellationToken)));
            }

            return done;
        });

        var completed = passes.FindAll(pass => pass.Outcome is not null);
        invocation.Warn(completed.SelectMany(pass => Warnings(pass.Outcome!)));
        if (completed.Count > 0 || passes.Count > 1)
        {
            invocation.Print(
                () => new JsonObject { ["portfolios"] = Json.Array(completed, ToJson), ["failures"] = Json.Array(passes.Except(completed), ToJson), ["dryRun"] = isDryRun },
                terminal => completed.ForEach(pass => Show(terminal, pass.Name, pass.Outcome!, isDryRun)));
        }

        var failed = passes.FindAll(pass => pass.Failure is not null);
        failed.ForEach(pass => invocation.Error(passes.Count > 1 ? $"{pass.Name}: {pass.Failure!.Value.Message}" : pass.Failure!.Value.Message));
        failed.ForEach(pass => invocation.Debug(pass.Failure!.Value));
        if (!isDryRun)
        {
            await NotifyAsync(invocation, journal, passes, cancellationToken);
        }

        return failed.Select(pass => pass.Failure!.Value.Code).FirstOrDefault();
    }

    /// <summary>The weeks are stored by now, so trouble here is only a warning. Under cron, nothing else would tell of a failure.</summary>
    private async Task NotifyAsync(Invocation invocation, IJournal journal, List<Pass> passes, CancellationToken cancellationToken)
    {
        var notifier = new FailureNotifier(invocation.Settings, journal, invocation.Clock, warning => invocation.Warn([warning]));
        foreach (var (portfolio, pass) in invocation.Settings.Portfolios.Zip(passes))
        {
            if (pass is { Outcome: null, Failure: { } failure } && invocation.Get(asOf) is null)
            {
                await notifier.RaiseIfOverdueAsync(portfolio, failure, cancellationToken);
            }
        }

        await notifier.FlushAsync(cancellationToken);
    }

    /// <summary>One portfolio's failure does not stop the others.</summary>
    private static async Task<Pass> PassAsync(PortfolioSettings portfolio, Func<Task<RebalanceOutcome>> run)
    {
        try
        {
            var outcome = await run();
            var skip = new Failure(ExitCode.NoAnswer, $"The week of {outcome.Week.Week:O} is skipped, and the positions stay. {outcome.Week.Reason}");
            return new(portfolio.Name, outcome, outcome.Week.Status == WeekStatus.Skipped ? skip : null);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return new(portfolio.Name, null, Failure.Of(exception));
        }
    }

    private static IEnumerable<string> Warnings(RebalanceOutcome outcome)
    {
        var weeks = outcome.Steps.Select(step => step.Week).OfType<WeekRecord>().ToList();
        var missed = weeks.Where(week => week.Status == WeekStatus.Missed).Select(week => $"{week.Week:O}").ToList();
        return
        [
            .. missed.Count > 0 ? [$"Recorded as missed, valued but not traded: {ListText.Of(missed)}."] : (string[])[],
            .. outcome.Steps.SelectMany(step => step.Warnings),
            .. outcome.Notes,
        ];
    }

    private static JsonObject ToJson(Pass pass) => pass.Outcome is { } outcome
        ? AccountJson.Week(pass.Name, outcome.Week, outcome.StatusName, outcome.Account.IsSynthetic)
        : new() { ["name"] = pass.Name, ["exitCode"] = (int)pass.Failure!.Value.Code, ["error"] = pass.Failure.Value.Message };

    private static void Show(Terminal terminal, string name, RebalanceOutcome outcome, bool isDryRun)
    {
        var week = outcome.Week;
        terminal.Line(
            $"{name}: week of {week.Week:O} {outcome.StatusName}{(week.IsLate ? " (late)" : "")}, equity {DisplayText.Money(week.Valuation.Equity)}"
            + (outcome.Account.IsSynthetic ? $", on {DisplayText.Synthetic}" : ""));
        if (week.Decision is { } decision)
        {
            terminal.Target(decision);
            terminal.OrdersAndRest(decision);
        }

        var settled = outcome.Steps.Where(step => step.Week is null).SelectMany(step => step.Events).OfType<Filled>().ToList();
        if (settled.Count > 0 && outcome.Broker is null)
        {
            terminal.Line($"Filled at the open of {settled[0].Date:O}:");
            terminal.Orders(settled.ConvertAll(fill => new Order(fill.Ticker, fill.Quantity, new(fill.Price, fill.Date))));
        }

        if (outcome.Account.Waiting.Count > 0)
        {
            terminal.Line($"{outcome.Account.Waiting.Count} orders are waiting for an open.");
        }

        if (outcome.Broker?.Target is { } target && target.Week == week.Week && !target.IsReached())
        {
            terminal.Line("Nothing is traded yet. `drmv trade` or the daemon sizes the orders again at the broker, once the market is open.");
        }

        if (isDryRun)
        {
            terminal.Line("This was a dry run: nothing was stored.");
        }
    }

    /// <summary>A skipped week has both an outcome and a failure.</summary>
    private sealed record Pass(string Name, RebalanceOutcome? Outcome, Failure? Failure);

    /// <summary>One portfolio's part of the progress bar.</summary>
    private sealed class ProgressShare(IProgress<double>? whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole?.Report((index + value) / count);
    }
}

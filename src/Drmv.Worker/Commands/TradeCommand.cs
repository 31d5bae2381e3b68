using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Notifications;
using Drmv.Worker.Output;
using Drmv.Worker.Scheduling;
using Drmv.Worker.Storage;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Commands;

internal sealed class TradeCommand : DrmvCommand
{
    private const string Planned = "planned";

    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Reads the account and prints the orders. Stores and sends nothing." };

    public TradeCommand()
        : base("trade", "Makes one pass at the broker: reconciles, and carries out the latest decision if the market is open.") => Add(dryRun);

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var (settings, isDryRun) = (invocation.Settings, invocation.Get(dryRun));
        await using var journal = Journal.Open(settings);
        var trader = new Trader(journal, invocation.Clock, TradeNotifications.ForChange);
        var (passes, failures) = (new List<(string Name, TradeOutcome Outcome)>(), new List<(string Name, Failure Failure)>());
        var portfolios = BrokerLink.Among(settings.Portfolios);
        foreach (var portfolio in portfolios)
        {
            try
            {
                passes.Add((portfolio.Name, await trader.RunAsync(portfolio, isDryRun ? TradeMode.DryRun : TradeMode.Now, cancellationToken)));
            }
            catch (Exception exception) when (exception is not OperationCanceledException && portfolios.Count > 1)
            {
                failures.Add((portfolio.Name, Failure.Of(exception)));
            }
        }

        invocation.Warn(passes.SelectMany(pass => pass.Outcome.Warnings));
        invocation.Print(
            () => new JsonObject
            {
                ["portfolios"] = Json.Array(passes, pass => ToJson(pass.Name, pass.Outcome)),
                ["failures"] = Json.Array(failures, failed => new JsonObject { ["name"] = failed.Name, ["exitCode"] = (int)failed.Failure.Code, ["error"] = failed.Failure.Message }),
                ["dryRun"] = isDryRun,
            },
            terminal => passes.ForEach(pass => Show(terminal, pass.Name, pass.Outcome, isDryRun)));
        failures.ForEach(failed => invocation.Error($"{failed.Name}: {failed.Failure.Message}"));
        if (!isDryRun)
        {
            await new FailureNotifier(settings, journal, invocation.Clock, warning => invocation.Warn([warning])).FlushAsync(cancellationToken);
        }

        return failures is [var first, ..] ? first.Failure.Code
            : passes.Exists(pass => pass.Outcome.Status == TradeStatus.PartlyDone) ? ExitCode.PartlyDone
            : ExitCode.Done;
    }

    private static IEnumerable<(TrackedOrder Order, string Unended)> Rows(TradeOutcome outcome) =>
        outcome.Orders.Select(order => (order, BrokerText.Open)).Concat(outcome.Planned.Select(order => (order, Planned)));

    private static JsonObject ToJson(string name, TradeOutcome outcome) => new()
    {
        ["name"] = name,
        ["status"] = outcome.Status.Name(),
        ["reason"] = outcome.Reason,
        ["asOf"] = Json.Day(outcome.State.Target?.Week),
        ["orders"] = Json.Array(Rows(outcome), row => BrokerJson.Order(row.Order, row.Unended)),
        ["outside"] = BrokerJson.Outside(outcome.State),
    };

    private static void Show(Terminal terminal, string name, TradeOutcome outcome, bool isDryRun)
    {
        terminal.Line($"{name}: {(isDryRun && outcome.Status == TradeStatus.Done ? "ready" : outcome.Status.Name())}. {outcome.Reason}");
        if (Rows(outcome).Any())
        {
            terminal.Table(3, BrokerText.Header, Rows(outcome).Select(row => BrokerText.Cells(row.Order, row.Unended)));
        }

        foreach (var order in outcome.Planned.Where(order => order.Ending is not null))
        {
            terminal.Line($"{order.Ticker} would be refused: {order.Ending!.Reason}.");
        }

        terminal.Lines(BrokerText.Outside(outcome.State));
        if (isDryRun)
        {
            terminal.Line("This was a dry run: nothing was stored or sent.");
        }
    }
}

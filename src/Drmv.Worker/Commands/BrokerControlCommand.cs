using System.Text.Json.Nodes;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Notifications;
using Drmv.Worker.Output;
using Drmv.Worker.Scheduling;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Commands;

/// <summary><c>approve</c>, <c>pause</c> and <c>resume</c>. They change the store, and never call the broker.</summary>
internal sealed class BrokerControlCommand : DrmvCommand
{
    private const string NextPass = "The daemon acts on it within five minutes while the market is open, and `drmv trade` does so at once.";

    private readonly Control control;

    /// <summary>An approval is for one decision, so it must name its portfolio. A pause covers all that are picked.</summary>
    private readonly bool isForOne;

    private BrokerControlCommand(string name, string description, Control control, bool isForOne = false)
        : base(name, description) => (this.control, this.isForOne) = (control, isForOne);

    private delegate (string Status, string Reason) Control(BrokerLedger books, PortfolioSettings portfolio, DateTimeOffset now);

    public static BrokerControlCommand Approve() => new("approve", "Releases the decision that waits for approval.", ApproveDecision, isForOne: true);

    public static BrokerControlCommand Pause() => new("pause", "Stops orders to the broker. Weeks are still valued and decided.", PauseTrading);

    public static BrokerControlCommand Resume() => new("resume", "Lets orders go to the broker again.", ResumeTrading);

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var settings = invocation.Settings with { Portfolios = BrokerLink.Among(invocation.Settings.Portfolios) };
        await using var journal = Journal.Open(settings);
        var results = new List<(string Name, string Status, string Reason)>();
        foreach (var portfolio in isForOne ? [settings.OnePortfolio()] : settings.Portfolios)
        {
            var store = new BrokerJournal(journal, portfolio, invocation.Clock, TradeNotifications.ForChange);
            var (status, reason) = await store.ChangeAsync(books => control(books, portfolio, invocation.Clock.GetUtcNow()), cancellationToken);
            results.Add((portfolio.Name, status, reason));
        }

        invocation.Print(
            () => new JsonObject
            {
                ["portfolios"] = Json.Array(results, result => new JsonObject { ["name"] = result.Name, ["status"] = result.Status, ["reason"] = result.Reason }),
            },
            terminal => results.ForEach(result => terminal.Line($"{result.Name}: {result.Reason}")));
        await new FailureNotifier(settings, journal, invocation.Clock, warning => invocation.Warn([warning])).FlushAsync(cancellationToken);
        return ExitCode.Done;
    }

    private static (string, string) ApproveDecision(BrokerLedger books, PortfolioSettings portfolio, DateTimeOffset now)
    {
        if (books.State is not { Target: { } target, Doubts: { IsEmpty: false } doubts } || target.IsReached() || target.HasLapsed(portfolio.Rules.Calendar, now))
        {
            return ("nothing-due", "No decision waits for approval.");
        }

        books.Record(new DecisionApproved(target.Week));
        return ("approved", $"The decision of {target.Week:O} is approved. It waited for this: {string.Join(' ', doubts.Select(doubt => doubt.Text))} "
            + (books.State.Pause is null ? NextPass : "Trading is still paused, until `drmv resume`."));
    }

    private static (string, string) PauseTrading(BrokerLedger books, PortfolioSettings portfolio, DateTimeOffset now)
    {
        if (books.State.Pause is null)
        {
            books.Record(new TradingPaused($"Trading was paused on {portfolio.Rules.Calendar.DayOf(now):O}.", IsForDrawdown: false));
        }

        return ("paused", $"{books.State.Pause!.Reason} No order is sent until `drmv resume`. Orders that are open at the broker may still fill.");
    }

    private static (string, string) ResumeTrading(BrokerLedger books, PortfolioSettings portfolio, DateTimeOffset now)
    {
        if (books.State.Pause is null)
        {
            return ("running", "Trading was not paused.");
        }

        books.Record(new TradingResumed());
        return ("running", $"Trading is resumed. {NextPass}");
    }
}

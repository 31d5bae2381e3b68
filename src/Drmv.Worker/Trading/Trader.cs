using System.Diagnostics;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

internal enum TradeMode
{
    /// <summary>Acts whenever the broker's clock says open.</summary>
    Now,

    /// <summary>Also lets the first half hour of a session pass, when spreads are wide.</summary>
    Scheduled,

    /// <summary>Reads and plans, and stores and sends nothing.</summary>
    DryRun,
}

internal enum TradeStatus
{
    Done,
    PartlyDone,
    NothingDue,
    MarketClosed,
    NeedsApproval,
    Paused,
}

/// <summary>How one pass at the broker ended.</summary>
/// <param name="Reason">Whole sentences.</param>
/// <param name="Orders">Those of the decision so far, by this pass or an earlier one. Empty where nothing is due.</param>
internal sealed record TradeOutcome(TradeStatus Status, string Reason, BrokerState State, IReadOnlyList<TrackedOrder> Orders)
{
    /// <summary>What a dry run would send.</summary>
    public IReadOnlyList<TrackedOrder> Planned { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>When another pass is worth making, by this program's clock. Null where only a new decision will need one.</summary>
    public DateTimeOffset? RetryAt { get; init; }
}

/// <summary>Makes passes at the broker: reconcile, and carry out the latest decision. It is safe to run at any time, or twice at once.</summary>
internal sealed class Trader(IJournal journal, TimeProvider clock, TradeAnnouncer announce)
{
    private static readonly TimeSpan LockPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestLockWait = TimeSpan.FromMinutes(5);

    /// <exception cref="DrmvException">The broker or the store failed. What was sent until then is stored.</exception>
    public async Task<TradeOutcome> RunAsync(PortfolioSettings portfolio, TradeMode mode, CancellationToken cancellationToken)
    {
        using var broker = BrokerFactory.Open(BrokerLink.Require(portfolio));
        BrokerLink.RequireRealPrices(portfolio, portfolio.Feed.Kind == FeedKind.Demo);
        var store = new BrokerJournal(journal, portfolio, clock, announce) { IsDryRun = mode == TradeMode.DryRun };
        await using var turn = store.IsDryRun ? null : await TakeTurnAsync(portfolio.Name, cancellationToken);
        var outcome = await new TradePass(broker, journal, store, portfolio, mode, clock).RunAsync(cancellationToken);
        return outcome with { Warnings = store.Warnings };
    }

    /// <summary>Without it, a pass could not tell an order that another is about to send from one that was lost.</summary>
    private async Task<IAsyncDisposable> TakeTurnAsync(string portfolio, CancellationToken cancellationToken)
    {
        for (var started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < LongestLockWait; await Task.Delay(LockPause, cancellationToken))
        {
            if (await journal.TryLockAsync(portfolio, cancellationToken) is { } turn)
            {
                return turn;
            }
        }

        throw new DrmvException(ExitCode.Unreachable, $"Another drmv has been trading portfolio {portfolio} for over five minutes. Let it finish, or end it, and run again.")
        {
            MayPass = true,
        };
    }
}

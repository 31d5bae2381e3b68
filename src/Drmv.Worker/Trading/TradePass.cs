using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>
/// One pass at the broker, in rounds. Each round starts from the store and a new reading, and takes one step, so a pass that was
/// killed needs no recovery of its own.
/// </summary>
internal sealed class TradePass(IBroker broker, IJournal journal, BrokerJournal store, PortfolioSettings portfolio, TradeMode mode, TimeProvider clock)
{
    /// <summary>An order that is open for longer is cancelled, and no longer holds up the others.</summary>
    private static readonly TimeSpan LongestOpen = TimeSpan.FromMinutes(15);

    private readonly OrderSender sender = new(broker, store);
    private readonly Dictionary<string, Tradability> assets = [];

    /// <summary>The client ids that this pass has sent, waited for, and asked to cancel. It does each only once.</summary>
    private readonly HashSet<string> sent = [], awaited = [], cancelled = [];

    private TradingCalendar Calendar => portfolio.Rules.Calendar;

    public async Task<TradeOutcome> RunAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            var stored = await store.LoadAsync(cancellationToken);
            var symbols = new PortfolioSymbols(broker, portfolio.Rules, stored);
            var reading = await BrokerReader.ReadAsync(broker, journal, portfolio, stored, symbols, cancellationToken);
            BrokerLink.RequireUnblocked(reading.Account);
            if (await RoundAsync(new(Reconcile(stored, reading, symbols), reading, symbols, portfolio, clock.GetUtcNow()), cancellationToken) is { } outcome)
            {
                return outcome;
            }
        }
    }

    private BrokerLedger Reconcile(StoredAccount stored, BrokerReading reading, PortfolioSymbols symbols)
    {
        var books = new BrokerLedger(stored);
        var reconciler = new Reconciler(books, reading, symbols, Calendar);
        if (stored.Account.LastValuation?.Week.AddDays(7) is { } next && next <= Calendar.LatestClosedWeek(clock.GetUtcNow()) && !reconciler.EndsBy(next))
        {
            // Later days must not count in that week's value.
            books = new(stored);
            books.Warn($"The week of {next:O} is not valued yet, so the broker's activities since are not booked. `drmv rebalance` does both.");
            return books;
        }

        reconciler.Finish();
        Safeguards.CheckDrawdown(books, portfolio.Broker!);
        return books;
    }

    /// <returns>Null where another round must follow.</returns>
    private async Task<TradeOutcome?> RoundAsync(TradeRound round, CancellationToken cancellationToken)
    {
        var (books, reading) = (round.Books, round.Reading);
        var plan = round.Plan();
        var batch = plan is null ? null : new OrderBatch(plan, books, reading, round.Symbols, assets, portfolio.Rules.Terms.WholeShares);
        var obstacle = round.Obstacle(waitsAfterOpen: mode == TradeMode.Scheduled);
        if (plan is not null && (obstacle is null || mode == TradeMode.DryRun))
        {
            await ReadAssetsAsync(plan, cancellationToken);
        }

        if (mode == TradeMode.DryRun)
        {
            await store.TrySaveAsync(books, cancellationToken);
            return round.Preview(batch, obstacle);
        }

        var working = round.Working();
        var overdue = working.FindAll(order => !round.IsCurrent(order) || order.StoredAt + LongestOpen <= reading.Clock.Now);
        foreach (var order in overdue.Where(order => cancelled.Add(order.Request.ClientId)))
        {
            await broker.CancelAsync(reading.Own[order.Request.ClientId].Id, cancellationToken);
        }

        if (obstacle is not null)
        {
            return await store.TrySaveAsync(books, cancellationToken) ? obstacle : null;
        }

        // Those that were stored and never arrived go first, as they are.
        var orders = round.Lost();
        var isWaitOver = working.TrueForAll(order => awaited.Contains(order.Request.ClientId));
        if (orders.Count == 0 && isWaitOver && working.Count == overdue.Count)
        {
            orders = batch!.Next();
            orders.ForEach(round.Store);
        }

        if (orders.Count == 0 && isWaitOver)
        {
            var outcome = round.Conclude(batch!.Waiting(), plan!.IsCashUnknown);
            return await store.TrySaveAsync(books, cancellationToken) ? outcome : null;
        }

        if (await store.TrySaveAsync(books, cancellationToken))
        {
            await SendAsync(orders.FindAll(order => order.Ending is null), working, cancellationToken);
        }

        return null;
    }

    private async Task SendAsync(List<TrackedOrder> orders, List<TrackedOrder> working, CancellationToken cancellationToken)
    {
        if (orders.Find(order => !sent.Add(order.Request.ClientId)) is { } lost)
        {
            throw new DrmvException(ExitCode.Unreachable, $"The broker took the order for {lost.Ticker} and does not list it yet. The next pass looks it up again. Try again later.")
            {
                MayPass = true,
            };
        }

        await sender.SendAsync(orders, cancellationToken);
        await sender.WaitAsync([.. orders.Concat(working).Where(order => awaited.Add(order.Request.ClientId))], portfolio.Broker!.FillWait, cancellationToken);
    }

    private async Task ReadAssetsAsync(TargetPlanner plan, CancellationToken cancellationToken)
    {
        foreach (var order in plan.Orders.Where(order => !assets.ContainsKey(order.Ticker)))
        {
            assets[order.Ticker] = await broker.ReadAssetAsync(broker.SymbolOf(order.Ticker), cancellationToken);
        }
    }
}

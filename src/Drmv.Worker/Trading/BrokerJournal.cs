using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>Composes the notifications for a change of the state at the broker.</summary>
internal delegate IReadOnlyList<OutboxMessage> TradeAnnouncer(PortfolioSettings portfolio, BrokerState before, BrokerState after);

/// <summary>Loads and stores one broker portfolio's books.</summary>
internal sealed class BrokerJournal(IJournal journal, PortfolioSettings portfolio, TimeProvider clock, TradeAnnouncer announce)
{
    private readonly List<string> warnings = [];

    /// <summary>Those of the books that were stored.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Stores nothing.</summary>
    public bool IsDryRun { get; init; }

    public async Task<StoredAccount> LoadAsync(CancellationToken cancellationToken)
    {
        BrokerLink.Require(portfolio);
        var stored = await journal.LoadAsync(portfolio.Name, cancellationToken);
        BrokerLink.RequireSameKind(portfolio, stored);
        return stored;
    }

    /// <returns>False where another run wrote first, and nothing was stored.</returns>
    public async Task<bool> TrySaveAsync(BrokerLedger books, CancellationToken cancellationToken)
    {
        var step = books.TakeStep();
        if (step.Events.Count > 0 && !IsDryRun)
        {
            var commit = new Commit(portfolio.Name, books.Stored.Version, clock.GetUtcNow(), [step], portfolio.Effective, Source: null)
            {
                Broker = books.State,
                Messages = announce(portfolio, books.Stored.Broker ?? new(), books.State),
            };
            if (!await journal.TryAppendAsync(commit, cancellationToken))
            {
                return false;
            }
        }

        warnings.AddRange(step.Warnings);
        return true;
    }

    /// <summary>Makes a change that needs no call to the broker, again if another run wrote first.</summary>
    public async Task<T> ChangeAsync<T>(Func<BrokerLedger, T> change, CancellationToken cancellationToken)
    {
        while (true)
        {
            var books = new BrokerLedger(await LoadAsync(cancellationToken));
            var result = change(books);
            if (await TrySaveAsync(books, cancellationToken))
            {
                return result;
            }
        }
    }
}

using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Storage;

/// <summary>The append-only record of every portfolio. Reading never creates or changes a store.</summary>
/// <remarks>Safe to call from several threads and processes. Trouble with the store is a <see cref="DrmvException"/>.</remarks>
internal interface IJournal : IAsyncDisposable
{
    /// <summary>The account as it stands: <see cref="Account.Unopened"/> at version 0 where nothing is stored.</summary>
    Task<StoredAccount> LoadAsync(string portfolio, CancellationToken cancellationToken);

    /// <summary>Stores all of a commit or none of it. False means that another run wrote first, and nothing was stored.</summary>
    Task<bool> TryAppendAsync(Commit commit, CancellationToken cancellationToken);

    /// <summary>The weeks in a range, oldest first, each as it last ended.</summary>
    Task<IReadOnlyList<WeekRecord>> ReadWeeksAsync(string portfolio, DateOnly from, DateOnly to, CancellationToken cancellationToken);

    /// <summary>Every event, oldest first.</summary>
    IAsyncEnumerable<AccountEvent> ReadEventsAsync(string portfolio, CancellationToken cancellationToken);

    /// <summary>The settings that the last week was run with, as <see cref="Commit.Settings"/> had them, and the source of its prices.</summary>
    Task<(JsonObject Settings, string Source)?> ReadLastRunAsync(string portfolio, CancellationToken cancellationToken);

    /// <summary>The names of the portfolios that have an account.</summary>
    Task<IReadOnlyList<string>> ListPortfoliosAsync(CancellationToken cancellationToken);

    /// <summary>The portfolio that a broker's account is tied to, in lower case.</summary>
    Task<string?> FindPortfolioAsync(string brokerAccount, CancellationToken cancellationToken);

    /// <summary>Takes a portfolio's lock for trading, or gives null while another has it. A process that dies lets go of it.</summary>
    Task<IAsyncDisposable?> TryLockAsync(string portfolio, CancellationToken cancellationToken);

    IOutbox Outbox { get; }
}

/// <param name="Version">Grows with each commit.</param>
internal sealed record StoredAccount(Account Account, long Version)
{
    /// <summary>Null for a simulated account.</summary>
    public BrokerState? Broker { get; init; }
}

/// <summary>One run's work on one portfolio.</summary>
/// <param name="Version">The version that the first step started from.</param>
/// <param name="Steps">In order. The last one's account is the result.</param>
/// <param name="Settings">The settings in force, without secrets.</param>
/// <param name="Source">Where the prices came from. Null where none were read.</param>
internal sealed record Commit(string Portfolio, long Version, DateTimeOffset At, IReadOnlyList<StepResult> Steps, JsonObject Settings, string? Source)
{
    /// <summary>What the events leave of the state at the broker. Null for a simulated account.</summary>
    public BrokerState? Broker { get; init; }

    /// <summary>Stored in the same transaction, so that a crash can lose neither without the other.</summary>
    public IReadOnlyList<OutboxMessage> Messages { get; init; } = [];
}

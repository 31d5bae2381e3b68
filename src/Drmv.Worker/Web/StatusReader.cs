using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Web;

/// <summary>Reads what the routes show. All but the cause of trouble comes from the store, so every daemon of a cluster agrees.</summary>
internal sealed class StatusReader(DrmvSettings settings, IJournal journal, TimeProvider clock, RunTracker tracker)
{
    private readonly StoreTimeout timeout = new(clock);

    public async Task<IReadOnlyList<PortfolioStatus>> ReadAsync(CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow();
        return await StatusList.ReadAsync(settings.Portfolios, now, async portfolio =>
        {
            var status = await timeout.ReadAsync(() => PortfolioStatus.ReadAsync(journal, portfolio, now, CancellationToken.None), cancellationToken);
            return status with { Trouble = TroubleOf(portfolio, status.Account) };
        });
    }

    public Task<int> CountWaitingMessagesAsync(CancellationToken cancellationToken) =>
        timeout.ReadAsync(() => journal.Outbox.CountWaitingAsync(CancellationToken.None), cancellationToken);

    /// <summary>The names of the portfolios that have a week overdue.</summary>
    public async Task<IReadOnlyList<string>> ReadOverdueAsync(CancellationToken cancellationToken)
    {
        var overdue = new List<string>();
        foreach (var portfolio in settings.Portfolios)
        {
            var stored = await timeout.ReadAsync(() => journal.LoadAsync(portfolio.Name, CancellationToken.None), cancellationToken);
            if (IsOverdue(portfolio, stored.Account))
            {
                overdue.Add(portfolio.Name);
            }
        }

        return overdue;
    }

    public Task<IReadOnlyList<WeekRecord>> ReadHistoryAsync(string portfolio, CancellationToken cancellationToken) =>
        journal.ReadWeeksAsync(portfolio, DateOnly.MinValue, DateOnly.MaxValue, cancellationToken);

    /// <summary>A portfolio that has never had a week has no last one to count from, so its first failure is enough.</summary>
    public bool IsOverdue(PortfolioSettings portfolio, Account account)
    {
        var now = clock.GetUtcNow();
        return !tracker.AwaitsPrices(portfolio.Name, now) && (account.LastValuation is { } last
            ? RunTiming.IsOverdue(portfolio, last, now)
            : tracker.TroubleOf(portfolio.Name) is not null || now > tracker.StartedAt + RunTiming.Grace);
    }

    private string? TroubleOf(PortfolioSettings portfolio, Account account)
    {
        // Another daemon, or `drmv rebalance`, may have done the work since it failed here.
        if (tracker.TroubleOf(portfolio.Name) is var (week, failure) && !IsDone(account, week))
        {
            return failure.Summary();
        }

        return IsOverdue(portfolio, account) ? "A week is overdue. The daemons' logs say why." : tracker.TradeTroubleOf(portfolio.Name, clock.GetUtcNow())?.Summary();
    }

    private static bool IsDone(Account account, DateOnly week) => account.LastValuation is { } last
        && (last.Week > week || (last.Week == week && account is { Waiting.Count: 0, LastStatus: not WeekStatus.Skipped }));
}

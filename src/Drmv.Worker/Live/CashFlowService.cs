using Drmv.Engine.Accounting;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Live;

/// <summary>Moves paper cash into and out of a stored account.</summary>
internal sealed class CashFlowService(IJournal journal, TimeProvider clock)
{
    public Task<Account> DepositAsync(PortfolioSettings portfolio, decimal amount, CancellationToken cancellationToken) =>
        CommitAsync(portfolio, _ => new Deposited(amount), cancellationToken);

    /// <summary>Pays what the cash covers at once, and leaves the rest for the next rebalance to raise.</summary>
    public Task<Account> WithdrawAsync(PortfolioSettings portfolio, decimal amount, CancellationToken cancellationToken) =>
        CommitAsync(portfolio, account => Withdrawal(account, amount), cancellationToken);

    private static Withdrawn Withdrawal(Account account, decimal amount)
    {
        var available = account.Available();
        if (amount > available)
        {
            throw new DrmvException(ExitCode.BadUsage, $"{amount:N2} is more than the account has. Withdraw {available:N2} or less.");
        }

        return account.Withdrawal(amount);
    }

    private async Task<Account> CommitAsync(PortfolioSettings portfolio, Func<Account, AccountEvent> flow, CancellationToken cancellationToken)
    {
        while (true)
        {
            var stored = await journal.LoadAsync(portfolio.Name, cancellationToken);
            if (portfolio.Broker is not null || stored.Broker is not null)
            {
                throw new DrmvException(
                    ExitCode.BadUsage,
                    $"Portfolio {portfolio.Name} trades at a broker, so its money moves there. Deposit or withdraw at the broker, and the next `drmv trade` or week books it.");
            }

            var (account, version) = stored;
            if (!account.IsOpen)
            {
                throw new DrmvException(
                    ExitCode.BadUsage,
                    $"Portfolio {portfolio.Name} has no account yet. `drmv rebalance` opens one, with Account:Cash (--cash) in it.");
            }

            var ledger = new Ledger(account);
            ledger.Record(flow(account));
            var commit = new Commit(portfolio.Name, version, clock.GetUtcNow(), [new(ledger.Account, ledger.Events)], portfolio.Effective, Source: null);
            if (await journal.TryAppendAsync(commit, cancellationToken))
            {
                return ledger.Account;
            }
        }
    }
}

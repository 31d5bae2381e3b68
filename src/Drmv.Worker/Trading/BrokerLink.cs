using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>The rules that tie one portfolio to one account at a broker.</summary>
internal static class BrokerLink
{
    private const string StartAnew = "or start a new account with another --store or another portfolio name.";

    /// <summary>For commands that mean nothing without a broker.</summary>
    public static BrokerSettings Require(PortfolioSettings portfolio) => portfolio.Broker ?? throw new DrmvException(
        ExitCode.BadUsage,
        $"Portfolio {portfolio.Name} has no broker: its account is simulated, and `drmv rebalance` fills its orders. "
        + "To use a paper account at Alpaca, set Broker:Kind to alpaca, with Broker:ApiKey and Broker:ApiSecret.");

    /// <summary>The portfolios that have a broker. There must be one.</summary>
    public static List<PortfolioSettings> Among(IReadOnlyList<PortfolioSettings> portfolios)
    {
        Require(portfolios.FirstOrDefault(portfolio => portfolio.Broker is not null) ?? portfolios[0]);
        return [.. portfolios.Where(portfolio => portfolio.Broker is not null)];
    }

    public static void RequireSameKind(PortfolioSettings portfolio, StoredAccount stored)
    {
        if (stored.Version > 0 && (stored.Broker is null) != (portfolio.Broker is null))
        {
            throw new DrmvException(
                ExitCode.BadUsage,
                stored.Broker is null
                    ? $"Portfolio {portfolio.Name} has a simulated history, so it cannot switch to a broker. Set Broker:Kind to none, {StartAnew}"
                    : $"Portfolio {portfolio.Name} trades at a broker, so it cannot switch to a simulated account. Set Broker:Kind to alpaca, {StartAnew}");
        }
    }

    public static void RequireRealPrices(PortfolioSettings portfolio, bool isSynthetic)
    {
        if (isSynthetic && portfolio.Broker is not null)
        {
            throw new DrmvException(
                ExitCode.BadUsage,
                $"Portfolio {portfolio.Name} has a broker, and the demo's synthetic prices never reach one. Choose real prices with Feed:Kind (--feed) or --prices FILE.");
        }
    }

    /// <summary>The broker tells only what the account holds today.</summary>
    public static void RequireLatestWeek(PortfolioSettings portfolio, DateOnly week, DateTimeOffset now)
    {
        if (portfolio.Broker is not null && portfolio.Rules.Calendar.LatestClosedWeek(now) is var latest && week < latest)
        {
            throw new DrmvException(
                ExitCode.BadUsage,
                $"Portfolio {portfolio.Name} trades at a broker, so it decides only the latest closed week, {latest:O}. "
                + $"Leave out --as-of, or see that week's weights with `drmv allocate --as-of {week:O}`.");
        }
    }

    public static async Task RequireOwnAccountAsync(IJournal journal, string portfolio, BrokerState? state, BrokerAccount account, CancellationToken cancellationToken)
    {
        if (state?.AccountId is null && await journal.FindPortfolioAsync(account.Id, cancellationToken) is { } owner && owner != Journal.KeyOf(portfolio))
        {
            throw new BrokerLinked(account.Id).Conflict(owner);
        }

        if (state?.AccountId is { } linked && linked != account.Id)
        {
            throw new DrmvException(
                ExitCode.BadUsage,
                $"Portfolio {portfolio} is tied to the broker's account {linked}, and these keys open another account, {account.Id}. Nothing was sent. "
                + $"Put back its Broker:ApiKey and Broker:ApiSecret, {StartAnew}");
        }
    }

    public static void RequireUnblocked(BrokerAccount account)
    {
        if (account.Block is { } block)
        {
            throw new DrmvException(
                ExitCode.BadUsage, $"The broker's account {account.Id} is blocked from trading ({block}). Nothing was sent. Mend that at the broker, and run again.");
        }
    }
}

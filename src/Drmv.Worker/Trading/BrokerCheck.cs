using Drmv.Worker.Brokers;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>Tries a portfolio's broker, and changes nothing.</summary>
internal static class BrokerCheck
{
    /// <param name="journal">Null where the store cannot be read, which leaves out the checks against it.</param>
    /// <returns>One line about the account.</returns>
    /// <exception cref="DrmvException">A pass would fail.</exception>
    public static async Task<string> RunAsync(PortfolioSettings portfolio, IJournal? journal, CancellationToken cancellationToken)
    {
        var settings = BrokerLink.Require(portfolio);
        BrokerLink.RequireRealPrices(portfolio, portfolio.Feed.Kind == FeedKind.Demo);
        using var broker = BrokerFactory.Open(settings);
        var account = await broker.ReadAccountAsync(cancellationToken);
        if (journal is not null)
        {
            var stored = await journal.LoadAsync(portfolio.Name, cancellationToken);
            BrokerLink.RequireSameKind(portfolio, stored);
            await BrokerLink.RequireOwnAccountAsync(journal, portfolio.Name, stored.Broker, account, cancellationToken);
        }

        BrokerLink.RequireUnblocked(account);
        var positions = await broker.ReadPositionsAsync(cancellationToken);
        var market = await broker.ReadClockAsync(cancellationToken);
        return $"Account {account.Id} at {settings} has {account.Cash:N2} in cash and {positions.Count} {(positions.Count == 1 ? "position" : "positions")}. "
            + $"The market is {(market.IsOpen ? "open" : "closed")}.";
    }
}

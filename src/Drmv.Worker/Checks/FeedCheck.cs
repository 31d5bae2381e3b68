using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Checks;

/// <summary>Fetches each portfolio's prices afresh, and tries to decide the latest week on them.</summary>
internal sealed class FeedCheck(DrmvSettings settings, TimeProvider clock) : IDisposable
{
    /// <summary>A check must take seconds, and must not use up the hour's requests on a free plan.</summary>
    public const int MaxDownloads = 20;

    /// <summary>The real cache would answer for a service that is down, or that refuses the key.</summary>
    private readonly string cache = Path.Combine(Path.GetTempPath(), $"drmv-check-{Guid.NewGuid():N}");
    private readonly PriceLoader loader = new(settings, clock);

    /// <param name="stored">The portfolio's account, whose delisted tickers are no mistake.</param>
    public async Task<string> RunAsync(PortfolioSettings portfolio, Account stored, List<string> warnings, CancellationToken cancellationToken)
    {
        var all = portfolio.Rules.Tickers;
        var isSample = portfolio.Feed.Kind is not (FeedKind.Demo or FeedKind.File) && all.Count > MaxDownloads;
        var rules = isSample ? portfolio.Rules with { Tickers = [.. all.Take(MaxDownloads)] } : portfolio.Rules;
        var due = DueWork.Of(Account.Unopened, rules, clock.GetUtcNow());
        var need = due.PriceRange(Account.Unopened, rules) with
        {
            SeenTickers = stored.SeenTickers,
            ReferenceTickers = rules.Benchmark is null ? [] : [rules.Benchmark],
        };
        var prices = await loader.LoadAsync(portfolio with { Rules = rules, Feed = portfolio.Feed with { Cache = cache } }, need, cancellationToken);
        warnings.AddRange(LimitCheck.Unused(rules.Strategy).Concat(prices.Notes()));
        prices.RequireWeek(due.Week);
        Rebalancer.RequireOneKindOfPrices(portfolio, stored, prices.IsSynthetic);

        var count = prices.TickersOf(rules).Count;
        var tickers = isSample ? $"the first {count} of {all.Count} tickers" : count == 1 ? "1 ticker" : $"{count} tickers";
        var detail = $"Read {tickers} from {DisplayText.Source(prices)}. The last whole week closed on {prices.LastSessionOf(due.Week):O}.";
        if (isSample)
        {
            return detail;
        }

        LimitCheck.Require(rules.Strategy, [.. prices.TickersOf(rules).Union(stored.SeenTickers, StringComparer.OrdinalIgnoreCase)]);
        return WeeklyStep.Run(Account.Unopened, rules, new(prices), new(due.Week)).Week is { Status: WeekStatus.Skipped } skipped
            ? throw new DrmvException(ExitCode.NoAnswer, $"{detail} A new account would skip that week. {skipped.Reason}")
            : detail;
    }

    public void Dispose()
    {
        loader.Dispose();
        if (Directory.Exists(cache))
        {
            Directory.Delete(cache, recursive: true);
        }
    }
}

using Drmv.MarketData;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Prices;

/// <summary>Gets checked weekly prices for portfolios. Those with the same feed settings share one feed, and so its downloads.</summary>
/// <param name="makeFeed">Replaces the feeds that the settings name.</param>
internal sealed class PriceLoader(DrmvSettings settings, TimeProvider clock, Func<PortfolioSettings, IPriceFeed>? makeFeed = null) : IDisposable
{
    /// <summary>A feed may lag the calendar, and the window then ends earlier.</summary>
    private const int SpareWeeks = 4;

    private readonly Dictionary<FeedSettings, IPriceFeed> feeds = [];

    /// <summary>Every download reaches back this far, so that it also serves the portfolio with the longest window.</summary>
    private readonly int maxWeeksRead = settings.Portfolios.Max(portfolio => portfolio.Rules.WeeksRead);

    public async Task<WeeklyPrices> LoadAsync(PortfolioSettings portfolio, PriceRange need, CancellationToken cancellationToken)
    {
        var (rules, now) = (portfolio.Rules, clock.GetUtcNow());
        var closedWeek = rules.Calendar.LatestClosedWeek(now);
        var lastWeek = need.To < closedWeek ? need.To.Value : closedWeek;
        string[] fund = rules.CashFund is null ? [] : [rules.CashFund];
        var assets = rules.Tickers.Concat(need.AlsoTickers).Except(fund, StringComparer.OrdinalIgnoreCase).ToList();
        var references = fund.Concat(need.ReferenceTickers).ExceptBy(assets.Select(TickerSymbol.Key), TickerSymbol.Key).ToList();
        var request = new PriceRequest
        {
            Tickers = rules.Tickers.Count == 0 ? [] : [.. assets, .. references],

            // A file may have ended long ago, and its last weeks are wanted all the same.
            From = portfolio.Feed.Kind == FeedKind.File ? null : FirstDay(need, lastWeek),
            LastSession = need.ThroughSession ?? rules.Calendar.LastSessionOnOrBefore(lastWeek),
            Progress = need.Progress,
        };

        var prices = await FeedOf(portfolio).GetPricesAsync(request, cancellationToken);
        if (request.Tickers.Count == 0 && references.Count > 0)
        {
            // The source's own list may spell a reference otherwise, or lack one that it can still give.
            var asked = await FeedOf(portfolio).GetPricesAsync(request with { Tickers = references, Progress = null }, cancellationToken);
            var others = prices.Series.Where(series => !references.Select(TickerSymbol.Key).Contains(TickerSymbol.Key(series.Ticker)));
            prices = asked with { Series = [.. others, .. asked.Series], Warnings = [.. prices.Warnings.Union(asked.Warnings)] };
        }

        RequireKnown(prices, need.SeenTickers, references);
        return WeeklyPrices.Build(prices, new()
        {
            Calendar = rules.Calendar,
            Now = now,
            From = need.From,
            To = need.To,
            LastWeeks = need.LastWeeks,
            KeepFollowingWeek = need.ThroughSession is not null,
            IsLive = need.IsLive,
            ReferenceTickers = references,
            SteadyPrices = portfolio.Feed.SteadyPrices,
            WeekendRows = portfolio.Feed.WeekendRows,
            UnitJumps = portfolio.Feed.UnitJumps,
        });
    }

    public void Dispose()
    {
        foreach (var feed in feeds.Values.OfType<IDisposable>())
        {
            feed.Dispose();
        }
    }

    private static void RequireKnown(PriceSet prices, IReadOnlySet<string> seen, List<string> references)
    {
        // When every ticker vanishes at once, the source is at fault and not the market.
        var unknown = prices.UnknownTickers.Where(ticker => prices.Series.Count == 0 || !seen.Contains(ticker)).ToList();
        if (unknown.Count > 0)
        {
            var setting = unknown.TrueForAll(references.Contains) ? "Benchmark or RiskFree:Ticker" : "Tickers (--tickers)";
            var fix = prices.IsSynthetic ? "For real tickers, add --feed yahoo or --prices FILE." : $"Check the spelling in {setting}, or take it out.";
            var available = prices.AvailableTickers.Count > 0 ? $" It has {ListText.Of(prices.AvailableTickers)}." : "";
            var problem = $"{prices.Source} has no {(unknown.Count == 1 ? "ticker" : "tickers")} {ListText.Of(unknown)}.{available} {fix}";

            // How the source was read may be the real cause, as when a file took its one ticker from its name.
            throw new MarketDataException(MarketDataFault.UnknownSymbol, string.Join('\n', prices.Warnings.Prepend(problem)));
        }
    }

    private DateOnly? FirstDay(PriceRange need, DateOnly lastWeek)
    {
        if (need is { From: null, LastWeeks: null })
        {
            return null;
        }

        var weeksBack = Math.Max(need.LastWeeks ?? 0, maxWeeksRead) + SpareWeeks;
        var firstWeek = Math.Min(need.From?.DayNumber ?? int.MaxValue, lastWeek.DayNumber - (7L * weeksBack));
        return firstWeek > 6 ? DateOnly.FromDayNumber((int)firstWeek - 6) : null;
    }

    private IPriceFeed FeedOf(PortfolioSettings portfolio)
    {
        // These shape the weeks, not the download.
        var key = portfolio.Feed with { WeekendRows = default, UnitJumps = default, SteadyPrices = [] };
        lock (feeds)
        {
            if (!feeds.TryGetValue(key, out var feed))
            {
                feeds[key] = feed = makeFeed?.Invoke(portfolio) ?? FeedFactory.Create(portfolio, clock);
            }

            return feed;
        }
    }
}

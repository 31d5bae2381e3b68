using Drmv.MarketData;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Prices;

/// <summary>Which weeks a run uses.</summary>
internal sealed record PriceRange
{
    /// <summary>The first week. With <see cref="LastWeeks"/> too, whichever reaches further back counts.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last week at most. Null means the latest closed one.</summary>
    public DateOnly? To { get; init; }

    /// <summary>So many weeks, up to the last that the prices hold.</summary>
    public int? LastWeeks { get; init; }

    /// <summary>A closed session in the week after <see cref="To"/>, for fills at its open.</summary>
    public DateOnly? ThroughSession { get; init; }

    /// <summary>Tickers to fetch beside the portfolio's, because the account holds them.</summary>
    public IEnumerable<string> AlsoTickers { get; init; } = [];

    /// <summary>Tickers that once had prices, for which "no such symbol" means a delisting.</summary>
    public IReadOnlySet<string> SeenTickers { get; init; } = new HashSet<string>();

    public IProgress<double>? Progress { get; init; }
}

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
        var request = new PriceRequest
        {
            Tickers = rules.Tickers.Count == 0 ? [] : [.. rules.Tickers.Union(need.AlsoTickers, StringComparer.OrdinalIgnoreCase)],

            // A file may have ended long ago, and its last weeks are wanted all the same.
            From = portfolio.Feed.Kind == FeedKind.File ? null : FirstDay(need, lastWeek),
            LastSession = need.ThroughSession ?? rules.Calendar.LastSessionOnOrBefore(lastWeek),
            Progress = need.Progress,
        };

        var prices = await FeedOf(portfolio).GetPricesAsync(request, cancellationToken);
        RequireKnown(prices, need.SeenTickers);
        return WeeklyPrices.Build(prices, new()
        {
            Calendar = rules.Calendar,
            Now = now,
            From = need.From,
            To = need.To,
            LastWeeks = need.LastWeeks,
            KeepFollowingWeek = need.ThroughSession is not null,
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

    private static void RequireKnown(PriceSet prices, IReadOnlySet<string> seen)
    {
        // When every ticker vanishes at once, the source is at fault and not the market.
        var unknown = prices.UnknownTickers.Where(ticker => prices.Series.Count == 0 || !seen.Contains(ticker)).ToList();
        if (unknown.Count > 0)
        {
            var fix = prices.IsSynthetic ? "For real tickers, add --feed yahoo or --prices FILE." : "Check the spelling in Tickers (--tickers), or take it out.";
            var problem = $"{prices.Source} has no {(unknown.Count == 1 ? "ticker" : "tickers")} {ListText.Of(unknown)}. {fix}";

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
        // These two shape the weeks, not the download.
        var key = portfolio.Feed with { WeekendRows = default, UnitJumps = default };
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

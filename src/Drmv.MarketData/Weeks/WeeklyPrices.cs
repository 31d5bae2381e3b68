using Drmv.MarketData.Calendar;
using Drmv.MarketData.Quality;

namespace Drmv.MarketData;

/// <summary>Checked prices for consecutive whole weeks. A week's price is each asset's last close in it.</summary>
public sealed class WeeklyPrices
{
    private readonly LastSessions sessions;
    private readonly TradingCalendar calendar;

    private WeeklyPrices(PriceSet prices, WeekOptions options)
    {
        var all = DatedSeries.Of(prices, options);
        var isReference = all.ToLookup(series => options.ReferenceTickers.Contains(series.Source.Ticker, StringComparer.OrdinalIgnoreCase));
        DatedSeries[] assets = [.. isReference[false]];
        SetChecks.RefuseMonthly(assets, prices.Source);
        var range = WeekRange.Of(assets, prices.Source, options);
        var used = Array.FindAll(all, series => series.InWeeks(range.First, range.Last).Count > 0);
        SetChecks.RefuseMonthlyAmongOthers(used, range, prices.Source);
        SetChecks.RefuseMixedCurrencies(used);

        calendar = options.Calendar;
        sessions = new LastSessions(assets, range);
        Assets = Array.ConvertAll(assets, series => new AssetWeeks(series, range, sessions, options));
        References = [.. isReference[true].Select(series => new AssetWeeks(series, range, sessions, options))];
        SetChecks.RefuseStale(prices, assets, range, sessions, options);

        Source = prices.Source;
        IsSynthetic = prices.IsSynthetic;
        FirstWeek = DateOnly.FromDayNumber(range.First);
        LastWeek = DateOnly.FromDayNumber(range.Last);
        Weeks = range.Count;
        Warnings =
        [
            .. prices.Warnings,
            .. Assets.Concat(References).Select(asset => asset.Caveat).OfType<string>(),
            .. SetChecks.WeekendWarning(used, range, options),
            .. SetChecks.MissingSessionWarning(sessions, prices.Source),
            .. SetChecks.EarlyCloseWarning(used, range),
            .. SetChecks.StrayDateWarning(all),
        ];
    }

    /// <summary>How long after a week's close a missing price may only be late. After that, the week goes ahead without it.</summary>
    public static TimeSpan StaleFor => SetChecks.StaleFor;

    /// <summary>Where the prices are from, for people to read.</summary>
    public string Source { get; }

    /// <summary>Whether the prices are made up.</summary>
    public bool IsSynthetic { get; }

    /// <summary>What a person should know about how the source was read. Each asset has its own findings besides.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The Friday of the first week in range in which any asset has a price.</summary>
    public DateOnly FirstWeek { get; }

    /// <summary>The Friday of the last whole week in range.</summary>
    public DateOnly LastWeek { get; }

    /// <summary>The number of Fridays from <see cref="FirstWeek"/> to <see cref="LastWeek"/>, both included.</summary>
    public int Weeks { get; }

    /// <summary>The set's series in its order, even those with no price in range, apart from <see cref="References"/>.</summary>
    public IReadOnlyList<AssetWeeks> Assets { get; }

    /// <summary>The series that <see cref="WeekOptions.ReferenceTickers"/> names.</summary>
    public IReadOnlyList<AssetWeeks> References { get; }

    /// <summary>Cuts a feed's prices to the weeks that a run uses, and checks those alone.</summary>
    /// <remarks>The result shares the set's bars where it can, so they must not be changed afterwards.</remarks>
    /// <exception cref="MarketDataException">
    /// <see cref="MarketDataFault.BadData"/> for monthly data, no whole week in range, mixed currencies, an impossible price, two
    /// prices for one day or an unexplained jump. <see cref="MarketDataFault.Stale"/> where tickers lack the last week's
    /// last session, for 48 hours after its close.
    /// </exception>
    public static WeeklyPrices Build(PriceSet prices, WeekOptions options)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.LastWeeks ?? 1, nameof(options));

        return new WeeklyPrices(prices, options);
    }

    /// <summary>A ticker's prices, whether it is a reference or an asset, in any spelling. Null where there are none.</summary>
    public AssetWeeks? Reference(string ticker) =>
        References.Concat(Assets)
            .Where(asset => TickerSymbol.Key(asset.Ticker) == TickerSymbol.Key(ticker))
            .MinBy(asset => asset.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase) ? 0 : 1);

    /// <summary>The latest day of a week on which at least half of the assets that have daily rows in it have a close.</summary>
    /// <remarks>For a week with no daily rows, or out of range, it is the calendar's last session.</remarks>
    /// <param name="week">The week's Friday.</param>
    public DateOnly LastSessionOf(DateOnly week) =>
        sessions.Of(DatedSeries.FridayOf(week.DayNumber)) ?? calendar.LastDayOf(TradingCalendar.WeekOf(week));
}

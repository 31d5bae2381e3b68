using Drmv.MarketData.Calendar;
using Drmv.MarketData.Quality;

namespace Drmv.MarketData;

/// <summary>Checked prices for consecutive whole weeks. A week's price is each asset's last close in it.</summary>
public sealed class WeeklyPrices
{
    private WeeklyPrices(PriceSet prices, WeekRange range, IReadOnlyList<AssetWeeks> assets, IReadOnlyList<string> warnings)
    {
        Source = prices.Source;
        IsSynthetic = prices.IsSynthetic;
        Warnings = warnings;
        FirstWeek = DateOnly.FromDayNumber(range.First);
        LastWeek = DateOnly.FromDayNumber(range.Last);
        Weeks = range.Count;
        Assets = assets;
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

    /// <summary>Every series of the set, in its order, even one with no price in range.</summary>
    public IReadOnlyList<AssetWeeks> Assets { get; }

    /// <summary>Cuts a feed's prices to the weeks that a run uses, and checks those alone.</summary>
    /// <remarks>The result shares the set's bars where it can, so they must not be changed afterwards.</remarks>
    /// <exception cref="MarketDataException">
    /// <see cref="MarketDataFault.BadData"/> for monthly data, no whole week in range, mixed currencies, an impossible price, two
    /// prices for one day or an unexplained jump. <see cref="MarketDataFault.Stale"/> where just some tickers lack the last week's
    /// last session, for 48 hours after its close.
    /// </exception>
    public static WeeklyPrices Build(PriceSet prices, WeekOptions options)
    {
        ArgumentNullException.ThrowIfNull(prices);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.LastWeeks ?? 1, nameof(options));

        var all = DatedSeries.Of(prices, options);
        SetChecks.RefuseMonthly(all, prices.Source);
        var range = WeekRange.Of(all, prices.Source, options);
        var used = Array.FindAll(all, series => series.InWeeks(range.First, range.Last).Count > 0);
        SetChecks.RefuseMonthlyAmongOthers(used, range, prices.Source);
        SetChecks.RefuseMixedCurrencies(used);

        var assets = Array.ConvertAll(all, series => new AssetWeeks(series, range, options));
        SetChecks.RefuseStale(all, range, options);
        return new WeeklyPrices(prices, range, assets,
        [
            .. prices.Warnings,
            .. SetChecks.WeekendWarning(used, range, options),
            .. SetChecks.EarlyCloseWarning(used, range),
            .. SetChecks.StrayDateWarning(all),
        ]);
    }
}

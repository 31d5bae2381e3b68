using System.Runtime.CompilerServices;
using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>The prices up to a day. Whatever the table holds after that day cannot be seen through this view.</summary>
public sealed class PointInTimePrices
{
    private readonly WeeklyPrices table;
    private readonly AssetWeeks[] assets;
    private readonly Dictionary<string, int> indexByTicker;
    private readonly string[] tickers;
    private readonly ClosingPrices closingPrices;
    private readonly ConditionalWeakTable<IReadOnlySet<string>, int[]> assetsOutside;

    /// <summary>A view of everything in the table.</summary>
    public PointInTimePrices(WeeklyPrices table)
    {
        this.table = table;

        // One fixed order makes every result independent of the order in which tickers were listed.
        assets = [.. table.Assets.Concat(table.References).OrderBy(asset => asset.Ticker, StringComparer.OrdinalIgnoreCase)];
        indexByTicker = new(assets.Length, StringComparer.OrdinalIgnoreCase);
        for (var asset = 0; asset < assets.Length; asset++)
        {
            indexByTicker[assets[asset].Ticker] = asset;
        }

        tickers = Array.ConvertAll(assets, asset => asset.Ticker);
        closingPrices = new(assets, table.FirstWeek, IndexOfWeek(table.LastWeek) + 1);
        assetsOutside = [];
        LastDay = DateOnly.MaxValue;
    }

    private PointInTimePrices(PointInTimePrices whole, DateOnly lastDay)
    {
        (table, assets, indexByTicker, tickers) = (whole.table, whole.assets, whole.indexByTicker, whole.tickers);
        (closingPrices, assetsOutside, LastDay) = (whole.closingPrices, whole.assetsOutside, lastDay);
    }

    /// <summary>The last day that can be seen.</summary>
    public DateOnly LastDay { get; }

    internal DateOnly FirstWeek => table.FirstWeek;

    /// <summary>Where the prices are from, for people to read.</summary>
    public string Source => table.Source;

    internal bool IsSynthetic => table.IsSynthetic;

    /// <summary>The number of assets. Members take an asset by its place in ticker order.</summary>
    public int Count => assets.Length;

    /// <summary>The view with later days hidden too.</summary>
    public PointInTimePrices Through(DateOnly day) => new(this, day < LastDay ? day : LastDay);

    /// <summary>The asset's place, or −1.</summary>
    public int IndexOf(string ticker) => indexByTicker.GetValueOrDefault(ticker, -1);

    /// <summary>The ticker at a place.</summary>
    public string TickerOf(int asset) => tickers[asset];

    /// <summary>The assets whose tickers a set lacks. An account asks with the same set week after week, so the answer is kept.</summary>
    internal int[] AssetsOutside(IReadOnlySet<string> set) =>
        assetsOutside.GetOrAdd(set, static (set, tickers) => [.. Enumerable.Range(0, tickers.Length).Where(asset => !set.Contains(tickers[asset]))], tickers);

    /// <summary>Whether an asset's closes are as traded, with its dividends and splits listed.</summary>
    public bool IsAsTraded(int asset) => assets[asset].IsAsTraded;

    internal bool HasOpens(int asset) => assets[asset].HasOpens;

    /// <summary>An asset's last bar in a week, if it has one.</summary>
    public Bar? CloseOf(int asset, DateOnly week) => week <= LastDay ? assets[asset].CloseOf(week) : null;

    /// <summary>Whether an asset has a close for the week's last session. One that stopped earlier is valued, and not traded.</summary>
    public bool TradedInLastSession(int asset, DateOnly week) => week <= LastDay && assets[asset].TradedInLastSession(week);

    /// <summary>Every asset's close in the week of a day.</summary>
    internal ReadOnlySpan<WeekClose> ClosesOf(DateOnly day)
    {
        var week = TradingCalendar.WeekOf(day);
        return closingPrices[week <= LastDay ? IndexOfWeek(week) : -1];
    }

    /// <summary>A week's place in <see cref="AdjustedCloses"/>.</summary>
    internal int IndexOfWeek(DateOnly week) => (week.DayNumber - FirstWeek.DayNumber) / 7;

    internal Bar? BarOn(int asset, DateOnly day) => day <= LastDay ? assets[asset].BarOn(day) : null;

    internal bool HasAnyBarOn(DateOnly day) => day <= LastDay && table.Assets.Any(asset => asset.BarOn(day) is not null);

    internal bool HasAnyBarAfter(DateOnly day) => table.Assets.Any(asset => asset.FirstBarAfter(day)?.Date <= LastDay);

    /// <summary>One adjusted close for each week from <see cref="FirstWeek"/> to the last known one, NaN where there is none.</summary>
    internal ReadOnlySpan<double> AdjustedCloses(int asset)
    {
        var closes = assets[asset].AdjustedCloses;
        var known = LastDay < FirstWeek ? 0 : ((LastDay.DayNumber - FirstWeek.DayNumber) / 7) + 1;
        return closes[..Math.Min(known, closes.Length)];
    }

    /// <summary>The dividends and splits that a holder meets after one close and up to another. Adjusted prices already hold them.</summary>
    public IEnumerable<CorporateAction> ActionsBetween(int asset, DateOnly after, DateOnly upTo) =>
        IsAsTraded(asset) ? Between(assets[asset].Actions, after, upTo < LastDay ? upTo : LastDay) : [];

    /// <summary>Refuses prices that start after a position was last valued, since its return since then is unknown.</summary>
    /// <exception cref="MarketDataException">They start later.</exception>
    public void RequireReach(string ticker, Mark mark)
    {
        if (IndexOf(ticker) is >= 0 and var asset && assets[asset].FirstBarAfter(DateOnly.MinValue)?.Date > mark.Date)
        {
            throw Unreachable(asset, mark);
        }
    }

    internal MarketDataException Unreachable(int asset, Mark mark) => new(
        MarketDataFault.BadData,
        $"{Source} has no price of {TickerOf(asset)} for {mark.Date:O}, when the account last valued it, so the return since then is unknown. "
        + $"Supply prices that include that day. If the history has not been rescaled since, that day's close is {mark.Price}.");

    /// <summary>A price as money.</summary>
    internal decimal ToMoney(int asset, DateOnly day, double price) => ClosingPrices.IsMoney(price)
        ? (decimal)price
        : throw new MarketDataException(
            MarketDataFault.BadData,
            $"{TickerOf(asset)} has the price {price} on {day:O}. An account trades at prices from 1e-8 to 1e12: correct the price or leave the ticker out.");

    /// <summary>A bar's close as money.</summary>
    public Mark MarkOf(int asset, Bar bar) => MarkOf(asset, bar, priceFactor: 1);

    internal Mark MarkOf(int asset, Bar bar, double priceFactor) =>
        new(ToMoney(asset, bar.Date, bar.Close * priceFactor), bar.Date) { Earlier = ClosingPrices.EarlierOf(assets[asset], bar) };

    /// <summary>The mark of a close that exists. One that is not fit to be money is refused here.</summary>
    internal Mark MarkOf(int asset, in WeekClose close) => Math.Sign(close.Mark.Price) == 0 ? MarkOf(asset, BarOn(asset, close.Mark.Date)!.Value) : close.Mark;

    private static IEnumerable<CorporateAction> Between(IEnumerable<CorporateAction> actions, DateOnly after, DateOnly upTo) =>
        actions.Where(action => action.ExDate > after && action.ExDate <= upTo);
}

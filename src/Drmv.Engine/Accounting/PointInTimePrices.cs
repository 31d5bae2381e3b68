using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>The prices up to a day. Whatever the table holds after that day cannot be seen through this view.</summary>
public sealed class PointInTimePrices
{
    private readonly WeeklyPrices table;
    private readonly AssetWeeks[] assets;
    private readonly Dictionary<string, int> indexByTicker;

    /// <summary>A view of everything in the table.</summary>
    public PointInTimePrices(WeeklyPrices table)
    {
        this.table = table;

        // One fixed order makes every result independent of the order in which tickers were listed.
        assets = [.. table.Assets.OrderBy(asset => asset.Ticker, StringComparer.OrdinalIgnoreCase)];
        indexByTicker = new(assets.Length, StringComparer.OrdinalIgnoreCase);
        for (var asset = 0; asset < assets.Length; asset++)
        {
            indexByTicker[assets[asset].Ticker] = asset;
        }

        LastDay = DateOnly.MaxValue;
    }

    private PointInTimePrices(PointInTimePrices whole, DateOnly lastDay) =>
        (table, assets, indexByTicker, LastDay) = (whole.table, whole.assets, whole.indexByTicker, lastDay);

    public DateOnly LastDay { get; }

    public DateOnly FirstWeek => table.FirstWeek;

    public string Source => table.Source;

    public bool IsSynthetic => table.IsSynthetic;

    /// <summary>The number of assets. Members take an asset by its place in ticker order.</summary>
    public int Count => assets.Length;

    public PointInTimePrices Through(DateOnly day) => new(this, day < LastDay ? day : LastDay);

    /// <summary>The asset's place, or −1.</summary>
    public int IndexOf(string ticker) => indexByTicker.GetValueOrDefault(ticker, -1);

    public string TickerOf(int asset) => assets[asset].Ticker;

    public bool IsAsTraded(int asset) => assets[asset].IsAsTraded;

    public bool HasOpens(int asset) => assets[asset].HasOpens;

    public Bar? CloseOf(int asset, DateOnly week) => week <= LastDay ? assets[asset].CloseOf(week) : null;

    public Bar? BarOn(int asset, DateOnly day) => day <= LastDay ? assets[asset].BarOn(day) : null;

    public bool HasAnyBarOn(DateOnly day) => day <= LastDay && assets.Any(asset => asset.BarOn(day) is not null);

    public bool HasAnyBarAfter(DateOnly day) => assets.Any(asset => asset.FirstBarAfter(day)?.Date <= LastDay);

    /// <summary>One adjusted close for each week from <see cref="FirstWeek"/> to the last known one, NaN where there is none.</summary>
    public ReadOnlySpan<double> AdjustedCloses(int asset)
    {
        var closes = assets[asset].AdjustedCloses;
        var known = LastDay < FirstWeek ? 0 : ((LastDay.DayNumber - FirstWeek.DayNumber) / 7) + 1;
        return closes[..Math.Min(known, closes.Length)];
    }

    /// <summary>The dividends and splits that a holder meets after one close and up to another. Adjusted prices already hold them.</summary>
    public IEnumerable<CorporateAction> ActionsBetween(int asset, DateOnly after, DateOnly upTo) => IsAsTraded(asset)
        ? assets[asset].Actions.Where(action => action.ExDate > after && action.ExDate <= upTo && action.ExDate <= LastDay)
        : [];

    /// <summary>A price as money.</summary>
    public decimal ToMoney(int asset, DateOnly day, double price) => price is >= 1e-8 and <= 1e12
        ? (decimal)price
        : throw new MarketDataException(
            MarketDataFault.BadData,
            $"{TickerOf(asset)} has the price {price} on {day:O}. An account trades at prices from 1e-8 to 1e12: correct the price or leave the ticker out.");

    public Mark MarkOf(int asset, Bar bar) => new(ToMoney(asset, bar.Date, bar.Close), bar.Date);
}

using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>Which of the broker's symbols are the portfolio's: its tickers, its cash fund, and whatever it still holds or has on order.</summary>
internal sealed class PortfolioSymbols
{
    private readonly Dictionary<string, string> tickers = [];
    private readonly IBroker broker;
    private readonly PointInTimePrices? prices;
    private readonly DateOnly week;

    /// <param name="table">Null where no prices were read. The latest decision then stands in for a source that names the tickers.</param>
    public PortfolioSymbols(IBroker broker, RebalanceOptions rules, StoredAccount stored, WeeklyPrices? table = null, DateOnly week = default)
    {
        (this.broker, prices, this.week) = (broker, table is null ? null : new(table), week);
        var assets = table is not null ? rules.AssetsIn(table)
            : rules.Tickers.Count > 0 ? rules.Tickers
            : stored.Broker?.Target?.Lines.Where(line => !line.IsDropped).Select(line => line.Ticker) ?? [];
        var onOrder = stored.Broker?.Orders.Where(order => order.Ending is null).Select(order => order.Ticker) ?? [];
        foreach (var ticker in stored.Account.Positions.Keys.Concat(onOrder).Concat(assets).Append(rules.CashFund).OfType<string>())
        {
            tickers.TryAdd(SymbolOf(ticker), ticker);
        }
    }

    public IEnumerable<string> All => tickers.Keys.Order(StringComparer.Ordinal);

    public string SymbolOf(string ticker) => broker.SymbolOf(ticker);

    /// <summary>Null for a symbol that is outside the portfolio.</summary>
    public string? TickerOf(string? symbol) => symbol is null ? null : tickers.GetValueOrDefault(symbol);

    /// <summary>The close of the week that is due, where prices were read.</summary>
    public Mark? CloseOf(string ticker) => prices?.PlainCloseOf(ticker, week);
}

internal static class PointInTimePricesExtensions
{
    /// <summary>Without the earlier closes, by which a simulated account follows splits. A broker counts the shares itself.</summary>
    public static Mark? PlainCloseOf(this PointInTimePrices prices, string ticker, DateOnly week) =>
        prices.IndexOf(ticker) is >= 0 and var asset && prices.CloseOf(asset, week) is { } bar ? prices.MarkOf(asset, bar) with { Earlier = default } : null;
}

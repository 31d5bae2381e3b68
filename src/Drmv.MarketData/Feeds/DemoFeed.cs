using Drmv.MarketData.Feeds;

namespace Drmv.MarketData;

/// <summary>Made-up daily prices for made-up tickers, from 2005 to the latest closed session.</summary>
/// <remarks>
/// A day's prices are the same on every machine, on every later day and under every calendar that trades on it.
/// They are as traded, with opens, dividends and splits. The adjusted close runs forward from the first day.
/// </remarks>
/// <param name="calendar">Says which days have prices.</param>
/// <param name="clock">Says where the prices end.</param>
public sealed class DemoFeed(TradingCalendar calendar, TimeProvider clock) : IPriceFeed
{
    /// <inheritdoc/>
    public Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        cancellationToken.ThrowIfCancellationRequested();

        var last = calendar.LatestClosedSession(clock.GetUtcNow());
        var sessions = Sessions(request.From > DemoStock.FirstDay ? request.From.Value : DemoStock.FirstDay, last);
        var series = new List<PriceSeries>();
        var unknown = new List<string>();
        foreach (var ticker in request.Tickers.Count > 0 ? request.Tickers : DemoStock.All.Select(stock => stock.Ticker))
        {
            if (DemoStock.All.FirstOrDefault(stock => stock.Ticker.Equals(ticker, StringComparison.OrdinalIgnoreCase)) is { } stock)
            {
                series.Add(SeriesOf(ticker, stock, sessions));
            }
            else
            {
                unknown.Add(ticker);
            }
        }

        request.Progress?.Report(1);
        return Task.FromResult(new PriceSet
        {
            Source = "demo feed (synthetic prices)",
            IsSynthetic = true,
            Series = series,
            UnknownTickers = unknown,
            AvailableTickers = unknown.Count > 0 ? [.. DemoStock.All.Select(stock => stock.Ticker)] : [],
        });
    }

    private List<DateOnly> Sessions(DateOnly first, DateOnly last)
    {
        var sessions = new List<DateOnly>(Math.Max(0, last.DayNumber - first.DayNumber + 1));
        for (var day = first; day <= last; day = day.AddDays(1))
        {
            if (calendar.IsSession(day))
            {
                sessions.Add(day);
            }
        }

        return sessions;
    }

    private PriceSeries SeriesOf(string ticker, DemoStock stock, List<DateOnly> sessions)
    {
        var (bars, actions) = stock.On(sessions);
        return new PriceSeries
        {
            Ticker = ticker,
            Bars = bars,
            IsAsTraded = true,
            Column = "synthetic adjusted close",

            // An action that falls on a holiday first shows in the next session.
            Actions =
            [
                .. actions
                    .Select(action => action with { ExDate = calendar.NextSession(action.ExDate.AddDays(-1)) })
                    .Where(action => action.ExDate >= sessions[0]),
            ],
        };
    }
}

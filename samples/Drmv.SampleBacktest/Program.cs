// Backtests a model of its own against drmv and equal weight: on the price file named, or else on synthetic prices.
using Drmv.Engine;
using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.SampleBacktest;
using Drmv.Strategy;

var (calendar, now) = (TradingCalendar.Nyse(), TimeProvider.System.GetUtcNow());
IPriceFeed feed = args is [var path] ? new FileFeed(path) : new DemoFeed(calendar, TimeProvider.System);
var bars = await feed.GetPricesAsync(new PriceRequest { LastSession = calendar.LatestClosedSession(now) });
var prices = WeeklyPrices.Build(bars, new WeekOptions { Calendar = calendar, Now = now, LastWeeks = 260 });

var options = new RebalanceOptions { Window = 26, RebalanceWeeks = 4 }.For(new MomentumModel(holdings: 3));
var result = Backtest.Run(prices, options, new BacktestOptions { Compare = [PortfolioModels.Of(Model.Drmv)] });

Console.WriteLine($"{result.Period.Weeks} weeks from {prices.Source}");
foreach (var run in result.Runs)
{
    var performance = run.Statistics.Performance;
    var test = run.IsEqualWeight ? "" : $", p = {run.VersusEqual.Test?.PValue:F3} against equal weight";
    Console.WriteLine($"{run.Name}: 1 grew to {performance.FinalWealth:F2}, Sharpe ratio {performance.Sharpe:F2}{test}");
}

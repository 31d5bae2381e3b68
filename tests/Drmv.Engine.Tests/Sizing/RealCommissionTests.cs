using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Tests;

namespace Drmv.Engine.Tests.Sizing;

public sealed class RealCommissionTests
{
    [Fact]
    public async Task Equal_weight_in_hundreds_of_stocks_survives_a_commission_of_1_and_stays_invested()
    {
        var file = new FileFeed(Repository.Shared("prices/sp500-weekly.csv"));
        var bars = await file.GetPricesAsync(new PriceRequest { LastSession = new(2026, 7, 10) }, TestContext.Current.CancellationToken);
        var prices = WeeklyPrices.Build(bars, new() { Calendar = TestMarket.Calendar, Now = TestMarket.EveningOf(new(2026, 7, 10)) });
        var options = new RebalanceOptions { Terms = new(CostBps: 5, Commission: 1, MinTrade: 0, WholeShares: false) }.For(Model.Equal);

        var run = Assert.Single(Backtest.Run(prices, options, new() { From = new(2007, 1, 5) }, TestContext.Current.CancellationToken).Runs);

        // Without a commission it ends at 16.6.
        Assert.InRange(run.Statistics.Performance.FinalWealth, 10, 16.6);
        Assert.InRange(run.Weeks.Skip(1).Average(week => week.Valuation.Cash / week.Valuation.Equity), 0, 0.02m);
    }
}

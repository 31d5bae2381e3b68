using Microsoft.Extensions.Time.Testing;
using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Feeds;

public class DemoFeedTests
{
    private static readonly PriceRequest Everything = new() { LastSession = Day("2005-01-03") };

    [Theory]
    [InlineData("2026-04-02T19:59Z", "2026-04-01")]
    [InlineData("2026-04-04T12:00Z", "2026-04-02")]
    public async Task It_has_every_session_up_to_the_latest_that_has_closed(string now, string last)
    {
        var prices = await Get(now);

        Assert.True(prices.IsSynthetic);
        Assert.Contains("synthetic", prices.Source, StringComparison.Ordinal);
        Assert.Equal(12, prices.Series.Count);
        Assert.All(prices.Series, series => Assert.Equal(Days("2005-01-03", last).Where(Nyse.IsSession), series.Bars.Select(bar => bar.Date)));
    }

    [Fact]
    public async Task The_past_stays_as_time_passes_and_the_calendar_gains_holidays()
    {
        var earlier = await Get("2015-06-01T00:00Z");
        var holidays = Days("2010-02-08", "2010-02-12").ToList();

        var later = await Get("2026-06-01T00:00Z", calendar: TradingCalendar.Nyse(holidays));

        Assert.All(earlier.Series.Zip(later.Series), pair => Assert.Equal(
            pair.First.Bars.Where(bar => !holidays.Contains(bar.Date)),
            pair.Second.Bars.Where(bar => bar.Date < Day("2015-06-01"))));
        Assert.Contains(later.Series[^1].Actions, action => action.ExDate == Day("2010-02-16") && action.Dividend > 0);
    }

    [Fact]
    public async Task Prices_that_stored_accounts_rest_on_never_change()
    {
        var prices = await Get("2025-01-04T00:00Z");

        Assert.Equal(1_075_467_010, prices.Series.Sum(series => series.Bars.Sum(bar => (long)Math.Round((bar.Close + bar.Open) * 100))));
        Assert.Equal(51.97088432772343, prices.Series[^1].Bars[^1].AdjustedClose);
    }

    [Fact]
    public async Task A_request_chooses_the_tickers_and_the_first_day()
    {
        var all = (await Get("2026-06-01T00:00Z")).Series[2];

        var some = await Get("2026-06-01T00:00Z", Everything with { Tickers = ["AAPL", "demo-c"], From = Day("2026-01-01") });

        var series = Assert.Single(some.Series);
        Assert.Equal("demo-c", series.Ticker);
        Assert.Equal(["AAPL"], some.UnknownTickers);
        Assert.Equal(all.Bars.Where(bar => bar.Date.Year == 2026), series.Bars);
        Assert.Equal(all.Actions.Where(action => action.ExDate.Year == 2026), series.Actions);
        Assert.Empty((await Get("2004-06-01T00:00Z")).Series[0].Bars);
    }

    [Fact]
    public async Task Adjusted_returns_are_what_a_holder_of_the_traded_shares_earns()
    {
        var prices = await Get("2026-06-01T00:00Z");

        foreach (var series in prices.Series)
        {
            var actions = series.Actions.ToDictionary(action => action.ExDate);
            foreach (var (before, bar) in series.Bars.Zip(series.Bars.Skip(1)))
            {
                var action = actions.GetValueOrDefault(bar.Date, new CorporateAction(bar.Date, 0, 1));
                Assert.Equal(action.SplitRatio * (bar.Close + action.Dividend) / before.Close, bar.AdjustedClose / before.AdjustedClose, 1e-12);
                Assert.Equal(Math.Round(bar.Close, 2), bar.Close);
            }
        }

        Assert.InRange(prices.Series.Count(series => series.Actions.Any(action => action.Dividend > 0)), 4, 10);
        Assert.InRange(prices.Series.Sum(series => series.Actions.Count(action => action.SplitRatio != 1)), 3, 40);
    }

    [Fact]
    public async Task A_century_of_it_passes_every_check_and_looks_like_stocks()
    {
        const string Now = "2105-01-01T00:00Z";

        var prices = WeeklyPrices.Build(await Get(Now), Later with { Now = Moment(Now), KeepFollowingWeek = true });

        var scores = prices.Assets.Select(StandardisedReturns).ToList();
        Assert.All(prices.Assets, asset => Assert.True(asset is { HasOpens: true, IsAsTraded: true, Findings.Count: 0 }));
        Assert.All(scores, score => Assert.InRange(score.Average(value => Math.Pow(value, 4)), 3.5, 15));
        Assert.All(scores.Skip(1), score => Assert.InRange(score.Zip(scores[0], (one, other) => one * other).Average(), 0.15, 0.7));
    }

    private static double[] StandardisedReturns(AssetWeeks asset)
    {
        var closes = asset.AdjustedCloses.ToArray();
        var returns = closes.Zip(closes.Skip(1), (before, after) => (after / before) - 1).ToArray();
        var mean = returns.Average();
        var std = Math.Sqrt(returns.Average(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(returns, value => (value - mean) / std);
    }

    private static Task<PriceSet> Get(string now, PriceRequest? request = null, TradingCalendar? calendar = null) =>
        new DemoFeed(calendar ?? Nyse, new FakeTimeProvider(Moment(now)))
            .GetPricesAsync(request ?? Everything, TestContext.Current.CancellationToken);
}

using Drmv.MarketData;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Tests.Plugins;

public sealed class PluginFeedTests
{
    private static readonly DateOnly Friday = new(2025, 1, 3);

    [Theory]
    [InlineData("A", "gave no series for B")]
    [InlineData("A B b", "more than one series for B")]
    public async Task An_answer_that_breaks_the_contract_is_bad_data(string tickers, string problem)
    {
        var error = await Assert.ThrowsAsync<MarketDataException>(() => AskAsync(() => Set(tickers)));

        Assert.Equal(MarketDataFault.BadData, error.Fault);
        Assert.Contains(problem, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Only_the_tickers_asked_for_come_through_as_they_were_spelt() =>
        Assert.Equal(["A", "B"], (await AskAsync(() => Set("b a C"))).Series.Select(series => series.Ticker));

    [Fact]
    public async Task A_key_in_a_plugins_error_is_hidden()
    {
        var error = await Assert.ThrowsAsync<MarketDataException>(() => AskAsync(() => throw new HttpRequestException("GET /?token=k3y failed")));

        Assert.Equal(MarketDataFault.Unavailable, error.Fault);
        Assert.Contains("token=*** failed", error.Message, StringComparison.Ordinal);
    }

    private static PriceSet Set(string tickers) =>
        new() { Source = "test", Series = [.. tickers.Split(' ').Select(ticker => new PriceSeries { Ticker = ticker, Bars = [new(Friday, 1)] })] };

    private static async Task<PriceSet> AskAsync(Func<PriceSet> answer)
    {
        using var feed = new PluginFeed(new ScriptedFeed(answer), new() { ApiKey = "k3y" });
        return await feed.GetPricesAsync(new() { Tickers = ["A", "B"], LastSession = Friday }, TestContext.Current.CancellationToken);
    }

    private sealed class ScriptedFeed(Func<PriceSet> answer) : IPriceFeedFactory, IPriceFeed
    {
        public string Name => "scripted";

        public IPriceFeed Create(ServiceOptions options) => this;

        public Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default) => Task.FromResult(answer());
    }
}

using Drmv.MarketData;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>The demo's prices, from a source that a test can take down, hold back or make wait.</summary>
internal sealed class FlakyFeed(TimeProvider clock) : IPriceFeed
{
    public const string Outage = "The feed is down.";

    private readonly DemoFeed demo = new(TradingCalendar.Nyse(), clock);

    public bool IsDown { get; set; }

    /// <summary>The last day that has been published.</summary>
    public DateOnly Through { get; set; } = DateOnly.MaxValue;

    public Func<CancellationToken, Task> BeforeAnswer { get; set; } = _ => Task.CompletedTask;

    public async Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
    {
        await BeforeAnswer(cancellationToken);
        if (IsDown)
        {
            throw new MarketDataException(MarketDataFault.Unavailable, Outage);
        }

        var prices = await demo.GetPricesAsync(request, cancellationToken);
        return prices with
        {
            Series =
            [
                .. prices.Series.Select(series => series with
                {
                    Bars = [.. series.Bars.Where(bar => bar.Date <= Through)],
                    Actions = [.. series.Actions.Where(action => action.ExDate <= Through)],
                }),
            ],
        };
    }
}

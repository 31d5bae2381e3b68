using Drmv.Strategy;
using Drmv.Worker.Reports.Charts;

namespace Drmv.Worker.Tests.Reports.Charts;

public sealed class WeightBandsTests
{
    [Theory]
    [InlineData(1, "S0")]
    [InlineData(10, "S9")]
    [InlineData(15, "6 others")]
    [InlineData(20, "the next ten")]
    [InlineData(484, "the rest")]
    public void The_layers_are_few_and_fill_each_target(int assets, string lastLayer)
    {
        var bands = WeightBands.Of([Target(assets, asset => assets - asset), Target(assets, _ => 1)]);

        Assert.InRange(bands.Count, 1, 13);
        Assert.Equal(("S0", lastLayer), (bands[0].Name, bands[^1].Name));
        Assert.Distinct(bands.Select(band => band.Color));
        Assert.All([0, 1], column => Assert.Equal(1, bands.Sum(band => band.Shares[column]), tolerance: 1e-12));
    }

    [Fact]
    public void The_others_show_concentration_when_the_holdings_rotate()
    {
        // Nine lasting names hold half. The other half is in five names, and later in twenty different ones.
        Allocation Rotated(int first, int count) =>
            Target(100, asset => asset < 9 ? 10.0 / 9 : asset >= first && asset < first + count ? 10.0 / count : 0);

        var others = WeightBands.Of([Rotated(10, 5), Rotated(50, 20)]).Skip(WeightBands.MaxNamed);

        Assert.Equal([[0.5, 0.125], [0, 0.25], [0, 0.125]], others.Select(band => Array.ConvertAll(band.Shares, share => Math.Round(share, 9))));
    }

    private static Allocation Target(int assets, Func<int, double> size)
    {
        var sizes = Enumerable.Range(0, assets).Select(size).ToList();
        var total = sizes.Sum();
        return new()
        {
            Tickers = [.. sizes.Select((_, asset) => $"S{asset}")],
            Weights = sizes.ConvertAll(one => one / total),
            Theta = 0,
            Objective = 0,
            Gap = 0,
            ExpectedReturn = 0,
            Std = 0,
            WorstCaseReturn = 0,
            WorstCaseStd = 0,
        };
    }
}

using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public sealed class GapTests
{
    [Fact]
    public void A_close_from_earlier_in_the_last_week_is_warned_of()
    {
        var prices = Build(Later, Daily("IBM", "2024-06-03", "2024-06-28"), Daily("PEP", "2024-06-03", "2024-06-24"), Daily("OLD", "2024-06-03", "2024-06-21"));

        Assert.StartsWith("There is no close for 2024-06-28 for PEP, though", Assert.Single(prices.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2042-06-27")]
    [InlineData("1924-06-27")]
    public void A_mistyped_year_is_warned_of(string stray)
    {
        var series = On("IBM", Days("2024-05-03", "2024-06-21", step: 7).Append(Day(stray)).Order());

        var warning = Assert.Single(Build(Later with { LastWeeks = 4 }, series).Warnings);

        Assert.Contains($"dated {stray} is over a year from any other, for IBM", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void Weeks_missing_between_prices_are_a_finding()
    {
        var series = On("IBM", Days("2024-03-01", "2024-04-26", step: 7).Concat(Days("2024-05-24", "2024-06-28", step: 7)));

        Assert.Equal("IBM has no price for 3 weeks, from 2024-05-03 to 2024-05-17.", Assert.Single(Asset(series).Findings).Message);
    }
}

using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing;

public sealed class TradeTermsTests
{
    [Fact]
    public void Value_and_cost_are_rounded_to_eight_decimals()
    {
        Assert.Equal(0.37037037m, TradeTerms.ValueOf(0.123456789m, 3m));
        Assert.Equal(1.00129630m, new TradeTerms(35, 1, 0, WholeShares: false).CostOf(0.37037037m));
    }

    [Fact]
    public void Quantities_round_toward_zero()
    {
        Assert.Equal(-2m, new TradeTerms(0, 0, 0, WholeShares: true).RoundDown(-2.9m));
        Assert.Equal(0.666666666m, new TradeTerms(0, 0, 0, WholeShares: false).RoundDown(2m / 3));
    }

    [Theory]
    [InlineData(100, 100, 0, 0, 1)]
    [InlineData(286, 1, 35, 0, 285)]
    [InlineData(100, 100, 0, 1, 0)]
    [InlineData(-5, 1, 0, 0, 0)]
    public void The_most_affordable_whole_shares_allow_for_costs(int cash, int price, int bps, int commission, int shares) =>
        Assert.Equal(shares, new TradeTerms(bps, commission, 0, WholeShares: true).MaxAffordable(cash, price));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_most_affordable_quantity_fits_and_the_next_does_not(bool wholeShares)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 5_000; trial++)
        {
            var terms = new TradeTerms(random.Next(100), random.Next(3), 0, wholeShares);
            decimal cash = terms.Commission + decimal.Round((decimal)Math.Pow(10, 12 * random.NextDouble()), 2);
            decimal price = decimal.Round((decimal)Math.Pow(10, -4 + 11 * random.NextDouble()), 6);

            decimal most = terms.MaxAffordable(cash, price);

            Assert.Equal(terms.RoundDown(most), most);
            Assert.True(cash + terms.CashFlowOf(most, price) >= 0);
            Assert.True(cash + terms.CashFlowOf(most + (wholeShares ? 1 : 0.000000001m), price) < 0);
        }
    }
}

using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing;

public sealed class FractionalSizerTests
{
    [Fact]
    public void Equal_targets_get_equal_orders_when_nothing_divides_evenly()
    {
        SizingAsset[] assets = [.. Enumerable.Repeat(new SizingAsset(0.37m, 0, 0.2), 5)];

        SizedTrades trades = OrderSizer.Size(assets, 100_000, new TradeTerms(5, 1, 0, WholeShares: false));

        Assert.Single(trades.Quantities.Distinct());
        Assert.InRange(trades.CashAfter, 0, 0.000001m);
    }

    [Fact]
    public void A_sale_under_MinTrade_is_left_out_and_the_purchase_shrinks_to_the_cash()
    {
        SizingAsset[] assets = [new(1, 440, 0.4), new(1, 400, 0.3), new(1, 160, 0.3)];

        SizedTrades trades = OrderSizer.Size(assets, 0, new TradeTerms(0, 0, 80, WholeShares: false));

        Assert.Equal([0m, -120m, 120m], trades.Quantities);
    }

    [Fact]
    public void The_money_for_a_purchase_under_MinTrade_stays_in_cash()
    {
        SizedTrades trades = OrderSizer.Size([new(1, 0, 0.9), new(1, 0, 0.1)], 100, new TradeTerms(0, 0, 20, WholeShares: false));

        Assert.Equal([90m, 0m], trades.Quantities);
        Assert.Equal(0.1, trades.Distance, tolerance: 1e-12);
    }

    [Theory]
    [InlineData(0.009, 0)]
    [InlineData(9, 5)]
    public void A_purchase_under_a_cent_or_under_its_commission_is_left_out(double cash, int commission) =>
        Assert.Equal([0m], OrderSizer.Size([new(1, 100, 1)], (decimal)cash, new TradeTerms(0, commission, 0, false)).Quantities);

    [Fact]
    public void Weights_a_billionth_over_one_do_not_overspend_a_trillion()
    {
        SizedTrades trades = OrderSizer.Size([new(0.0001m, 0, 0.500000001), new(3e6m, 0, 0.5)], 1e12m, new TradeTerms(5, 0, 0, false));

        Assert.InRange(trades.CashAfter, 0, 0.05m);
    }

    [Fact]
    public void Every_position_ends_at_its_weight_of_equity_after_costs() =>
        Assert.All(Enumerable.Range(0, 5_000), seed =>
        {
            SizingCase account = SizingCase.Any(seed, wholeShares: false);
            account = account with { Cash = Math.Abs(account.Cash), Terms = account.Terms with { Commission = 0, MinTrade = 0 } };

            SizingCase after = account.After(account.Size().Quantities);

            // Each asset may stand off by an order too small to place.
            decimal dust = 0.011m + 2e-12m * account.Equity + 5e-9m * account.Assets.Sum(asset => asset.Price);
            Assert.InRange(after.Misplaced, 0, account.Assets.Length * dust);
        });
}

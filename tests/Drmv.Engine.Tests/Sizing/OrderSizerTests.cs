using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing;

/// <summary>What holds for fractional and whole shares alike.</summary>
public sealed class OrderSizerTests
{
    public static TheoryData<bool> BothKinds => [false, true];

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void Cash_of_100_buys_one_share_at_100(bool whole)
    {
        SizedTrades trades = OrderSizer.Size([new(100, 0, 1)], 100, new TradeTerms(0, 0, 0, whole));

        Assert.Equal([1m], trades.Quantities);
        Assert.Equal(0, trades.CashAfter);
        Assert.Equal(0, trades.Distance);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void Five_targets_of_a_fifth_are_five_equal_orders(bool whole)
    {
        SizingAsset[] assets = [.. Enumerable.Repeat(new SizingAsset(10, 0, 0.2), 5)];

        SizedTrades trades = OrderSizer.Size(assets, 10_005, new TradeTerms(5, 0, 0, whole));

        Assert.Equal([200m, 200m, 200m, 200m, 200m], trades.Quantities);
        Assert.Equal(0, trades.CashAfter);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void A_switch_sizes_the_purchase_from_the_proceeds(bool whole)
    {
        // 10,100 less 1% and 1 is 9,998, which pays for 9,897 at 1.01 and 1 with 1.03 to spare.
        SizedTrades trades = OrderSizer.Size([new(101, 100, 0), new(1, 0, 1)], -1.03m, new TradeTerms(100, 1, 0, whole));

        Assert.Equal([-100m, 9_897m], trades.Quantities);
        Assert.Equal(0, trades.CashAfter);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void A_dropped_asset_is_closed_exactly_even_under_MinTrade(bool whole)
    {
        SizedTrades trades = OrderSizer.Size([new(10, 1.23456789012m, 0), new(10, 100, 1)], 0, new TradeTerms(5, 1, 500, whole));

        Assert.Equal([-1.23456789012m, 0], trades.Quantities);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void A_dropped_asset_worth_less_than_the_commission_stays(bool whole) =>
        Assert.Equal([0m, 0m], OrderSizer.Size([new(1, 3, 0), new(10, 100, 1)], 0, new TradeTerms(0, 5, 0, whole)).Quantities);

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void An_order_of_exactly_MinTrade_is_placed(bool whole) =>
        Assert.Equal([5m, 5m], OrderSizer.Size([new(10, 0, 0.5), new(10, 0, 0.5)], 100, new TradeTerms(0, 0, 50, whole)).Quantities);

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void MinTrade_gives_way_to_money_owed(bool whole)
    {
        SizedTrades trades = OrderSizer.Size([new(10, 50, 0.5), new(10, 50, 0.5)], -40, new TradeTerms(0, 0, 1_000, whole));

        Assert.Equal([-2m, -2m], trades.Quantities);
        Assert.Equal(0, trades.CashAfter);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void A_debt_beyond_the_holdings_sells_all_that_is_worth_its_cost(bool whole)
    {
        SizedTrades trades = OrderSizer.Size([new(10, 5.5m, 0.5), new(1, 1, 0.5)], -100, new TradeTerms(0, 2, 0, whole));

        Assert.Equal([-5.5m, 0], trades.Quantities);
        Assert.Equal(-47, trades.CashAfter);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void With_nothing_to_hold_the_money_stays_in_cash(bool whole)
    {
        var terms = new TradeTerms(0, 0, 0, whole);

        Assert.Equal(100, OrderSizer.Size([], 100, terms).CashAfter);
        Assert.Equal(130, OrderSizer.Size([new(10, 3, 0)], 100, terms).CashAfter);
        Assert.Equal([0m], OrderSizer.Size([new(10, 0, 1)], 0, terms).Quantities);
    }

    [Theory]
    [InlineData(0, 1, 1, 5)]
    [InlineData(10, -1, 1, 5)]
    [InlineData(10, 1, 1.1, 5)]
    [InlineData(10, 1, double.NaN, 5)]
    [InlineData(10, 1, 1, 10_000)]
    public void Impossible_input_is_refused(int price, int held, double weight, int bps) =>
        Assert.Throws<ArgumentException>(() => OrderSizer.Size([new(price, held, weight)], 100, new TradeTerms(bps, 0, 0, false)));
}

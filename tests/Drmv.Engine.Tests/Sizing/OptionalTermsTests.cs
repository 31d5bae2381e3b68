using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing;

/// <summary>Worked examples of the commission limit, the drift band, buying only, the reserve and a target for cash. Every share costs 1.</summary>
public sealed class OptionalTermsTests
{
    public static TheoryData<bool> BothKinds => [false, true];

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void An_order_must_be_a_hundred_times_its_commission_unless_the_share_is_1(bool whole)
    {
        TradeTerms terms = Free(whole) with { Commission = 1 };

        Assert.Equal([0m, 0m], Orders([1_050, 950], 2, terms));
        Assert.Equal([-50m, 50m], Orders([1_050, 950], 2, terms with { MaxCommissionShare = 1 }));
        Assert.Equal([-100m, 100m], Orders([1_100, 900], 2, terms));
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void The_first_purchase_a_closing_and_a_withdrawal_pay_any_share(bool whole)
    {
        TradeTerms terms = Free(whole) with { Commission = 1 };

        Assert.Equal([20m, 20m], Orders([0, 0], 42, terms));
        Assert.Equal([-5m, 0m], OrderSizer.Size([new(1, 5, 0), new(1, 1_000, 1)], 0, terms).Quantities);
        Assert.Equal([-11m, 0m], Orders([1_020, 1_000], -10, terms));
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void Idle_cash_goes_to_the_asset_furthest_under_its_target(bool whole) =>
        Assert.Equal([0m, 100m, 0m], Orders([990, 930, 979], 101, Free(whole) with { Commission = 1 }));

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void Idle_cash_passes_over_an_asset_that_it_would_take_past_a_cap(bool whole)
    {
        SizingAsset[] assets = [new(1, 990, 1.0 / 3), new(1, 930, 1.0 / 3) { Caps = [new(0.34)] }, new(1, 979, 1.0 / 3)];

        Assert.Equal([0m, 0m, 100m], OrderSizer.Size(assets, 101, Free(whole) with { Commission = 1 }).Quantities);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void Above_the_band_the_account_trades_all_the_way(bool whole)
    {
        TradeTerms terms = Free(whole) with { DriftBand = 0.05 };

        Assert.Equal([0m, 0m], Orders([550, 450], 0, terms));
        Assert.Equal([-51m, 51m], Orders([551, 449], 0, terms));
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void The_band_holds_back_no_first_purchase_withdrawal_or_forced_sale(bool whole)
    {
        TradeTerms terms = Free(whole) with { DriftBand = 1 };

        Assert.Equal([50m, 50m], Orders([0, 0], 100, terms));
        Assert.Equal([-5m, -5m], Orders([500, 500], -10, terms));
        Assert.Equal([-5m, 5m], OrderSizer.Size([new(1, 5, 0) { IsDropped = true }, new(1, 1_000, 1)], 0, terms).Quantities);
        Assert.Equal([0m, 0m], OrderSizer.Size([new(1, 5, 0), new(1, 1_000, 1)], 0, terms).Quantities);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void The_distance_leaves_out_the_reserve_and_counts_cash_against_its_target(bool whole)
    {
        SizedTrades trades = OrderSizer.Size([new(1, 520, 0.5)], 480 + 300, Free(whole) with { DriftBand = 0.03, CashReserve = 300 });

        Assert.Equal([0m], trades.Quantities);
        Assert.Equal(0.02, trades.Distance, tolerance: 1e-12);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void Buying_only_steers_by_cash_and_sells_for_a_withdrawal_or_a_dropped_asset(bool whole)
    {
        TradeTerms terms = Free(whole) with { BuyOnly = true };

        Assert.Equal([0m, 100m], Orders([700, 300], 100, terms));
        Assert.Equal([-100m, 0m], Orders([700, 300], -100, terms));
        Assert.Equal([0m, -40m, 40m], OrderSizer.Size([new(1, 50, 0), new(1, 40, 0) { IsDropped = true }, new(1, 10, 1)], 0, terms).Quantities);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void The_reserve_is_kept_and_is_refilled_by_sales_where_they_are_allowed(bool whole)
    {
        TradeTerms terms = Free(whole) with { CashReserve = 200 };

        Assert.Equal([400m, 400m], Orders([0, 0], 1_000, terms));
        Assert.Equal([0m, 0m], Orders([0, 0], 150, terms));
        Assert.Equal([-50m, -50m], Orders([500, 500], 100, terms));
        Assert.Equal([0m, 0m], Orders([500, 500], 100, terms with { BuyOnly = true }));
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public void A_target_for_cash_is_reached_but_forces_no_sale_that_overshoots_it(bool whole)
    {
        Assert.Equal([-500m], OrderSizer.Size([new(1, 1_000, 0.5)], 0, Free(whole)).Quantities);
        Assert.Equal([0m], OrderSizer.Size([new(1, 510, 0.5)], 490, Free(whole) with { MinTrade = 200 }).Quantities);
    }

    private static TradeTerms Free(bool whole) => new(0, 0, 0, whole);

    /// <summary>The orders toward equal weights, without the billionths that rounding may take off.</summary>
    private static decimal[] Orders(decimal[] held, decimal cash, TradeTerms terms) =>
    [
        .. OrderSizer.Size([.. held.Select(shares => new SizingAsset(1, shares, 1.0 / held.Length))], cash, terms)
            .Quantities.Select(quantity => decimal.Round(quantity, 6)),
    ];
}

using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing;

/// <summary>What holds for the orders of any account. DRMV_SIZING_SCALE multiplies the number of cases.</summary>
public sealed class SizingPropertyTests
{
    [Theory]
    [InlineData(false, 20, 10_000)]
    [InlineData(true, 20, 300)]
    [InlineData(false, 500, 200)]
    [InlineData(true, 500, 8)]
    public void Any_account_gets_allowed_orders_and_a_repeat_trades_nothing(bool whole, int mostAssets, int cases) =>
        AssertGuarantees(cases, seed => SizingCase.Any(seed, whole, mostAssets));

    [Fact]
    public void So_does_an_account_of_a_few_whole_shares() => AssertGuarantees(20_000, SizingCase.Small);

    [Theory]
    [InlineData(false, 20, 20_000)]
    [InlineData(true, 20, 300)]
    [InlineData(false, 500, 200)]
    [InlineData(true, 500, 8)]
    public void So_does_any_account_under_any_options(bool whole, int mostAssets, int cases) =>
        AssertGuarantees(cases, seed => SizingCase.Any(seed, whole, mostAssets).WithAnyOptions(seed));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void So_does_a_small_account_under_any_options(bool whole) => AssertGuarantees(10_000, seed =>
    {
        SizingCase account = SizingCase.Small(seed);
        return (account with { Terms = account.Terms with { WholeShares = whole } }).WithAnyOptions(seed);
    });

    private static void AssertGuarantees(int cases, Func<int, SizingCase> make)
    {
        string[] faults =
        [
            .. Enumerable.Range(0, cases * SizingCase.Scale).SelectMany(seed => FaultsOf(make(seed)).Take(1), (seed, fault) => $"Seed {seed}: {fault}."),
        ];
        Assert.True(faults.Length == 0, $"{faults.Length} faults. {string.Join(' ', faults.Take(10))}");
    }

    private static IEnumerable<string> FaultsOf(SizingCase account)
    {
        SizedTrades trades = account.Size();
        SizingCase after = account.After(trades.Quantities);
        TradeTerms terms = account.Terms;
        bool buys = Array.Exists(trades.Quantities, quantity => quantity > 0);
        bool isHeldBack = terms.DriftBand > 0 && !trades.HasOrders && trades.Distance <= terms.DriftBand;
        IEnumerable<decimal> stillForSale = after.Assets.Where(asset => terms.CashFlowOf(-asset.Held, asset.Price) > 0).Select(asset => asset.Held * asset.Price);

        (bool Holds, string Fault)[] checks =
        [
            (after.Cash == trades.CashAfter, "the cash is not what the orders leave"),
            (after.Cash >= 0 || (account.Cash < 0 && !stillForSale.Any()), "the cash is negative"),
            (after.Cash >= terms.CashReserve || !buys, "the reserve is spent"),
            (after.Cash >= terms.CashReserve || terms.BuyOnly || !stillForSale.Any(value => value > terms.SmallestOrder + 0.02m + terms.Commission), "the reserve is not refilled"),
            (after.Cash < terms.CashReserve || after.Equity <= 1 || Math.Abs((double)(after.Misplaced / after.Equity) - trades.Distance) < 1e-9, "the distance is wrong"),
            (isHeldBack || account.Assets.Zip(trades.Quantities).All(order => IsAllowed(account, order.First, order.Second)), "an order is not allowed"),
            (account.Assets.Zip(after.Assets).All(pair => !PassesItsCap(pair.First, pair.Second, after)), "a purchase passes a cap"),
            (!after.Size().HasOrders, "a repeat trades"),
        ];
        return checks.Where(check => !check.Holds).Select(check => check.Fault);
    }

    private static bool IsAllowed(SizingCase account, SizingAsset asset, decimal quantity)
    {
        TradeTerms terms = account.Terms;
        if (asset.Weight == 0 && (asset.IsDropped || !terms.BuyOnly))
            return quantity == (terms.CashFlowOf(-asset.Held, asset.Price) >= 0 ? -asset.Held : 0);

        if (quantity == 0)
            return true;

        decimal value = TradeTerms.ValueOf(Math.Abs(quantity), asset.Price);
        bool paysDebt = quantity < 0 && account.Cash < 0;
        bool refillsReserve = account.Cash < terms.CashReserve && (quantity == -asset.Held || HasFewWholeShares(account));
        bool isLargeEnough = value >= terms.MinTrade && (account.KeepsNothing || terms.Commission <= terms.MaxCommissionShare * value);
        return quantity >= -asset.Held
            && (quantity == terms.RoundDown(quantity) || quantity == -asset.Held)
            && value >= terms.CostOf(value)
            && (isLargeEnough || paysDebt || refillsReserve)
            && (!terms.BuyOnly || paysDebt || quantity > 0);
    }

    /// <summary>Whether an account may keep no more than a share and a smallest order of each asset.</summary>
    private static bool HasFewWholeShares(SizingCase account) =>
        account.Terms.WholeShares && (1 - account.CashWeight) * account.Equity < account.Assets.Sum(asset => asset.Price + account.Terms.SmallestOrder);

    /// <summary>Whether it was bought past its target, and either its own cap or that of a group is passed by more than drift explains.</summary>
    private static bool PassesItsCap(SizingAsset before, SizingAsset asset, SizingCase after)
    {
        double equity = (double)after.Equity;
        double Total(WeightCap cap) => (double)after.Assets.Where(member => member.Caps.Contains(cap)).Sum(member => member.Held * member.Price);

        return asset.Held > before.Held
            && (double)(asset.Held * asset.Price) > asset.Weight * equity + 0.01
            && asset.Caps.Any(cap => Total(cap) > cap.Max * (double)(1 - after.CashWeight) * equity + 0.01);
    }
}

using Drmv.Engine.Sizing;

namespace Drmv.Engine.Tests.Sizing;

/// <summary>An account to size, and seeded ways to make one up.</summary>
internal sealed record SizingCase(SizingAsset[] Assets, decimal Cash, TradeTerms Terms)
{
    /// <summary>Multiplies the number of random cases, for a long run.</summary>
    public static int Scale { get; } = int.TryParse(Environment.GetEnvironmentVariable("DRMV_SIZING_SCALE"), out int scale) ? scale : 1;

    public decimal Equity => Cash - Terms.CashReserve + Assets.Sum(asset => asset.Held * asset.Price);

    public decimal CashWeight => decimal.Round(1 - (decimal)Assets.Sum(asset => asset.Weight), 6);

    public bool KeepsNothing => Array.TrueForAll(Assets, asset => asset.Held == 0 || (asset.Weight == 0 && (asset.IsDropped || !Terms.BuyOnly)));

    /// <summary>The money that stands away from its target.</summary>
    public decimal Misplaced
    {
        get
        {
            decimal equity = Equity;
            decimal cash = Cash - Terms.CashReserve - CashWeight * equity;
            return (Math.Abs(cash) + Assets.Sum(asset => Math.Abs(asset.Held * asset.Price - (decimal)asset.Weight * equity))) / 2;
        }
    }

    public SizedTrades Size() => OrderSizer.Size(Assets, Cash, Terms);

    public decimal CashAfter(decimal[] quantities)
    {
        decimal cash = Cash;
        foreach ((SizingAsset asset, decimal quantity) in Assets.Zip(quantities).Where(order => order.Second != 0))
        {
            decimal value = TradeTerms.ValueOf(Math.Abs(quantity), asset.Price);
            cash -= Math.Sign(quantity) * value + Terms.CostOf(value);
        }

        return cash;
    }

    public SizingCase After(decimal[] quantities) =>
        new([.. Assets.Zip(quantities, (asset, quantity) => asset with { Held = asset.Held + quantity })], CashAfter(quantities), Terms);

    /// <summary>The money that these orders leave away from its target, plus their costs.</summary>
    public decimal LossOf(decimal[] quantities)
    {
        SizingCase after = After(quantities);
        return after.Misplaced + Equity - after.Equity;
    }

    /// <summary>From pocket money to a trillion, at ordinary, round or extreme prices; new, drifted or far from its target.</summary>
    public static SizingCase Any(int seed, bool wholeShares, int mostAssets = 20)
    {
        var random = new Random(seed);
        int count = random.Next(1, mostAssets + 1);
        double size = Math.Pow(10, random.Next(4) == 0 ? random.Next(0, 13) : random.Next(3, 7));
        int priceKind = random.Next(4);
        double drift = Pick(random, 0, 0.03, 0.03, 1);
        double invested = Pick(random, 0, 0.5, 1, 1);
        bool holdsFractions = !wholeShares || random.Next(4) == 0;

        double[] weights = Weights(random, count);
        var assets = new SizingAsset[count];
        for (int i = 0; i < count; i++)
        {
            decimal price = priceKind switch
            {
                0 => Pick(random, 1m, 10m, 25m, 100m),
                1 => decimal.Round((decimal)Math.Pow(10, -4 + 10.7 * random.NextDouble()), 6),
                _ => decimal.Round((decimal)Math.Pow(10, 0.7 + 2.3 * random.NextDouble()), 2),
            };
            double weight = drift == 1 || weights[i] == 0 ? random.NextDouble() / count : weights[i];
            double value = invested * size * weight * (1 + drift * (2 * random.NextDouble() - 1));
            assets[i] = new SizingAsset(price, decimal.Round((decimal)value / price, holdsFractions ? 9 : 0), weights[i]);
        }

        double cash = size * (1 - invested) - (random.Next(5) == 0 ? size * Pick(random, 1e-6, 0.01, 0.6, 1.5) : 0);
        return new SizingCase(assets, decimal.Round((decimal)cash, 2), AnyTerms(random, wholeShares));
    }

    /// <summary>A whole-share account small enough to enumerate.</summary>
    public static SizingCase Small(int seed)
    {
        var random = new Random(seed);
        double[] weights = Weights(random, random.Next(1, 5));
        SizingAsset[] assets =
        [
            .. weights.Select(weight => new SizingAsset(
                random.Next(1_500, 12_000) / 100m, random.Next(0, 4) + Pick(random, 0, 0, 0, 0.4m), weight)),
        ];
        return new SizingCase(assets, random.Next(-6_000, 20_000) / 100m, AnyTerms(random, wholeShares: true));
    }

    /// <summary>The same account under a random mix of the optional terms, caps and a target for cash.</summary>
    public SizingCase WithAnyOptions(int seed)
    {
        var random = new Random(~seed);
        TradeTerms terms = Terms with
        {
            MaxCommissionShare = Pick(random, 0.01m, 0.01m, 0.03m, 0.2m, 1m),
            DriftBand = Pick(random, 0, 0, 0, 0.02),
            BuyOnly = random.Next(4) == 0,
            CashReserve = decimal.Round(Math.Abs(Equity) * Pick(random, 0, 0, 0, 0, 0.001m, 0.05m, 0.6m, 1.2m), 2),
        };
        double invested = terms.BuyOnly ? 1 : Pick(random, 1, 1, 1, 1, 1, 0.9, 0.5, 0);
        bool isCapped = terms.LimitsCommission && random.Next(2) == 0;
        var group = new WeightCap(Assets.Where((_, i) => i % 2 == 0).Sum(asset => asset.Weight) + Pick(random, 0, 0.01, 0.1));
        SizingAsset Vary(SizingAsset asset, int i) => asset with
        {
            Weight = asset.Weight * invested,
            IsDropped = asset.Weight == 0 && random.Next(2) == 0,
            Caps = !isCapped ? [] : [new(asset.Weight + Pick(random, 0, 0.01, 0.1)), .. i % 2 == 0 ? [group] : Array.Empty<WeightCap>()],
        };

        return new([.. Assets.Select(Vary)], Cash, terms);
    }

    private static TradeTerms AnyTerms(Random random, bool wholeShares) =>
        new(Pick(random, 0m, 5m, 35m, 200m), Pick(random, 0m, 0m, 1m, 9.95m), Pick(random, 0m, 0m, 50m, 100m), wholeShares) { MaxCommissionShare = 1 };

    private static double[] Weights(Random random, int count)
    {
        bool equal = random.Next(4) == 0;
        double[] sizes = [.. Enumerable.Range(0, count).Select(i => i > 0 && random.Next(6) == 0 ? 0 : equal ? 1 : random.NextDouble())];
        double total = sizes.Sum();
        return [.. sizes.Select(size => size / total)];
    }

    private static T Pick<T>(Random random, params T[] values) => values[random.Next(values.Length)];
}

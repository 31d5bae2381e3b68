namespace Drmv.Engine.Sizing;

/// <summary>An account before its trades and its target, in exact money and, for the search, in doubles.</summary>
internal sealed record SizingProblem
{
    /// <summary>Weights that sum to within this of 1 are meant to sum to 1.</summary>
    public const double WeightSumTolerance = 1e-6;

    public SizingProblem(SizingAsset[] assets, decimal cash, TradeTerms terms)
    {
        Assets = assets;
        Cash = cash;
        Terms = terms;
        Prices = new double[assets.Length];
        Values = new double[assets.Length];
        Weights = new double[assets.Length];

        double totalWeight = 0;
        for (int i = 0; i < Count; i++)
        {
            SizingAsset asset = assets[i];
            Prices[i] = DecimalMath.ToDouble(asset.Price);
            Values[i] = DecimalMath.ToDouble(asset.Held) * Prices[i];
            Weights[i] = asset.Weight;
            totalWeight += asset.Weight;
        }

        CashWeight = totalWeight < 1 - WeightSumTolerance ? 1 - totalWeight : 0;
        for (int i = 0; i < Count && CashWeight == 0; i++)
            Weights[i] /= totalWeight;

        // Closings can only add to the cash, so they are priced only where it falls short.
        decimal available = cash < terms.CashReserve ? CashAfter(Closings()) : cash;
        Reserve = ReserveOf(available);
        MustRaiseCash = available < 0;
        IsShortOfCash = available < Reserve;
        IsFirstPurchase = KeepsNothing();
        MinPurchase = IsFirstPurchase ? terms.MinTrade : terms.SmallestOrder;
        MinSale = MustRaiseCash ? 0 : terms.SmallestOrder;

        Equity = (double)(cash - Reserve);
        foreach (double value in Values)
            Equity += value;
    }

    public SizingAsset[] Assets { get; private init; }

    /// <summary>All the cash, the reserve included. A negative amount is owed.</summary>
    public decimal Cash { get; }

    /// <summary>The cash that must be left. Where only purchases are allowed, nothing is sold to refill it.</summary>
    public decimal Reserve { get; }

    public TradeTerms Terms { get; }

    public double[] Prices { get; private init; }

    public double[] Values { get; private init; }

    /// <summary>Scaled to sum to 1 with <see cref="CashWeight"/>, since in a large account a billionth too much is real money.</summary>
    public double[] Weights { get; private init; }

    /// <summary>The target for cash, apart from the reserve.</summary>
    public double CashWeight { get; }

    /// <summary>Without the reserve.</summary>
    public double Equity { get; }

    public int Count => Prices.Length;

    /// <summary>Whether more is owed than the <see cref="Closings"/> bring.</summary>
    public bool MustRaiseCash { get; }

    /// <summary>Whether the <see cref="Closings"/> leave less cash than the reserve.</summary>
    public bool IsShortOfCash { get; }

    /// <summary>Whether nothing is held once the <see cref="Closings"/> are sold.</summary>
    public bool IsFirstPurchase { get; }

    public decimal MinPurchase { get; init; }

    /// <summary>0 while money that is owed must be raised.</summary>
    public decimal MinSale { get; init; }

    /// <summary>Whether something is held, and selling all of it brings at least what the order costs.</summary>
    public bool IsWorthClosing(int asset) => Values[asset] > 0 && Terms.CashFlowOf(-Assets[asset].Held, Assets[asset].Price) >= 0;

    /// <summary>Whether the whole position is sold, however small, because it has no weight.</summary>
    public bool Closes(int asset) => Weights[asset] == 0 && (!Terms.BuyOnly || Assets[asset].IsDropped) && IsWorthClosing(asset);

    public decimal[] Closings() => SalesOfAll(Closes);

    /// <summary>The orders that raise the most cash: the closings, and every position that may be sold and is worth its cost.</summary>
    public SizedTrades Liquidate()
    {
        SizedTrades allowed = Fill(SalesOfAll(i => Closes(i) || (!Terms.BuyOnly && IsWorthClosing(i) && ValueHeld(i) >= MinSale)));

        // A reserve that takes the whole account leaves every target at 0, so the small positions close too.
        return Terms.BuyOnly || EquityAfter(allowed) > 0 ? allowed : Fill(SalesOfAll(IsWorthClosing));
    }

    /// <summary>Works out the exact cash that these orders leave, and the distance from the target.</summary>
    public SizedTrades Fill(decimal[] quantities)
    {
        decimal cash = CashAfter(quantities);
        return new SizedTrades(quantities, cash, DistanceAfter(quantities, (double)(cash - ReserveOf(cash))));
    }

    public decimal CashAfter(decimal[] quantities)
    {
        decimal cash = Cash;
        for (int i = 0; i < Count; i++)
        {
            if (Math.Sign(quantities[i]) != 0)
                cash = DecimalMath.Add(cash, Terms.CashFlowOf(quantities[i], Assets[i].Price));
        }

        return cash;
    }

    /// <summary>Two rounds of orders as one, with one order for each asset.</summary>
    public SizedTrades Merge(SizedTrades first, SizedTrades second) => Fill([.. first.Quantities.Zip(second.Quantities, decimal.Add)]);

    /// <summary>The same target, for the account that these orders leave.</summary>
    public SizingProblem After(SizedTrades trades)
    {
        SizingAsset[] assets = [.. Assets];
        for (int i = 0; i < Count; i++)
            assets[i] = assets[i] with { Held = assets[i].Held + trades.Quantities[i] };

        return new(assets, trades.CashAfter, Terms);
    }

    /// <summary>The same problem, with the assets at these indices.</summary>
    public SizingProblem Reordered(int[] order)
    {
        T[] InOrder<T>(T[] items) => Array.ConvertAll(order, i => items[i]);

        return this with { Assets = InOrder(Assets), Prices = InOrder(Prices), Values = InOrder(Values), Weights = InOrder(Weights) };
    }

    /// <summary>Without the reserve.</summary>
    public double EquityAfter(SizedTrades trades)
    {
        double equity = (double)(trades.CashAfter - Reserve);
        for (int i = 0; i < Count; i++)
            equity += ValueAfter(i, trades.Quantities[i]);

        return equity;
    }

    /// <summary>The money that these orders leave away from its target, plus their costs.</summary>
    public double LossOf(SizedTrades trades) => Equity - (1 - trades.Distance) * EquityAfter(trades);

    public double ValueAfter(int asset, decimal quantity) => Values[asset] + DecimalMath.ToDouble(quantity) * Prices[asset];

    /// <summary>The sum of an amount over each cap's assets.</summary>
    public Dictionary<WeightCap, double> TotalsByCap(Func<int, double> amountOf)
    {
        Dictionary<WeightCap, double> totals = [];
        for (int i = 0; i < Count; i++)
        {
            foreach (WeightCap cap in Assets[i].Caps)
                totals[cap] = totals.GetValueOrDefault(cap) + amountOf(i);
        }

        return totals;
    }

    /// <summary>A cap as a share of equity.</summary>
    public double ShareOf(WeightCap cap) => cap.Max * (1 - CashWeight);

    private bool KeepsNothing()
    {
        for (int i = 0; i < Count; i++)
        {
            if (Values[i] > 0 && !Closes(i))
                return false;
        }

        return true;
    }

    private decimal ReserveOf(decimal cash) => Terms.BuyOnly ? Math.Clamp(cash, 0, Terms.CashReserve) : Terms.CashReserve;

    private decimal ValueHeld(int asset) => Assets[asset].Held * Assets[asset].Price;

    private decimal[] SalesOfAll(Predicate<int> isSold)
    {
        var quantities = new decimal[Count];
        for (int i = 0; i < Count; i++)
            quantities[i] = isSold(i) ? -Assets[i].Held : 0;

        return quantities;
    }

    private double DistanceAfter(decimal[] quantities, double cash)
    {
        Span<double> values = Count <= 1024 ? stackalloc double[Count] : new double[Count];
        double equity = cash;
        for (int i = 0; i < Count; i++)
        {
            values[i] = ValueAfter(i, quantities[i]);
            equity += values[i];
        }

        // An account that is worth nothing holds none of its target.
        if (equity <= 0)
            return 1;

        double misplaced = Math.Abs(cash - CashWeight * equity);
        for (int i = 0; i < Count; i++)
            misplaced += Math.Abs(values[i] - Weights[i] * equity);

        return misplaced / (2 * equity);
    }
}

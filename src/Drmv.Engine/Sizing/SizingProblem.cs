namespace Drmv.Engine.Sizing;

/// <summary>An account before its trades and its target, in exact money and, for the search, in doubles.</summary>
internal sealed class SizingProblem
{
    public SizingProblem(IReadOnlyList<SizingAsset> assets, decimal cash, TradeTerms terms)
    {
        Assets = assets;
        Cash = cash;
        Terms = terms;
        Prices = new double[assets.Count];
        Values = new double[assets.Count];
        Weights = new double[assets.Count];
        Equity = (double)cash;

        double totalWeight = 0;
        for (int i = 0; i < Count; i++)
        {
            SizingAsset asset = assets[i];
            Prices[i] = (double)asset.Price;
            Values[i] = (double)asset.Held * Prices[i];
            Weights[i] = asset.Weight;
            Equity += Values[i];
            totalWeight += asset.Weight;
        }

        for (int i = 0; i < Count && totalWeight > 0; i++)
            Weights[i] /= totalWeight;

        MustRaiseCash = cash < 0 && Fill(Closings()).CashAfter < 0;
    }

    public IReadOnlyList<SizingAsset> Assets { get; }

    public decimal Cash { get; }

    public TradeTerms Terms { get; }

    public double[] Prices { get; }

    public double[] Values { get; }

    /// <summary>Scaled to sum to 1, since in a large account a billionth too much is real money.</summary>
    public double[] Weights { get; }

    public double Equity { get; }

    public int Count => Prices.Length;

    /// <summary>Whether more is owed than the <see cref="Closings"/> bring.</summary>
    public bool MustRaiseCash { get; }

    /// <summary>MinTrade as it applies to sales: it is waived while money must be raised.</summary>
    public decimal MinSale => MustRaiseCash ? 0 : Terms.MinTrade;

    /// <summary>Whether something is held, and selling all of it brings at least what the order costs.</summary>
    public bool IsWorthClosing(int asset) => Values[asset] > 0 && Terms.CashFlowOf(-Assets[asset].Held, Assets[asset].Price) >= 0;

    /// <summary>The orders that close every position whose weight is 0, whatever MinTrade says.</summary>
    public decimal[] Closings()
    {
        var quantities = new decimal[Count];
        for (int i = 0; i < Count; i++)
            quantities[i] = Weights[i] == 0 && IsWorthClosing(i) ? -Assets[i].Held : 0;

        return quantities;
    }

    /// <summary>Sells every position that is worth its cost.</summary>
    public SizedTrades Liquidate()
    {
        var quantities = new decimal[Count];
        for (int i = 0; i < Count; i++)
            quantities[i] = IsWorthClosing(i) ? -Assets[i].Held : 0;

        return Fill(quantities);
    }

    /// <summary>Works out the exact cash that these orders leave, and the distance from the target.</summary>
    public SizedTrades Fill(decimal[] quantities)
    {
        decimal cash = Cash;
        for (int i = 0; i < Count; i++)
            cash += Terms.CashFlowOf(quantities[i], Assets[i].Price);

        return new SizedTrades(quantities, cash, DistanceAfter(quantities, (double)cash));
    }

    private double DistanceAfter(decimal[] quantities, double cash)
    {
        Span<double> values = Count <= 1024 ? stackalloc double[Count] : new double[Count];
        double equity = cash;
        for (int i = 0; i < Count; i++)
        {
            values[i] = Values[i] + (double)quantities[i] * Prices[i];
            equity += values[i];
        }

        // An account that is worth nothing holds none of its target.
        if (equity <= 0)
            return 1;

        double misplaced = Math.Abs(cash);
        for (int i = 0; i < Count; i++)
            misplaced += Math.Abs(values[i] - Weights[i] * equity);

        return misplaced / (2 * equity);
    }
}

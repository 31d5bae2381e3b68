namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>
/// Choose an order qᵢ for each asset to minimise the loss, Σ max(0, wᵢ·(E − C) − vᵢ − pᵢ·qᵢ) + C, without overspending.
/// E is equity, C the orders' total cost, and wᵢ, vᵢ and pᵢ an asset's weight, value held and price.
/// </summary>
/// <remarks>
/// What the assets lack equals what stands in cash or above a target, so the sum is the distance from the target, in money.
/// Cash may not end under its own target, which costs lower like any other. Assets whose weight is 0 are closed beforehand, or kept,
/// and are not counted here. A choice lists the signed shares of each order.
/// </remarks>
internal sealed class RoundingProblem
{
    /// <summary>Holding, closing, and sales and purchases, one of which the target splits in two.</summary>
    public const int MaxRanges = 5;

    private const double HalfACent = 0.005;

    /// <summary>How far cash may end under a target weight, so that rounding errors never force a sale.</summary>
    private const double CashTargetSlack = 0.001;

    private readonly SizingProblem sizing;
    private readonly decimal[] closings;
    private readonly decimal smallestSale;
    private readonly decimal smallestPurchase;
    private readonly double rate;
    private readonly double commission;
    private readonly double investedShare;
    private Asset[] assets;

    public RoundingProblem(SizingProblem sizing, TradeRestriction[] restrictions)
    {
        this.sizing = sizing;
        closings = sizing.Closings();
        rate = (double)sizing.Terms.CostRate;
        commission = (double)sizing.Terms.Commission;
        investedShare = 1 - sizing.CashWeight;
        double cash = (double)(sizing.CashAfter(closings) - sizing.Reserve);

        // An order must be worth more than it costs even once both are rounded.
        decimal worthItsCost = (sizing.Terms.Commission + 0.00000002m) / (1 - sizing.Terms.CostRate);
        smallestSale = Math.Max(sizing.MinSale, worthItsCost);
        smallestPurchase = Math.Max(sizing.MinPurchase, worthItsCost);

        double held = 0;
        for (int i = 0; i < sizing.Count; i++)
            held += Math.Sign(closings[i]) == 0 ? sizing.Values[i] : 0;

        Equity = cash + held;
        Cash = cash - Math.Max(0, sizing.CashWeight * Equity - CashTargetSlack);
        Tolerance = Math.Max(HalfACent, 1e-9 * Equity);
        Noise = 1e-8 * (sizing.Count + 1) + 1e-14 * (Math.Abs(cash) + held);
        double[] room = PurchaseRoom.Of(sizing, Equity);
        assets = [.. Enumerable.Range(0, sizing.Count).Where(i => sizing.Weights[i] > 0).Select(i => Describe(i, restrictions[i], room[i]))];
    }

    public int Count => assets.Length;

    /// <summary>What may be spent. If it is negative, that much must be raised.</summary>
    public double Cash { get; }

    public double Equity { get; }

    /// <summary>A gain of no more than this is not worth an order, nor a search.</summary>
    public double Tolerance { get; }

    /// <summary>How far a sum of money in doubles may stand from the exact one.</summary>
    public double Noise { get; }

    public double PriceOf(int asset) => assets[asset].Price;

    public double WeightOf(int asset) => assets[asset].Weight;

    public double CostOf(int asset, double shares) => shares == 0 ? 0 : rate * Math.Abs(shares) * assets[asset].Price + commission;

    /// <summary>The cash that an order takes, cost included; negative for a sale.</summary>
    public double OutlayOf(int asset, double shares) => shares * assets[asset].Price + investedShare * CostOf(asset, shares);

    /// <summary>The cash that one more share takes, within a range.</summary>
    public double OutlayPerShare(int asset, ShareRange range) => assets[asset].Price * (1 + investedShare * (range.Low > 0 ? rate : -rate));

    /// <summary>How far an order leaves the asset under its target, given all the orders' costs; negative if over.</summary>
    public double GapOf(int asset, double shares, double costs) =>
        assets[asset].Weight * (Equity - costs) - assets[asset].Value - shares * assets[asset].Price;

    public double ShortfallOf(int asset, double shares, double costs) => Math.Max(0, GapOf(asset, shares, costs));

    public double CostOf(double[] choice)
    {
        double costs = 0;
        for (int i = 0; i < Count; i++)
            costs += CostOf(i, choice[i]);

        return costs;
    }

    public double CashLeftBy(double[] choice)
    {
        double cash = Cash;
        for (int i = 0; i < Count; i++)
            cash -= OutlayOf(i, choice[i]);

        return cash;
    }

    public double LossOf(double[] choice)
    {
        double costs = CostOf(choice);
        double loss = costs;
        for (int i = 0; i < Count; i++)
            loss += ShortfallOf(i, choice[i], costs);

        return loss;
    }

    /// <summary>The orders open to an asset, written into a buffer of <see cref="MaxRanges"/>.</summary>
    public Span<ShareRange> RangesOf(int asset, double costs, Span<ShareRange> buffer)
    {
        ref readonly Asset item = ref assets[asset];
        double lastUnder = Math.Floor(GapOf(asset, 0, costs) / item.Price);
        int count = 0;
        void Add(Span<ShareRange> ranges, ShareRange range)
        {
            if (!range.IsEmpty)
                ranges[count++] = range;
        }

        Add(buffer, item.MayHold ? new(0, 0) : ShareRange.Empty);
        Add(buffer, item.ClosesWithFraction ? new(-item.Held, -item.Held) : ShareRange.Empty);
        Add(buffer, item.Sales.UpTo(lastUnder));
        Add(buffer, item.Sales.From(lastUnder + 1));
        Add(buffer, item.Purchases.UpTo(lastUnder));
        Add(buffer, item.Purchases.From(lastUnder + 1));
        return buffer[..count];
    }

    /// <summary>The two problems that an order splits this one into: the asset's orders up to it, and those above it.</summary>
    public RoundingProblem[] SplitAt(int asset, double shares) =>
        [Within(asset, new(double.NegativeInfinity, shares)), Within(asset, new(Math.Floor(shares) + 1, double.PositiveInfinity))];

    /// <summary>The weight of the assets that a choice leaves under their targets.</summary>
    public double ShortWeightOf(double[] choice, double costs)
    {
        double weight = 0;
        for (int i = 0; i < Count; i++)
            weight += GapOf(i, choice[i], costs) > 0 ? assets[i].Weight : 0;

        return weight;
    }

    /// <summary>The choice that raises the most cash.</summary>
    public double[] Liquidation()
    {
        decimal[] sales = sizing.Liquidate().Quantities;
        return [.. assets.Select(asset => sales[asset.Index] != 0 ? -asset.Held : 0)];
    }

    /// <summary>The cash that a choice leaves over the reserve and the cash's target. Near zero it is worked out in exact money.</summary>
    public double SpareCashAfter(double[] choice)
    {
        double spare = CashLeftBy(choice);
        if (spare > 1_000 * Noise)
            return spare;

        double overReserve = (double)(sizing.CashAfter(QuantitiesOf(choice)) - sizing.Reserve);
        return sizing.CashWeight > 0 ? Math.Min(overReserve, spare) : overReserve;
    }

    /// <summary>The exact orders of a choice, with the closings.</summary>
    public SizedTrades Fill(double[] choice) => sizing.Fill(QuantitiesOf(choice));

    /// <summary>Whether the terms allow this order for an asset, given by its index in the sizing problem.</summary>
    public bool Allows(int sizingIndex, decimal quantity)
    {
        SizingAsset asset = sizing.Assets[sizingIndex];
        if (quantity == 0 || quantity == closings[sizingIndex])
            return true;

        bool isWhole = decimal.IsInteger(quantity) || quantity == -asset.Held;
        return isWhole && Math.Abs(quantity) * asset.Price >= (quantity < 0 ? smallestSale : smallestPurchase);
    }

    private static double FewestShares(decimal value, decimal price) => value <= price ? 1 : (double)decimal.Ceiling(value / price);

    private decimal[] QuantitiesOf(double[] choice)
    {
        decimal[] quantities = [.. closings];
        for (int i = 0; i < Count; i++)
        {
            if (choice[i] == 0)
                continue;

            // The cast from double keeps only 15 digits.
            decimal shares = Math.Abs(choice[i]) < long.MaxValue ? (long)choice[i] : (decimal)choice[i];
            decimal held = sizing.Assets[assets[i].Index].Held;
            quantities[assets[i].Index] = choice[i] <= -assets[i].Held ? -held : Math.Max(shares, -held);
        }

        return quantities;
    }

    private RoundingProblem Within(int asset, ShareRange limit)
    {
        var part = (RoundingProblem)MemberwiseClone();
        Asset item = assets[asset];
        part.assets = [.. assets];
        part.assets[asset] = item with
        {
            Sales = item.Sales.From(limit.Low).UpTo(Math.Floor(limit.High)),
            Purchases = item.Purchases.From(limit.Low).UpTo(Math.Floor(limit.High)),
            MayHold = item.MayHold && limit.Contains(0),
            ClosesWithFraction = item.ClosesWithFraction && limit.Contains(-item.Held),
        };
        return part;
    }

    private Asset Describe(int index, TradeRestriction restriction, double room)
    {
        (decimal price, decimal held, _) = sizing.Assets[index];
        double fewestSold = FewestShares(smallestSale, price);
        double fewestBought = FewestShares(smallestPurchase, price);

        double toTarget = Math.Ceiling((sizing.Weights[index] * Equity - sizing.Values[index]) / sizing.Prices[index]);
        double affordable = Math.Floor((Math.Min(Equity - sizing.Values[index], room) + Noise) / sizing.Prices[index]);
        double mostBought = toTarget > 0 ? Math.Min(Math.Max(toTarget, fewestBought), affordable) : 0;
        bool maySell = restriction != TradeRestriction.NoTrading && !sizing.Terms.BuyOnly;

        return new Asset(
            index,
            sizing.Prices[index],
            sizing.Values[index],
            sizing.Weights[index],
            (double)held,
            Sales: maySell ? new(-(double)decimal.Floor(held), -fewestSold) : ShareRange.Empty,
            Purchases: restriction == TradeRestriction.NoTrading ? ShareRange.Empty : new(fewestBought, mostBought),
            MayHold: true,
            ClosesWithFraction: maySell && restriction == TradeRestriction.None && !decimal.IsInteger(held) && Allows(index, -held));
    }

    private readonly record struct Asset(
        int Index, double Price, double Value, double Weight, double Held, ShareRange Sales, ShareRange Purchases, bool MayHold, bool ClosesWithFraction);
}

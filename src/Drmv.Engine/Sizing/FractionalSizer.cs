namespace Drmv.Engine.Sizing;

/// <summary>Sizes orders in fractions of a share.</summary>
/// <remarks>
/// Every traded position ends at weight × level, and a position within the smallest order of that is left alone. The level is the
/// highest that the cash can pay for and that does not exceed equity after costs. Both conditions are linear in the level until an
/// order appears or vanishes, so the search walks down from equity, one such point at a time.
/// </remarks>
internal sealed class FractionalSizer
{
    private const double Cent = 0.01;

    private readonly SizingProblem sizing;
    private readonly double rate;
    private readonly double commission;
    private readonly double smallestPurchase;
    private readonly double smallestSale;
    private readonly double tolerance;
    private readonly Move[] moves;

    /// <summary>The level below which each asset's move gives way to the next. 0 where it never does.</summary>
    private readonly double[] changesAt;
    private readonly TopUps? topUps;

    private FractionalSizer(SizingProblem sizing)
    {
        this.sizing = sizing;
        rate = (double)sizing.Terms.CostRate;
        commission = (double)sizing.Terms.Commission;
        tolerance = 1e-15 * Math.Abs(sizing.Equity);
        moves = new Move[sizing.Count];
        changesAt = new double[sizing.Count];

        // An order must be larger than any rounding error. That error is under a cent except at vast sums or prices.
        double dust = Math.Max(Cent, 1e-12 * sizing.Equity + 4e-9 * sizing.Prices.Sum());
        double worthItsCost = (commission + dust) / (1 - rate);
        smallestPurchase = Math.Max(worthItsCost, (double)sizing.MinPurchase);
        smallestSale = sizing.Terms.BuyOnly ? double.PositiveInfinity : Math.Max(worthItsCost, (double)sizing.MinSale);
        topUps = sizing.Terms.LimitsCommission ? new TopUps(sizing, dust) : null;
    }

    private enum Move : byte
    {
        Hold,
        Buy,
        Sell,
        Close,
        TopUp,

        /// <summary>It has no weight, but is not sold.</summary>
        Keep,
    }

    public static SizedTrades Size(SizingProblem sizing)
    {
        var sizer = new FractionalSizer(sizing);
        SizedTrades trades;
        do
        {
            trades = sizer.SizeAroundTopUps();
        }
        while (sizer.topUps?.Revise(trades) == true);

        return trades;
    }

    private SizedTrades SizeAroundTopUps()
    {
        double margin = 0;
        while (FindLevel(margin) is double level)
        {
            SizedTrades trades = sizing.Fill(QuantitiesAt(level));
            if (trades.CashAfter >= sizing.Reserve)
                return trades;

            // Rounding overspent slightly. Taking that from all the orders, not from one, keeps equal orders equal.
            margin = 2 * (margin + (double)(sizing.Reserve - trades.CashAfter)) + tolerance;
        }

        return sizing.Liquidate();
    }

    /// <summary>Finds the level and leaves each asset's move in <see cref="moves"/>. Null if no sales raise enough cash.</summary>
    private double? FindLevel(double margin)
    {
        double level = sizing.Equity;
        for (int i = 0; i < moves.Length; i++)
            SetMove(i, FirstMove(i));

        while (level > 0)
        {
            (double highest, double nextChange, int changing) = LevelLimits(margin);
            level = highest >= level - tolerance ? level : highest;
            if (level > 0 && level >= nextChange - tolerance)
                return level;

            if (changing < 0)
                break;

            level = nextChange;
            SetMove(changing, moves[changing] == Move.Buy ? Move.Hold : Move.Sell);
        }

        return null;
    }

    private void SetMove(int asset, Move move)
    {
        moves[asset] = move;
        changesAt[asset] = move switch
        {
            Move.Buy => (sizing.Values[asset] + smallestPurchase) / sizing.Weights[asset],
            Move.Hold => (sizing.Values[asset] - smallestSale) / sizing.Weights[asset],
            _ => 0,
        };
    }

    private Move FirstMove(int asset)
    {
        if (sizing.Weights[asset] == 0)
            return sizing.Closes(asset) ? Move.Close : Move.Keep;

        if (topUps?.Quantities[asset] > 0)
            return Move.TopUp;

        double shortfall = sizing.Weights[asset] * sizing.Equity - sizing.Values[asset];
        if (shortfall >= smallestPurchase - tolerance)
            return Move.Buy;

        return -shortfall >= smallestSale - tolerance ? Move.Sell : Move.Hold;
    }

    /// <summary>The highest level that the present moves allow, and the next level down at which one of them changes.</summary>
    private (double Highest, double NextChange, int Changing) LevelLimits(double margin)
    {
        double[] weights = sizing.Weights;
        double[] values = sizing.Values;
        double boughtWeight = 0, boughtValue = 0, soldWeight = 0, soldValue = 0, toppedUp = 0, nextChange = 0;
        int orders = 0, changing = -1;
        for (int i = 0; i < moves.Length; i++)
        {
            switch (moves[i])
            {
                case Move.Buy:
                    boughtWeight += weights[i];
                    boughtValue += values[i];
                    orders++;
                    break;
                case Move.Sell or Move.Close:
                    soldWeight += weights[i];
                    soldValue += values[i];
                    orders++;
                    break;
                case Move.TopUp:
                    toppedUp += (double)topUps!.Quantities[i] * sizing.Prices[i];
                    orders++;
                    break;
            }

            if (changesAt[i] > nextChange)
                (nextChange, changing) = (changesAt[i], i);
        }

        // Costs, and the cash that is left, are each a constant plus a multiple of the level.
        double fixedCosts = orders * commission + rate * (soldValue - boughtValue + toppedUp);
        double costsPerLevel = rate * (boughtWeight - soldWeight);
        double fixedCash = (double)(sizing.Cash - sizing.Reserve) + soldValue + boughtValue - toppedUp - fixedCosts;
        double spentPerLevel = boughtWeight + soldWeight + costsPerLevel + sizing.CashWeight;

        double equityAfterCosts = (sizing.Equity - fixedCosts) / (1 + costsPerLevel);
        double affordable = spentPerLevel > 0 ? (fixedCash - margin) / spentPerLevel
            : !sizing.IsShortOfCash ? double.PositiveInfinity
            : double.NegativeInfinity;
        return (Math.Min(equityAfterCosts, affordable), nextChange, changing);
    }

    private decimal[] QuantitiesAt(double level)
    {
        var quantities = new decimal[moves.Length];
        for (int i = 0; i < moves.Length; i++)
        {
            double shortfall = sizing.Weights[i] * level - sizing.Values[i];
            quantities[i] = moves[i] switch
            {
                Move.Buy => AtLeast(smallestPurchase, shortfall, i, TradeTerms.FractionOf(shortfall / sizing.Prices[i], up: false)),
                Move.Sell => -Math.Min(
                    sizing.Assets[i].Held,
                    AtLeast(smallestSale, -shortfall, i, TradeTerms.FractionOf(-shortfall / sizing.Prices[i], up: true))),
                Move.Close => -sizing.Assets[i].Held,
                Move.TopUp => topUps!.Quantities[i],
                _ => 0,
            };
        }

        return quantities;
    }

    /// <summary>Keeps rounding from taking an order on the very edge below the smallest value.</summary>
    private decimal AtLeast(double smallest, double value, int asset, decimal quantity) =>
        value > 2 * smallest ? quantity : Math.Max(quantity, sizing.Terms.RoundUp((decimal)smallest / sizing.Assets[asset].Price));
}

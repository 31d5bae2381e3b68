namespace Drmv.Engine;

/// <summary>What an order costs, and which orders may be placed.</summary>
/// <param name="CostBps">The cost of a fill in basis points of its value, from 0 to under 10,000.</param>
/// <param name="Commission">A fixed cost for each order, in the account's currency.</param>
/// <param name="MinTrade">The value of the smallest order. A sale that closes a position or raises money that is owed may be smaller.</param>
/// <param name="WholeShares">Whether orders are for whole numbers of shares. Otherwise they have up to nine decimals.</param>
public sealed record TradeTerms(decimal CostBps, decimal Commission, decimal MinTrade, bool WholeShares)
{
    private const byte MoneyDecimals = 8;
    private const byte QuantityDecimals = 9;
    private const decimal SmallestFraction = 0.000000001m;
    private const decimal BasisPoint = 0.0001m;

    private readonly decimal costRate = CostBps * BasisPoint;

    /// <summary>The cost of a fill in basis points of its value, from 0 to under 10,000.</summary>
    public decimal CostBps { get; init => (field, costRate) = (value, value * BasisPoint); } = CostBps;

    /// <summary>
    /// The most of an order's value that its commission may be, above 0 and up to 1. An order is exempt if it is part of the first
    /// purchase, closes a position whose target is 0, or raises money that is owed.
    /// </summary>
    public decimal MaxCommissionShare { get; init; } = 0.01m;

    /// <summary>
    /// Nothing is traded until the distance from the target is above this, from 0 to 1. It never holds back the first purchase, the sale
    /// of a dropped asset, or sales that raise money owed or refill the <see cref="CashReserve"/>.
    /// </summary>
    public double DriftBand { get; init; }

    /// <summary>Whether cash alone steers toward the target. Sales then only raise money that is owed, or close a dropped asset.</summary>
    public bool BuyOnly { get; init; }

    /// <summary>Cash that is never invested. The targets and the distance leave it out.</summary>
    public decimal CashReserve { get; init; }

    /// <summary>The value of the smallest order that meets both <see cref="MinTrade"/> and <see cref="MaxCommissionShare"/>.</summary>
    public decimal SmallestOrder => Commission == 0
        ? MinTrade
        : Math.Max(MinTrade, decimal.Round(Commission / MaxCommissionShare, MoneyDecimals, MidpointRounding.ToPositiveInfinity));

    /// <summary>The cost of a fill as a fraction of its value, commission aside.</summary>
    public decimal CostRate => costRate;

    /// <summary>Whether <see cref="MaxCommissionShare"/> rules out orders that would otherwise be placed.</summary>
    internal bool LimitsCommission => Commission > 0 && MaxCommissionShare is > 0 and < 1 && SmallestOrder > MinTrade;

    private decimal Step => WholeShares ? 1 : SmallestFraction;

    /// <summary>The cash that a fill moves, before its cost, rounded to eight decimals.</summary>
    public static decimal ValueOf(decimal quantity, decimal price) => DecimalMath.RoundedProduct(quantity, price, MoneyDecimals);

    /// <summary>The cost of one order of a positive value, commission included.</summary>
    public decimal CostOf(decimal value) => Math.Sign(Commission) == 0
        ? ValueOf(value, CostRate)
        : decimal.Round(value * CostRate + Commission, MoneyDecimals);

    /// <summary>Rounds toward zero: to whole shares, or to nine decimals.</summary>
    public decimal RoundDown(decimal quantity) => decimal.Round(quantity, WholeShares ? 0 : QuantityDecimals, MidpointRounding.ToZero);

    /// <summary>Rounds a positive quantity up: to whole shares, or to nine decimals.</summary>
    public decimal RoundUp(decimal quantity) =>
        decimal.Round(quantity, WholeShares ? 0 : QuantityDecimals, MidpointRounding.ToPositiveInfinity);

    /// <summary>The largest quantity whose value and cost fit the cash, or 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The price is not above zero.</exception>
    public decimal MaxAffordable(decimal cash, decimal price)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(price);
        if (cash <= Commission)
            return 0;

        // Value and cost are rounded, so the answer lies within a few hundred-millionths of money of the plain quotient.
        const decimal RoundingRoom = 0.00000003m;
        decimal outlayPerShare = price * (1 + CostRate);
        decimal fits = RoundDown(Math.Max(0, cash - Commission - RoundingRoom) / outlayPerShare);
        decimal tooMany = RoundDown((cash - Commission + RoundingRoom) / outlayPerShare) + Step;
        while (true)
        {
            decimal middle = RoundDown(fits + (tooMany - fits) / 2);
            if (middle <= fits || middle >= tooMany)
                return fits;

            decimal value = ValueOf(middle, price);
            if (value + CostOf(value) <= cash)
                fits = middle;
            else
                tooMany = middle;
        }
    }

    /// <summary>The change in cash from one order, cost included. A positive quantity buys; 0 is no order.</summary>
    public decimal CashFlowOf(decimal quantity, decimal price)
    {
        int side = Math.Sign(quantity);
        if (side == 0)
            return 0;

        decimal value = ValueOf(Math.Abs(quantity), price);
        return DecimalMath.Add(side > 0 ? -value : value, -CostOf(value));
    }

    /// <summary>A positive number of shares, rounded down or up to nine decimals.</summary>
    internal static decimal FractionOf(double shares, bool up) => DecimalMath.Round(shares, QuantityDecimals, up);

    /// <summary>The first purchase may pay any share of its value in commission.</summary>
    internal TradeTerms ForFirstPurchase() => this with { MaxCommissionShare = 1 };
}

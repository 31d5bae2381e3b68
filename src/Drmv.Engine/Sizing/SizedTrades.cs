namespace Drmv.Engine.Sizing;

/// <summary>The orders that move an account toward its target weights.</summary>
/// <param name="Quantities">The change in each asset's shares, in the order given: positive buys.</param>
/// <param name="CashAfter">Cash once every order has filled, the reserve included. Negative only where a debt cannot be raised.</param>
/// <param name="Distance">½ Σ |value / equity − weight| after the trades, with cash as one more weight and without the reserve.</param>
internal sealed record SizedTrades(decimal[] Quantities, decimal CashAfter, double Distance)
{
    public bool HasOrders => Array.Exists(Quantities, quantity => quantity != 0);
}

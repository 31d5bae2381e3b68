namespace Drmv.Engine.Accounting;

/// <summary>What has happened since the last valuation, kept so that the week's return is time-weighted.</summary>
/// <param name="Basis">The equity that has been earning since the last link.</param>
/// <param name="IdleFlows">Cash paid in, less cash paid out, since then. It earns nothing until a decision, so it counts as arriving last.</param>
/// <param name="Growth">The growth factor from the last valuation to the last link.</param>
/// <param name="Traded">The value of all fills, buys and sells added.</param>
/// <param name="Costs">The costs of those fills.</param>
public readonly record struct WeekToDate(decimal Basis, decimal IdleFlows, double Growth, decimal Traded, decimal Costs)
{
    internal static WeekToDate From(decimal equity) => new(equity, 0, 1, 0, 0);

    internal double GrowthAt(decimal equity) => Basis > 0 ? Growth * Math.Max(0, (double)((equity - IdleFlows) / Basis)) : Growth;

    /// <summary>Ends a sub-period, because the amount that is invested is about to change.</summary>
    internal WeekToDate Linked(decimal equity, decimal paidOut) =>
        this with { Basis = equity - paidOut, IdleFlows = 0, Growth = GrowthAt(equity) };
}

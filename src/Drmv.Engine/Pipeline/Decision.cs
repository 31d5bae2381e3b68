using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>A week's target, and the orders that reach it.</summary>
/// <param name="Week">The Friday that names the week.</param>
/// <param name="ModelName">The name of the model that chose the weights.</param>
/// <param name="Allocation">The weights, and what is known of them.</param>
/// <param name="Excluded">The assets that could not take part.</param>
/// <param name="Orders">Sales first.</param>
/// <param name="CashAfter">The cash that the orders leave at the prices they were sized at.</param>
/// <param name="Distance">The one-way distance from the target that the orders leave, as a fraction of what was invested.</param>
public sealed record Decision(
    DateOnly Week,
    string ModelName,
    Allocation Allocation,
    IReadOnlyList<Exclusion> Excluded,
    IReadOnlyList<Order> Orders,
    decimal CashAfter,
    double Distance);

/// <summary>An asset that is left out of a decision, and why.</summary>
public readonly record struct Exclusion(string Ticker, string Reason);

/// <summary>All that is needed to compute an allocation again.</summary>
/// <param name="Window">The returns that were used.</param>
/// <param name="Held">The drifted weights, in the window's order. Null for a first purchase.</param>
/// <param name="Strategy">The model and its options.</param>
public sealed record DecisionInputs(ReturnWindow Window, IReadOnlyList<double>? Held, StrategyOptions Strategy);

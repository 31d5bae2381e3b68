using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>One week of an account's history, live or replayed.</summary>
public sealed record WeekRecord(WeekValued Valuation, WeekStatus Status)
{
    /// <summary>Set when the week was decided.</summary>
    public Decision? Decision { get; init; }

    /// <summary>Why the week was skipped.</summary>
    public string? Reason { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What looked wrong in the prices behind a live decision. One finding recurs while it stays in the window.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>Whether a live decision was made after the next session had opened.</summary>
    public bool IsLate { get; init; }

    public DateOnly Week => Valuation.Week;
}

/// <summary>A week's target, and the orders that reach it.</summary>
/// <param name="Orders">Sells first.</param>
/// <param name="CashAfter">The cash that the orders leave at the prices they were sized at.</param>
/// <param name="Distance">The one-way distance from the target that the orders leave, as a fraction of what was invested.</param>
public sealed record Decision(
    DateOnly Week,
    Model Model,
    Allocation Allocation,
    IReadOnlyList<Exclusion> Excluded,
    IReadOnlyList<Order> Orders,
    decimal CashAfter,
    double Distance);

/// <summary>All that is needed to compute an allocation again.</summary>
/// <param name="Held">The drifted weights, in the window's order. Null for a first purchase.</param>
public sealed record DecisionInputs(ReturnWindow Window, IReadOnlyList<double>? Held, StrategyOptions Strategy);

/// <summary>What one step did.</summary>
/// <param name="Week">Null where the step only settled orders or moved cash.</param>
/// <param name="Inputs">Set when the week was decided.</param>
public sealed record StepResult(Account Account, IReadOnlyList<AccountEvent> Events, WeekRecord? Week = null, DecisionInputs? Inputs = null)
{
    public IReadOnlyList<string> Warnings { get; init; } = Week?.Warnings ?? [];
}

using Drmv.Engine.Accounting;

namespace Drmv.Engine.Pipeline;

/// <summary>What one step did.</summary>
/// <param name="Account">The account afterwards.</param>
/// <param name="Events">What happened to it, in order.</param>
/// <param name="Week">Null where the step only settled orders or moved cash.</param>
/// <param name="Inputs">Set when the week was decided.</param>
public sealed record StepResult(Account Account, IReadOnlyList<AccountEvent> Events, WeekRecord? Week = null, DecisionInputs? Inputs = null)
{
    /// <summary>What a person should hear about the step.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = Week?.Warnings ?? [];
}

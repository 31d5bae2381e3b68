using Drmv.Engine.Accounting;

namespace Drmv.Engine.Pipeline;

/// <summary>One week of an account's history, live or replayed.</summary>
public sealed record WeekRecord(WeekValued Valuation, WeekStatus Status)
{
    /// <summary>Set when the week was decided.</summary>
    public Decision? Decision { get; init; }

    /// <summary>The weekly cash rate to set beside the week's return, where a file or a fund gave one.</summary>
    public double? CashRate { get; init; }

    /// <summary>Why the week was skipped.</summary>
    public string? Reason { get; init; }

    /// <summary>What a person should hear about the week.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What looked wrong in the prices behind a live decision. One finding recurs while it stays in the window.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>Whether a live decision was made after the next session had opened.</summary>
    public bool IsLate { get; init; }

    /// <summary>The Friday that names the week.</summary>
    public DateOnly Week => Valuation.Week;
}

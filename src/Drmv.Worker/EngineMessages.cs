using Drmv.Engine.Pipeline;

namespace Drmv.Worker;

/// <summary>Puts the messages in the engine's results into the words of the settings, before they are shown or stored.</summary>
internal static class EngineMessages
{
    public static Decision Reworded(this Decision decision) => decision with
    {
        Allocation = decision.Allocation with { Warnings = Reword(decision.Allocation.Warnings) },
        Excluded = [.. decision.Excluded.Select(left => left with { Reason = SettingNames.Reword(left.Reason) })],
    };

    public static WeekRecord Reworded(this WeekRecord week) => week with
    {
        Decision = week.Decision?.Reworded(),
        Reason = week.Reason is { } reason ? SettingNames.Reword(reason) : null,
        Warnings = Reword(week.Warnings),
        Findings = Reword(week.Findings),
    };

    public static StepResult Reworded(this StepResult step) => step with { Week = step.Week?.Reworded(), Warnings = Reword(step.Warnings) };

    private static string[] Reword(IReadOnlyList<string> messages) => [.. messages.Select(SettingNames.Reword)];
}

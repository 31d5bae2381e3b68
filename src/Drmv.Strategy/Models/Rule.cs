using System.Globalization;

namespace Drmv.Strategy.Models;

internal enum RuleKind
{
    EachAtLeast,
    EachAtMost,
    TotalAtLeast,
    TotalAtMost,
    Positions,
}

/// <summary>One end of one limit, applied to the assets of a window.</summary>
internal sealed record Rule(string Setting, RuleKind Kind, int[] Assets, double Value)
{
    public string Description => Kind switch
    {
        RuleKind.Positions => string.Create(CultureInfo.InvariantCulture, $"{Setting} ({Value})"),
        RuleKind.TotalAtLeast when Assets.Length == 0 => $"{Setting} (at least {Percent(Value)}, but none of its tickers is available)",
        RuleKind.EachAtLeast or RuleKind.TotalAtLeast => $"{Setting} (at least {Percent(Value)})",
        _ => $"{Setting} (at most {Percent(Value)})",
    };

    public static string Percent(double fraction) => (100 * fraction).ToString("0.########", CultureInfo.InvariantCulture) + "%";
}

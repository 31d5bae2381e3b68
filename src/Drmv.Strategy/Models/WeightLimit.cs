using System.Globalization;

namespace Drmv.Strategy.Models;

internal enum LimitKind
{
    EachAtLeast,
    EachAtMost,
    TotalAtLeast,
    TotalAtMost,
    Positions,
}

/// <summary>One end of one limit, applied to the assets of a window.</summary>
internal sealed record WeightLimit(string Option, LimitKind Kind, int[] Assets, double Value)
{
    public string Description => Kind switch
    {
        LimitKind.Positions => string.Create(CultureInfo.InvariantCulture, $"{Option} ({Value})"),
        LimitKind.TotalAtLeast when Assets.Length == 0 => $"{Option} (at least {Percent(Value)}, but none of its tickers is available)",
        LimitKind.EachAtLeast or LimitKind.TotalAtLeast => $"{Option} (at least {Percent(Value)})",
        _ => $"{Option} (at most {Percent(Value)})",
    };

    public bool IsMetBy(double[] weights, double tolerance) => Kind switch
    {
        LimitKind.EachAtLeast => Assets.All(asset => weights[asset] >= Value - tolerance),
        LimitKind.EachAtMost => Assets.All(asset => weights[asset] <= Value + tolerance),
        LimitKind.TotalAtLeast => Assets.Sum(asset => weights[asset]) >= Value - tolerance,
        LimitKind.TotalAtMost => Assets.Sum(asset => weights[asset]) <= Value + tolerance,
        _ => weights.Count(weight => weight > 0) <= Value,
    };

    public static string Percent(double fraction) => (100 * fraction).ToString("0.########", CultureInfo.InvariantCulture) + "%";
}

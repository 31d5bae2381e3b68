using static System.FormattableString;

namespace Drmv.Strategy.Models;

/// <summary>Refuses options that are out of range, naming the setting.</summary>
internal static class OptionRanges
{
    public static void Check(StrategyOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (!Enum.IsDefined(options.Model))
        {
            throw new ArgumentException(Invariant($"Strategy:Model has no model numbered {(int)options.Model}."));
        }

        NotNegative(options.Gamma, "Strategy:Gamma");
        NotNegative(options.Theta ?? 0, "Strategy:Theta");
        if (!double.IsFinite(options.ReturnFloor ?? 0))
        {
            throw new ArgumentException("Strategy:ReturnFloor must be a number: a weekly rate such as -0.01.");
        }

        var limits = options.Limits;
        ArgumentNullException.ThrowIfNull(limits);
        ArgumentNullException.ThrowIfNull(options.Bootstrap);
        options.Bootstrap.Validate();
        Fraction(limits.MinWeight, "Strategy:MinWeight");
        Fraction(limits.MaxWeight, "Strategy:MaxWeight");
        NotNegative(limits.MaxTurnover ?? 0, "Strategy:MaxTurnover");
        NotNegative(limits.TradePenaltyBps, "Strategy:TradePenaltyBps");
        if (limits.MaxPositions < 1)
        {
            throw new ArgumentException(Invariant($"Strategy:MaxPositions must be 1 or more, not {limits.MaxPositions}."));
        }

        foreach (var (ticker, bounds) in limits.Bounds)
        {
            Fraction(bounds.Min ?? 0, $"Strategy:Bounds:{ticker}:Min");
            Fraction(bounds.Max ?? 1, $"Strategy:Bounds:{ticker}:Max");
        }

        foreach (var (name, group) in limits.Groups)
        {
            Fraction(group.Min, $"Strategy:Groups:{name}:Min");
            Fraction(group.Max, $"Strategy:Groups:{name}:Max");
        }
    }

    private static void NotNegative(double value, string setting)
    {
        if (!(value >= 0 && double.IsFinite(value)))
        {
            throw new ArgumentException(Invariant($"{setting} must be zero or more, not {value}."));
        }
    }

    private static void Fraction(double value, string setting)
    {
        if (value is not (>= 0 and <= 1))
        {
            throw new ArgumentException(Invariant($"{setting} must be a fraction from 0 to 1, not {value}."));
        }
    }
}

using static System.FormattableString;

namespace Drmv.Strategy.Models;

/// <summary>Refuses options that are out of range, naming the option.</summary>
internal static class OptionRanges
{
    public static void Check(StrategyOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (string.IsNullOrWhiteSpace(options.ActiveModel.Name))
        {
            throw new ArgumentException("A custom model needs a name.", nameof(options));
        }

        NotNegative(options.Gamma, "StrategyOptions.Gamma");
        NotNegative(options.Theta ?? 0, "StrategyOptions.Theta");
        if (!double.IsFinite(options.ReturnFloor ?? 0))
        {
            throw new ArgumentException("StrategyOptions.ReturnFloor must be a number: a weekly rate such as -0.01.");
        }

        var limits = options.Limits;
        ArgumentNullException.ThrowIfNull(limits);
        ArgumentNullException.ThrowIfNull(options.Bootstrap);
        options.Bootstrap.Validate();
        Fraction(limits.MinWeight, "Limits.MinWeight");
        Fraction(limits.MaxWeight, "Limits.MaxWeight");
        NotNegative(limits.MaxTurnover ?? 0, "Limits.MaxTurnover");
        NotNegative(limits.TradePenaltyBps, "Limits.TradePenaltyBps");
        if (limits.MaxPositions < 1)
        {
            throw new ArgumentException(Invariant($"Limits.MaxPositions must be 1 or more, not {limits.MaxPositions}."));
        }

        foreach (var (ticker, bounds) in limits.Bounds)
        {
            Fraction(bounds.Min ?? 0, $"Limits.Bounds[{ticker}].Min");
            Fraction(bounds.Max ?? 1, $"Limits.Bounds[{ticker}].Max");
        }

        foreach (var (name, group) in limits.Groups)
        {
            Fraction(group.Min, $"Limits.Groups[{name}].Min");
            Fraction(group.Max, $"Limits.Groups[{name}].Max");
        }
    }

    private static void NotNegative(double value, string option)
    {
        if (!(value >= 0 && double.IsFinite(value)))
        {
            throw new ArgumentException(Invariant($"{option} must be zero or more, not {value}."));
        }
    }

    private static void Fraction(double value, string option)
    {
        if (value is not (>= 0 and <= 1))
        {
            throw new ArgumentException(Invariant($"{option} must be a fraction from 0 to 1, not {value}."));
        }
    }
}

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
        NotNegative(options.SkipWeeks, "StrategyOptions.SkipWeeks");
        if (options.ActiveModel.Features.HasFlag(ModelFeatures.Weights))
        {
            CheckWeights(options);
        }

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

    private static void CheckWeights(StrategyOptions options)
    {
        var weights = options.Weights;
        if (weights is not { Count: > 0 })
        {
            throw new ArgumentException($"The model {options.ActiveModel.Name} needs StrategyOptions.Weights: a weight for each ticker, such as 0.6 and 0.4.");
        }

        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (ticker, weight) in weights)
        {
            Fraction(weight, $"StrategyOptions.Weights[{ticker}]");
            if (!seen.Add(ticker))
            {
                throw new ArgumentException($"StrategyOptions.Weights names {ticker} more than once. Give each ticker one weight.");
            }
        }

        // The allowance admits thirds that are written as 0.333.
        if (Math.Abs(weights.Values.Sum() - 1) > 0.001 + 1e-12)
        {
            throw new ArgumentException(Invariant($"StrategyOptions.Weights add up to {weights.Values.Sum():G6}. Make them add up to 1."));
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

using Drmv.Strategy;

namespace Drmv.Worker.Output;

internal enum VerdictKind
{
    /// <summary>The test could not be run.</summary>
    Unknown,
    NoDetectableDifference,
    Better,
    Worse,
}

/// <summary>Says in one sentence whether a model beat equal weight.</summary>
internal static class Verdict
{
    public const string Hindsight =
        "The best cell was picked with hindsight, from the same weeks that it is scored on. Expect it to do worse in future.";

    public static VerdictKind KindOf(SharpeComparison? comparison) => comparison switch
    {
        null => VerdictKind.Unknown,
        { PValue: >= 0.05 } => VerdictKind.NoDetectableDifference,
        { Difference: > 0 } => VerdictKind.Better,
        _ => VerdictKind.Worse,
    };

    public static string Sentence(IPortfolioModel model, SharpeComparison? comparison)
    {
        if (comparison is null)
        {
            return $"{model.Name} cannot be compared with equal weight: there are too few weeks, or returns that never vary.";
        }

        var claim = KindOf(comparison) switch
        {
            VerdictKind.Better => "beat equal weight",
            VerdictKind.Worse => "did worse than equal weight",
            _ => "shows no detectable difference from equal weight",
        };
        var chance = comparison.PValue < 0.001 ? "p < 0.001" : $"p = {comparison.PValue:0.000}";
        return $"After costs, {model.Name} {claim}: its yearly Sharpe ratio differs by {Signed(comparison.Difference)} "
            + $"(95% interval {Signed(comparison.Low)} to {Signed(comparison.High)}, {chance}).";
    }

    private static string Signed(double value) => $"{value:+0.00;-0.00;0.00}";
}

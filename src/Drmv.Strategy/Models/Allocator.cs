using Drmv.Strategy.Models;
using Drmv.Strategy.Solver;

namespace Drmv.Strategy;

/// <summary>Turns a window of returns into weights that are proved optimal. Deterministic, and safe to call from several threads.</summary>
public static class Allocator
{
    /// <summary>Finds the target weights.</summary>
    /// <param name="window">The latest returns.</param>
    /// <param name="options">The model and its limits. <see cref="Model.Drmv"/> bootstraps θ unless it is given.</param>
    /// <param name="held">
    /// The drifted weights in the window's order, which sum to 1 within 1e-9. Null is a first purchase, which has no turnover cap
    /// and no trade penalty, and which <see cref="Model.Odm"/> starts from equal weights.
    /// </param>
    /// <exception cref="AllocationException">There is no proved answer.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or the held weights do not fit the window.</exception>
    public static Allocation Allocate(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held = null)
    {
        ArgumentNullException.ThrowIfNull(window);
        OptionRanges.Check(options);
        using var decision = new Decision(window, options, held is null ? null : ReadHeld(held, window.Assets));
        return decision.Allocate();
    }

    /// <summary>Looks for bounds, groups and a position count that no weights of these tickers meet, whatever the returns and holdings.</summary>
    /// <param name="tickers">The assets, at least one.</param>
    /// <param name="options">The model and its limits. Limits that the model does not take are ignored.</param>
    /// <returns>A message that names the limits, or null where no conflict is proved.</returns>
    /// <exception cref="ArgumentException">An option is out of range, or there are no tickers.</exception>
    public static string? FindConflict(IReadOnlyList<string> tickers, StrategyOptions options)
    {
        ArgumentNullException.ThrowIfNull(tickers);
        ArgumentOutOfRangeException.ThrowIfZero(tickers.Count);
        OptionRanges.Check(options);
        return options.Model == Model.Equal ? null : Conflicts.Find(RuleSet.From(tickers, options.Limits));
    }

    internal static double[] ReadHeld(IReadOnlyList<double> held, int assets)
    {
        var weights = new double[Kernel.Padded(assets)];
        var fits = held.Count == assets;
        for (var asset = 0; fits && asset < assets; asset++)
        {
            weights[asset] = held[asset];
            fits = weights[asset] >= 0;
        }

        var sum = Kernel.Sum(weights);
        if (!(fits && Math.Abs(sum - 1) <= 1e-9))
        {
            throw new ArgumentException("The held weights must be one for each ticker, none negative, and sum to 1.", nameof(held));
        }

        // Weights that are right to rounding keep their bits, so that an untraded weight comes back exactly as it was given.
        if (Math.Abs(sum - 1) > 1e-13)
        {
            Kernel.Scale(weights, 1 / sum, weights);
        }

        return weights;
    }
}

using Drmv.Strategy.Models;

namespace Drmv.Strategy;

/// <summary>Turns a window of returns into weights, with a proof where the model optimises. Deterministic, and safe to call from several threads.</summary>
public static class Allocator
{
    /// <summary>Finds the target weights.</summary>
    /// <param name="window">The latest returns.</param>
    /// <param name="options">The model and its limits. <see cref="Model.Drmv"/> bootstraps θ unless it is given.</param>
    /// <param name="held">
    /// The drifted weights in the window's order, which sum to 1 within 1e-9. Null is a first purchase, which has no turnover cap
    /// and no trade penalty, and which <see cref="Model.Odm"/> starts from equal weights.
    /// </param>
    /// <exception cref="AllocationException">There is no proved answer, or a custom model failed.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or the held weights do not fit the window.</exception>
    public static Allocation Allocate(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held = null)
    {
        ArgumentNullException.ThrowIfNull(window);
        OptionRanges.Check(options);
        using var inputs = new ModelInputs(window, options, held);
        return options.ActiveModel is BuiltInModel model ? model.Allocate(inputs) : CustomModelRunner.Allocate(options.ActiveModel, inputs);
    }

    /// <summary>The model's objective at any weights, for comparing them with an <see cref="Allocation"/>. No limit is checked.</summary>
    /// <param name="window">The latest returns.</param>
    /// <param name="options">The model and its parameters.</param>
    /// <param name="held">As for <see cref="Allocate"/>.</param>
    /// <param name="weights">One weight for each of the window's tickers.</param>
    /// <exception cref="AllocationException">The objective rests on a problem that has no proved answer.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or some weights do not fit the window.</exception>
    public static double ObjectiveAt(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held, IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(window);
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Count, window.Assets);
        OptionRanges.Check(options);
        using var inputs = new ModelInputs(window, options, held);
        var sorted = inputs.ToSortedOrder(weights);
        return options.ActiveModel is BuiltInModel model ? model.Objective(inputs, sorted) : inputs.MeanVarianceObjective(sorted);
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
        if (!options.ActiveModel.Features.HasFlag(ModelFeatures.Limits))
        {
            return null;
        }

        // The same order as in a window, so that a search for names ends as it would there.
        var sorted = options.Limits.MaxPositions is null ? tickers : [.. tickers.Order(StringComparer.OrdinalIgnoreCase)];
        return LimitConflicts.Find(LimitSet.From(sorted, options.Limits));
    }
}

using Drmv.Strategy.Solver;
using static System.FormattableString;

namespace Drmv.Strategy.Models;

/// <summary>Runs a model from outside this library, and refuses weights that an account must not act on.</summary>
internal static class CustomModelRunner
{
    private const double Tolerance = 1e-9;

    /// <exception cref="AllocationException">The model throws, or its weights are not valid.</exception>
    public static Allocation Allocate(IPortfolioModel model, ModelInputs inputs)
    {
        var chosen = Choose(model, inputs);
        if (FindFault(chosen, inputs.Window) is { } fault)
        {
            throw new AllocationException(AllocationFailure.ModelFailed, $"The model {model.Name} {fault}. Correct the model.");
        }

        var allocation = inputs.DescribeUnproved(inputs.ToSortedOrder(chosen!));
        return FindBrokenLimit(model, inputs, allocation) is { } limit
            ? throw new AllocationException(
                AllocationFailure.ModelFailed, $"The model {model.Name} gave weights that break {limit}. Loosen the limit, or correct the model.")
            : allocation;
    }

    private static double[]? Choose(IPortfolioModel model, ModelInputs inputs)
    {
        var options = inputs.Options with
        {
            CustomModel = null,
            Theta = model.Features.HasFlag(ModelFeatures.Radius) ? inputs.Theta : inputs.Options.Theta,
        };
        try
        {
            // Both lists are copies, so that the model cannot change them afterwards.
            return model.ChooseWeights(inputs.Window, options, inputs.Held is { } held ? inputs.ToWindowOrder(held) : null)?.ToArray();
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new AllocationException(AllocationFailure.ModelFailed, $"The model {model.Name} failed: {failure.Message}", failure);
        }
    }

    private static string? FindFault(double[]? weights, ReturnWindow window)
    {
        if (weights?.Length != window.Assets)
        {
            return Invariant($"must give one weight for each of {window.Assets} tickers, and gave {weights?.Length ?? 0}");
        }

        if (Array.FindIndex(weights, weight => !(weight >= 0 && double.IsFinite(weight))) is >= 0 and var asset)
        {
            return Invariant($"gave {window.Tickers[asset]} a weight of {weights[asset]}, where a weight must be a number from 0 to 1");
        }

        return Math.Abs(weights.Sum() - 1) > Tolerance ? Invariant($"gave weights that sum to {weights.Sum():G12}, not to 1") : null;
    }

    private static string? FindBrokenLimit(IPortfolioModel model, ModelInputs inputs, Allocation allocation)
    {
        if (allocation.WorstCaseReturn < inputs.Floor - Tolerance)
        {
            return Invariant($"StrategyOptions.ReturnFloor ({inputs.Floor})");
        }

        if (!model.Features.HasFlag(ModelFeatures.Limits))
        {
            return null;
        }

        var weights = inputs.ToSortedOrder(allocation.Weights);
        if (inputs.Held is { } held && inputs.Options.Limits.MaxTurnover is { } cap && VectorMath.Distance(weights, held) / 2 > cap + Tolerance)
        {
            return $"Limits.MaxTurnover (at most {WeightLimit.Percent(cap)})";
        }

        return inputs.Solver.Limits.Items.FirstOrDefault(limit => !limit.IsMetBy(weights, Tolerance))?.Description;
    }
}

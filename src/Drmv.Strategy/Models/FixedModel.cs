using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Models;

/// <summary>The given weights. The weight of an asset that the window lacks is spread over the rest in proportion.</summary>
internal sealed class FixedModel() : BuiltInModel(Model.Fixed, "fixed", ModelFeatures.Weights)
{
    public override Allocation Allocate(ModelInputs inputs)
    {
        var unplaced = inputs.Options.Weights.Where(pair => pair.Value > 0).ToDictionary(StringComparer.OrdinalIgnoreCase);
        var weights = new double[inputs.Risk.Mean.Length];
        foreach (var (asset, ticker) in inputs.Window.SortedTickers.Index())
        {
            unplaced.Remove(ticker, out weights[asset]);
        }

        var total = VectorMath.Sum(weights);
        if (total == 0)
        {
            throw new AllocationException(
                AllocationFailure.ModelFailed,
                "None of the tickers in StrategyOptions.Weights is among this decision's assets. Supply their prices, or change the weights.");
        }

        VectorMath.Scale(weights, 1 / total, weights);
        return inputs.DescribeUnproved(weights) with
        {
            Warnings = [.. unplaced.Keys.Order(StringComparer.OrdinalIgnoreCase).Select(ticker =>
                $"StrategyOptions.Weights[{ticker}] is spread over the other weights, because {ticker} is not among this decision's assets.")],
        };
    }
}

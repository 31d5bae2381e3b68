using Drmv.Engine.Pipeline;
using Drmv.Strategy;

namespace Drmv.Worker.Verification;

/// <summary>Solves a stored decision again from its inputs.</summary>
/// <remarks>
/// Another processor rounds differently, and where many weights are optimal it may find others. So stored weights that differ from
/// the recomputed ones stand if they meet the limits, give the stored figures, and reach the optimal objective.
/// </remarks>
internal sealed class AllocationCheck
{
    private const double GapTolerance = 1e-8;

    /// <summary>A little above what the solver allows itself.</summary>
    private const double LimitTolerance = 1e-9;

    /// <summary>Weights this close are reported as the same answer.</summary>
    private const double SameWeight = 1e-6;

    private readonly DecisionInputs inputs;
    private readonly StrategyOptions strategy;
    private readonly Allocation stored;
    private readonly Allocation recomputed;

    private AllocationCheck(DecisionInputs inputs, Allocation stored)
    {
        (this.inputs, strategy, this.stored) = (inputs, inputs.Strategy, stored);
        try
        {
            recomputed = Allocator.Allocate(inputs.Window, strategy, inputs.Held);
        }
        catch (Exception failure) when (failure is AllocationException or ArgumentException)
        {
            throw new DifferenceException("allocation", "an answer", $"none ({failure.Message.TrimEnd('.')})");
        }
    }

    private double? Floor => Takes(ModelFeatures.MeanVariance) ? strategy.ReturnFloor : null;

    private double RiskWeight => Takes(ModelFeatures.Gamma) && Floor is null ? strategy.Gamma : 1;

    private double Tolerance => GapTolerance * Math.Max(1, RiskWeight);

    /// <returns>Whether the stored weights are another optimum than the recomputed one.</returns>
    public static bool Run(DecisionInputs inputs, Allocation stored)
    {
        var tickers = inputs.Window.Tickers;
        for (var asset = 0; asset < Math.Max(tickers.Count, stored.Tickers.Count); asset++)
        {
            Expect.Equal($"ticker {asset + 1} of the weights", stored.Tickers.ElementAtOrDefault(asset), tickers.ElementAtOrDefault(asset));
        }

        return new AllocationCheck(inputs, stored).Run();
    }

    private bool Run()
    {
        Expect.Near("theta", stored.Theta, recomputed.Theta, Expect.Rounding);
        var isGapSound = recomputed.IsProved ? stored.Gap >= 0 && stored.Gap <= Tolerance : !stored.IsProved;
        Expect.That(isGapSound, "gap", stored.Gap, $"{recomputed.Gap}, with a tolerance of {Tolerance}");

        var (distance, furthest) = stored.Weights.Select((weight, asset) => (Math.Abs(weight - recomputed.Weights[asset]), asset)).Max();
        var figures = Figures();
        var isSound = (recomputed.IsProved || distance <= SameWeight)
            && MeetsLimits()
            && figures.TrueForAll(figure => Expect.IsNear(figure.Stored, figure.Recomputed, figure.Tolerance))
            && IsOptimal();
        Expect.That(
            isSound || distance <= Expect.Rounding,
            $"weight of {stored.Tickers[furthest]}",
            stored.Weights[furthest],
            recomputed.Weights[furthest]);

        // The weights are not at fault, so whatever else is off is named itself.
        figures.ForEach(figure => Expect.Near(figure.Name, figure.Stored, figure.Recomputed, figure.Tolerance));
        Expect.That(IsOptimal(), "objective", stored.Objective, recomputed.Objective);
        Expect.That(MeetsLimits(), "weights", "weights that break a limit", "the same");
        return distance > SameWeight;
    }

    /// <summary>The stored figures against those that the stored weights give.</summary>
    private List<(string Name, double Stored, double Recomputed, double Tolerance)> Figures()
    {
        var earned = new double[inputs.Window.Weeks];
        for (var asset = 0; asset < stored.Weights.Count; asset++)
        {
            var returns = inputs.Window.ReturnsOf(asset);
            for (var week = 0; week < earned.Length; week++)
            {
                earned[week] += stored.Weights[asset] * returns[week];
            }
        }

        var mean = earned.Average();
        var std = Math.Sqrt(earned.Average(value => (value - mean) * (value - mean)));
        var margin = Math.Sqrt(stored.Theta * stored.Weights.Sum(weight => weight * weight));
        var objective = Allocator.ObjectiveAt(inputs.Window, strategy with { Theta = recomputed.Theta }, inputs.Held, stored.Weights);
        return
        [
            ("expectedReturn", stored.ExpectedReturn, mean, Expect.Rounding),
            ("std", stored.Std, std, Expect.Rounding),
            ("worstCaseReturn", stored.WorstCaseReturn, mean - margin, Expect.Rounding),
            ("worstCaseStd", stored.WorstCaseStd, std + margin, Expect.Rounding),
            ("objective", stored.Objective, objective, Expect.Rounding * Math.Max(1, RiskWeight)),
        ];
    }

    /// <summary>Neither answer beats the other by more than its proof allows.</summary>
    private bool IsOptimal()
    {
        // Rounding in a floor that binds moves the objective by its multiplier times as much.
        var slack = (2 * Tolerance) + (LimitTolerance / recomputed.ImpliedGamma ?? 0);
        var lead = recomputed.Objective - stored.Objective;
        return lead <= slack + (recomputed.SelectionGap ?? 0) && -lead <= slack + (stored.SelectionGap ?? 0);
    }

    private bool MeetsLimits()
    {
        var limits = Takes(ModelFeatures.Limits) ? strategy.Limits : new();
        var weights = stored.Tickers.Zip(stored.Weights).ToDictionary(StringComparer.OrdinalIgnoreCase);

        bool Holds(GroupLimit group) => Within(
            group.Tickers.Distinct(StringComparer.OrdinalIgnoreCase).Sum(ticker => weights.GetValueOrDefault(ticker)), group.Min, group.Max);

        return Within(stored.Weights.Sum(), 1, 1)
            && weights.All(asset => limits.Bounds.GetValueOrDefault(asset.Key) is var own
                && Within(asset.Value, own?.Min ?? limits.MinWeight, own?.Max ?? limits.MaxWeight))
            && limits.Groups.Values.All(Holds)
            && Within(Traded(stored) / 2, 0, MostTurnover(limits))
            && stored.Weights.Count(weight => weight > 0) <= (limits.MaxPositions ?? int.MaxValue)
            && Within(stored.WorstCaseReturn, Floor ?? double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>The cap, unless the other limits forced the recomputed answer past it too.</summary>
    private double MostTurnover(Limits limits)
    {
        var (cap, needed) = (limits.MaxTurnover ?? 1, Traded(recomputed) / 2);

        // Under a position count, the forced turnover is only the least that one search found.
        return needed <= cap + (LimitTolerance / 2) ? cap : limits.MaxPositions is null ? needed + (2 * GapTolerance) : 1;
    }

    private bool Takes(ModelFeatures feature) => strategy.ActiveModel.Features.HasFlag(feature);

    private static bool Within(double value, double least, double most) => value >= least - LimitTolerance && value <= most + LimitTolerance;

    private double Traded(Allocation allocation) => inputs.Held?.Zip(allocation.Weights, (held, weight) => Math.Abs(weight - held)).Sum() ?? 0;
}

using Drmv.Strategy.Models;

namespace Drmv.Strategy;

/// <summary>Solves the paper's problem over several periods. Deterministic, and safe to call from several threads.</summary>
/// <remarks>
/// Every term scales with wealth, so the joint problem splits exactly into one small problem a period, solved backwards. If v is
/// the value of the later periods for a unit of wealth, a period adds (v − 1)(1 + μ'x) to its risk in the penalty form, and
/// v(1 + μ'x) in the floor form.
/// </remarks>
public static class Planner
{
    /// <summary>Whether a model has a form for many periods.</summary>
    public static bool CanSolve(IPortfolioModel model) => model is MeanVarianceModel;

    /// <summary>Finds the weights of every period.</summary>
    /// <param name="periods">A window for each period, oldest first. Their tickers may differ.</param>
    /// <param name="options">
    /// The model, which is <see cref="Model.Drmv"/> or <see cref="Model.Mv"/>, and its limits. A plan has no holdings, so it leaves
    /// out the turnover cap and the trade penalty, with a warning. It skips no weeks either.
    /// </param>
    /// <param name="perPeriod">Null, or one entry for each period.</param>
    /// <exception cref="AllocationException">A period has no proved answer.</exception>
    /// <exception cref="ArgumentException">An option is out of range, or the periods do not fit together.</exception>
    public static Plan Solve(IReadOnlyList<ReturnWindow> periods, StrategyOptions options, IReadOnlyList<PeriodOptions>? perPeriod = null)
    {
        var settings = OptionsByPeriod(periods, options, perPeriod);
        var allocations = new Allocation[periods.Count];
        var value = 0.0;
        for (var t = periods.Count - 1; t >= 0; t--)
        {
            allocations[t] = SolvePeriod(periods[t], settings[t], value);
            value = allocations[t].Objective;
        }

        var wealth = 1.0;
        var planned = new PlanPeriod[periods.Count];
        for (var t = 0; t < planned.Length; t++)
        {
            wealth *= 1 + allocations[t].ExpectedReturn;
            planned[t] = new() { AsOf = periods[t].LastWeek, Wealth = wealth, Allocation = allocations[t] };
        }

        return new() { Objective = value, FinalWealth = wealth, Periods = planned, Warnings = [.. LeftOut(options)] };
    }

    private static Allocation SolvePeriod(ReturnWindow window, StrategyOptions options, double laterValue)
    {
        using var inputs = new ModelInputs(window, options, held: null);
        var returnWeight = MeanVarianceModel.ReturnWeight(inputs) - laterValue;
        try
        {
            var allocation = inputs.Describe(inputs.Solver.Solve(MeanVarianceModel.Formulate(inputs, returnWeight)));
            return allocation with { Objective = allocation.Objective - returnWeight };
        }
        catch (AllocationException failure)
        {
            // The gap is absolute, so it is lost in the rounding of a value this large.
            var cause = failure.Failure == AllocationFailure.NotProved && Math.Abs(laterValue) > 1e5
                ? FormattableString.Invariant(
                    $"The later periods' objective has grown to {laterValue:G3}, too large to prove a gap beside. Use fewer periods or a longer window.")
                : failure.Message;
            var message = FormattableString.Invariant($"In the period ending {window.LastWeek:yyyy-MM-dd}: {cause}");
            throw new AllocationException(failure.Failure, message) { BestFloor = failure.BestFloor };
        }
    }

    private static StrategyOptions[] OptionsByPeriod(
        IReadOnlyList<ReturnWindow> periods, StrategyOptions options, IReadOnlyList<PeriodOptions>? perPeriod)
    {
        ArgumentNullException.ThrowIfNull(periods);
        OptionRanges.Check(options);
        if (!CanSolve(options.ActiveModel))
        {
            throw new ArgumentException("StrategyOptions.Model must be drmv or mv for a plan: the other models have no form for many periods.");
        }

        if (periods.Count == 0 || periods.Zip(periods.Skip(1)).Any(pair => pair.First.LastWeek > pair.Second.LastWeek))
        {
            throw new ArgumentException("A plan needs one period or more, oldest first.", nameof(periods));
        }

        if (perPeriod is not null && perPeriod.Count != periods.Count)
        {
            throw new ArgumentException("There must be one entry for each period.", nameof(perPeriod));
        }

        StrategyOptions[] settings = [.. periods.Select((_, t) => options with
        {
            Gamma = perPeriod?[t].Gamma ?? options.Gamma,
            ReturnFloor = perPeriod?[t].ReturnFloor ?? options.ReturnFloor,
            Theta = perPeriod?[t].Theta ?? options.Theta,
            SkipWeeks = 0,
        })];
        Array.ForEach(settings, OptionRanges.Check);
        return settings.DistinctBy(period => period.ReturnFloor is null).Count() == 1
            ? settings
            : throw new ArgumentException("Give every period a return floor, or none: the two forms cannot be mixed.", nameof(perPeriod));
    }

    private static IEnumerable<string> LeftOut(StrategyOptions options)
    {
        var limits = options.Limits;
        if (limits.MaxTurnover is not null)
        {
            yield return "Limits.MaxTurnover is left out: it depends on holdings, and a plan has none.";
        }

        if (limits.TradePenaltyBps > 0)
        {
            yield return "Limits.TradePenaltyBps is left out: it depends on holdings, and a plan has none.";
        }

        if (options.SkipWeeks > 0)
        {
            yield return "StrategyOptions.SkipWeeks is left out: it applies to one period, and each period of a plan earns its whole window's mean.";
        }
    }
}

using Drmv.Engine;
using Drmv.Strategy;

namespace Drmv.Worker.Settings;

/// <summary>Finds limits that no prices could satisfy. Those are bad settings, not a reason to skip a week.</summary>
internal static class LimitCheck
{
    /// <summary>What is wrong whatever the tickers are, or null.</summary>
    public static string? Problem(RebalanceOptions rules) => rules.Strategy.SkipWeeks >= rules.Window
        ? $"Strategy:SkipWeeks is {rules.Strategy.SkipWeeks}, which leaves none of the {rules.Window} weeks of Strategy:Window. Lower it, or lengthen the window."
        : RangeProblem(rules.Strategy);

    public static List<string> Problems(StrategyOptions strategy, IReadOnlyList<string> tickers)
    {
        if (RangeProblem(strategy) is { } outOfRange)
        {
            return [outOfRange];
        }

        var limits = strategy.Limits;
        var named = limits.Bounds.Keys.Select(ticker => (Setting: "Strategy:Bounds", Ticker: ticker))
            .Concat(strategy.Weights.Keys.Select(ticker => (Setting: "Strategy:Weights", Ticker: ticker)))
            .Concat(limits.Groups.SelectMany(group => group.Value.Tickers.Select(ticker => (Setting: $"Strategy:Groups:{group.Key}", Ticker: ticker))));
        var known = tickers.ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<string> problems =
        [
            .. named.Where(limit => !known.Contains(limit.Ticker)).Select(limit =>
                $"{limit.Setting} names {limit.Ticker}, which is not one of the tickers. Did you mean {Names.Nearest(limit.Ticker, tickers)}? If not, remove it."),
            .. limits.Groups.Where(group => group.Value.Tickers.Count == 0).Select(group =>
                $"Strategy:Groups:{group.Key} has no Tickers. List its members, or remove it."),
        ];
        if (problems.Count == 0 && Allocator.FindConflict(tickers, strategy) is { } conflict)
        {
            problems.Add(SettingNames.Reword(conflict));
        }

        return problems;
    }

    /// <summary>A warning for each limit that is set but that the model does not take, so that nobody relies on it.</summary>
    public static IEnumerable<string> Unused(StrategyOptions strategy)
    {
        var limits = strategy.Limits;
        var model = strategy.ActiveModel;
        var (takesNoFloor, takesNoLimits) = (!model.Features.HasFlag(ModelFeatures.MeanVariance), !model.Features.HasFlag(ModelFeatures.Limits));
        (string Name, bool IsUnused)[] settings =
        [
            ("ReturnFloor", takesNoFloor && strategy.ReturnFloor is not null),
            ("TradePenaltyBps", takesNoFloor && limits.TradePenaltyBps > 0),
            ("SkipWeeks", takesNoFloor && strategy.SkipWeeks > 0),
            ("Weights", !model.Features.HasFlag(ModelFeatures.Weights) && strategy.Weights.Count > 0),
            ("MinWeight", takesNoLimits && limits.MinWeight > 0),
            ("MaxWeight", takesNoLimits && limits.MaxWeight < 1),
            ("Bounds", takesNoLimits && limits.Bounds.Count > 0),
            ("Groups", takesNoLimits && limits.Groups.Count > 0),
            ("MaxTurnover", takesNoLimits && limits.MaxTurnover is not null),
            ("MaxPositions", takesNoLimits && limits.MaxPositions is not null),
        ];
        var unused = settings.Where(setting => setting.IsUnused).Select(setting => $"The model {model.Name} does not use Strategy:{setting.Name}.");
        return !takesNoFloor && strategy is { ReturnFloor: not null, SkipWeeks: > 0 }
            ? unused.Append("Strategy:SkipWeeks is not used with Strategy:ReturnFloor, which speaks of the whole window.")
            : unused;
    }

    /// <summary>For the tickers that only a source can tell, or for a model that the settings did not name.</summary>
    public static void Require(StrategyOptions strategy, IReadOnlyList<string> tickers)
    {
        if (Problems(strategy, tickers) is { Count: > 0 } problems)
        {
            throw new DrmvException(ExitCode.BadUsage, string.Join('\n', problems));
        }
    }

    private static string? RangeProblem(StrategyOptions strategy)
    {
        try
        {
            strategy.Validate();
            return null;
        }
        catch (ArgumentException outOfRange)
        {
            return SettingNames.Reword(outOfRange.Message);
        }
    }
}

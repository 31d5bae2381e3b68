using Drmv.Strategy;

namespace Drmv.Worker.Settings;

/// <summary>Finds limits that no prices could satisfy. Those are bad settings, not a reason to skip a week.</summary>
internal static class LimitCheck
{
    public static List<string> Problems(StrategyOptions strategy, IReadOnlyList<string> tickers)
    {
        var limits = strategy.Limits;
        var named = limits.Bounds.Keys.Select(ticker => (Setting: "Strategy:Bounds", Ticker: ticker))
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
            problems.Add(conflict);
        }

        return problems;
    }

    public static IEnumerable<string> TickersNamed(StrategyOptions strategy) =>
        strategy.Limits.Bounds.Keys.Concat(strategy.Limits.Groups.Values.SelectMany(group => group.Tickers));

    /// <summary>For the tickers that only a source can tell, or for a model that the settings did not name.</summary>
    public static void Require(StrategyOptions strategy, IReadOnlyList<string> tickers)
    {
        if (Problems(strategy, tickers) is { Count: > 0 } problems)
        {
            throw new DrmvException(ExitCode.BadUsage, string.Join('\n', problems));
        }
    }
}

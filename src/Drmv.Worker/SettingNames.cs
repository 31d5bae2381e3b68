using System.Text.RegularExpressions;

namespace Drmv.Worker;

/// <summary>The libraries' messages name their own options, as in <c>Limits.MaxWeight</c>. A user of the program knows those as settings.</summary>
internal static partial class SettingNames
{
    /// <summary>The message, with each option replaced by the setting that sets it.</summary>
    public static string Reword(string message) => Option().Replace(message, match =>
    {
        var keys = match.Groups["key"].Captures.Select(key => $":{key.Value}");
        return SettingOf(match.Groups["type"].Value, match.Groups["option"].Value) + string.Concat(keys);
    });

    private static string SettingOf(string type, string option) => (type, option) switch
    {
        (_, "Tickers" or "RiskFreeRate" or "Benchmark" or "Members") => option,
        (_, "CacheFolder") => "Feed:Cache",
        (_, "OpeningCash") => "Account:Cash",
        (_, "WholeShares") => "Account:Shares",
        (_, "CashRates") => "RiskFree:Path",
        (_, "CashFund") => "RiskFree:Ticker",
        (_, "SteadyPrices") => "Feed:SteadyPrices",
        ("StrategyOptions" or "Limits", _) or (_, "Window" or "RebalanceWeeks" or "TrendCash") => $"Strategy:{option}",
        ("BootstrapOptions", _) => $"Strategy:Bootstrap:{option}",
        ("RebalanceOptions" or "TradeTerms", _) => $"Account:{option}",
        ("HoldingsOptions", _) => $"Holdings:{option}",
        _ => $"Feed:{option}",
    };

    [GeneratedRegex(
        @"\b(?<type>(Strategy|Bootstrap|Rebalance|Holdings|Service|Week|PriceFile)Options|Limits|TradeTerms|PriceRequest)"
        + @"\.(?<option>[A-Z]\w+)(\[(?<key>[^\]]+)\](\.(?<key>Min|Max)\b)?)?")]
    private static partial Regex Option();
}

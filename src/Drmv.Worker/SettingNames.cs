using System.Text.RegularExpressions;

namespace Drmv.Worker;

/// <summary>The libraries' messages name their own options, as in <c>Limits.MaxWeight</c>. A user of the program knows those as settings.</summary>
internal static partial class SettingNames
{
    /// <summary>Advice that the program can make more exact than a library can.</summary>
    private static readonly (string Library, string Program)[] Advice =
    [
        ("Set ServiceOptions.ApiKey.", "Set Feed:ApiKey, for example in the environment variable Drmv__Feed__ApiKey."),
        ("Set ServiceOptions.ApiSecret.", "Set Feed:ApiSecret, for example in the environment variable Drmv__Feed__ApiSecret."),
        ("Set PriceRequest.Tickers.", "Set Tickers, as in --tickers AAPL,MSFT."),
        ("or choose another feed.", "or choose another Feed:Kind."),
        ("add the day to the calendar's holidays.", "add the day to Calendar:Holidays."),
    ];

    /// <summary>The message, with each option replaced by the setting that sets it.</summary>
    public static string Reword(string message) => Option().Replace(WithProgramAdvice(message), match =>
    {
        var keys = match.Groups["key"].Captures.Select(key => $":{key.Value}");
        return SettingOf(match.Groups["type"].Value, match.Groups["option"].Value) + string.Concat(keys);
    });

    private static string WithProgramAdvice(string message) =>
        Advice.Aggregate(message, (text, advice) => text.Replace(advice.Library, advice.Program, StringComparison.Ordinal));

    private static string SettingOf(string type, string option) => (type, option) switch
    {
        (_, "Tickers" or "RiskFreeRate" or "Benchmark" or "Members") => option,
        ("BacktestOptions", "From") => "--from",
        ("Plan", "Periods") => "--periods",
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
        @"\b(?<type>(Strategy|Bootstrap|Backtest|Rebalance|Holdings|Service|Week|PriceFile)Options|Limits|Plan(?=\.Periods)|TradeTerms|PriceRequest)"
        + @"\.(?<option>[A-Z]\w+)(\[(?<key>[^\]]+)\](\.(?<key>Min|Max)\b)?)?")]
    private static partial Regex Option();
}

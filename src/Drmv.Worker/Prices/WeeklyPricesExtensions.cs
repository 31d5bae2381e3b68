using Drmv.Engine;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;

namespace Drmv.Worker.Prices;

internal static class WeeklyPricesExtensions
{
    /// <summary>The asset's findings, worded for a user of the program.</summary>
    public static IEnumerable<Finding> WordedFindings(this AssetWeeks asset) =>
        asset.Findings.Select(finding => finding with { Message = SettingNames.Reword(finding.Message) });

    /// <summary>The warnings about the source, worded for a user of the program.</summary>
    public static IEnumerable<string> WordedWarnings(this WeeklyPrices prices) => prices.Warnings.Select(SettingNames.Reword);

    public static IEnumerable<Finding> Findings(this WeeklyPrices prices) => prices.Assets.Concat(prices.References).SelectMany(WordedFindings);

    /// <summary>All that a person should hear about these prices.</summary>
    public static IEnumerable<string> Notes(this WeeklyPrices prices) => prices.WordedWarnings().Concat(prices.Findings().Select(finding => finding.Message));

    /// <summary>The portfolio's tickers, which the source decides where the settings list none.</summary>
    public static IReadOnlyList<string> TickersOf(this WeeklyPrices prices, RebalanceOptions rules) => rules.AssetsIn(prices);

    public static void RequireWeek(this WeeklyPrices prices, DateOnly week)
    {
        if (prices.LastWeek < week)
        {
            throw new MarketDataException(
                MarketDataFault.Stale,
                $"The prices are stale: the last whole week in {prices.Source} is {prices.LastWeek:O}, and the week needed is {week:O}. "
                + $"Bring the prices up to date, or give a single command --as-of {prices.LastWeek:O}.");
        }
    }
}

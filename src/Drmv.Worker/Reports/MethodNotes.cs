using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Reports;

/// <summary>The labelled notes on data and assumptions that end each report.</summary>
internal static class MethodNotes
{
    private const string Survivors =
        "If these assets were chosen today, the list leaves out those that failed. That flatters every model, and some more than others.";

    /// <summary>From about this many assets, the bootstrapped radius no longer keeps a portfolio spread out.</summary>
    private const int ManyAssets = 50;

    /// <summary>Null for synthetic prices.</summary>
    public static string? Survivorship(WeeklyPrices prices, RebalanceOptions rules) =>
        rules.Members is { } members ? $"An asset takes part only in the weeks when {members.Source} lists it. Members without prices are still missing."
        : prices.IsSynthetic ? null
        : Survivors;

    /// <summary>Null where the assets are few.</summary>
    public static string? RadiusCaveat(int assets) => assets < ManyAssets ? null
        : $"A bootstrapped θ does not grow with the number of assets, while the risk of being misled does. Among {assets:N0}, its worst case "
            + "may be far too mild, and the weights may gather in recent winners. Strategy:Bootstrap:Scale widens it.";

    public static (string, string?)[] OfReplay(PortfolioSettings portfolio, WeeklyPrices prices, BacktestPeriod period) =>
    [
        ("Prices", Prices(prices, portfolio.Rules)),
        ("Model", Strategy(portfolio.Rules)),
        ("Many assets", portfolio.Rules.BootstrapsTheta ? RadiusCaveat(prices.TickersOf(portfolio.Rules).Count) : null),
        ("Trading", $"{DisplayText.Assumptions(portfolio.Rules)} "
            + $"The first purchase is on {period.FirstPurchase:O}, with {DisplayText.Money(portfolio.Rules.OpeningCash)}."),
        ("Contributions", portfolio.Rules.Contribution > 0
            ? $"{DisplayText.Money(portfolio.Rules.Contribution)} is paid into each account every {ReportText.Count(portfolio.Rules.ContributionWeeks, "week")}."
            : null),
        ("Benchmark", portfolio.Rules.Benchmark is { } benchmark ? $"{benchmark} is bought at the close, at the same costs, and held with its dividends." : null),
        ("Statistics", Statistics(portfolio.Rules)),
        ("Not modelled", NotModelled(portfolio.Rules)),
        ("Survivors", Survivorship(prices, portfolio.Rules)),
    ];

    public static (string, string?)[] OfPlan(PortfolioSettings portfolio, WeeklyPrices prices) =>
    [
        ("Prices", Prices(prices, portfolio.Rules)),
        ("Model", Strategy(portfolio.Rules)),
        ("Many assets", portfolio.Rules.BootstrapsTheta ? RadiusCaveat(prices.TickersOf(portfolio.Rules).Count) : null),
        ("Trading", "A plan places no orders and pays no costs."),
    ];

    public static (string, string?)[] OfAccount(JsonObject settings, string? source, bool isSynthetic, RebalanceOptions rules)
    {
        var account = settings["Account"]!;
        var trading = DisplayText.Assumptions(AccountSection.BindTerms(account), account.Choice<FillTime>("Fill"));
        return
        [
            ("Prices", isSynthetic ? $"From {DisplayText.Synthetic}." : source is null ? "None have been read yet." : $"From {source}."),
            ("Trading", $"{trading} They are on paper. Earlier weeks keep the settings that they were decided under."),
            ("Statistics", Statistics(rules)),
            ("Not modelled", NotModelled(rules)),
        ];
    }

    private static string Prices(WeeklyPrices prices, RebalanceOptions rules) =>
        $"{ReportText.Count(prices.TickersOf(rules).Count, "asset")} from {DisplayText.Source(prices)}, "
        + $"read for the weeks {prices.FirstWeek:O} to {prices.LastWeek:O}: {ListText.Of(prices.TickersOf(rules))}.";

    private static string Strategy(RebalanceOptions rules)
    {
        var (options, model) = (rules.Strategy, rules.Strategy.ActiveModel);
        var form = model.Features.HasFlag(ModelFeatures.MeanVariance) && options.ReturnFloor is { } floor
            ? $", with a weekly floor of {DisplayText.Percent(floor, 3)}"
            : model.Features.HasFlag(ModelFeatures.Gamma) ? $", with γ = {options.Gamma}" : "";
        var radius = !model.Features.HasFlag(ModelFeatures.Radius) ? ""
            : options.Theta is { } theta ? $" and θ = {theta}"
            : " and θ bootstrapped from each window";
        var trend = rules.TrendCash > 0
            ? $" While a window's mean return is below the cash rate, it sets {DisplayText.Percent(rules.TrendCash, 0)} aside. The models that it is compared with never do."
            : "";
        return $"{model.Name}, on windows of {rules.Window} weeks{form}{radius}.{trend}";
    }

    private static string Statistics(RebalanceOptions rules) =>
        $"Returns are time-weighted and after costs, and a year is 52 weeks. {DisplayText.CashRate(rules)} The Sortino ratio counts only weeks below that rate as risk.";

    private static string NotModelled(RebalanceOptions rules) =>
        $"Taxes{(rules.CashRates is null ? ", interest on cash" : "")}, and any spread or market impact beyond the stated costs.";
}

using System.Globalization;
using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker.Settings;

/// <summary>Turns one portfolio's merged settings into types, and checks the rules that span several keys.</summary>
internal sealed class PortfolioBinder(Action<string> report)
{
    public static PortfolioSettings Bind(string name, JsonObject tree, bool isOnlyPortfolio, List<string> problems)
    {
        var binder = new PortfolioBinder(problem => problems.Add(isOnlyPortfolio ? problem : $"In portfolio {name}: {problem}"));
        return new(
            name,
            binder.BindRules(tree),
            binder.BindFeed(tree),
            new(tree["Schedule"]!.Text("Cron")!, BindZone(tree["Schedule"]!)),
            binder.BindNotify(tree["Notify"]!.AsArray()),
            SettingsTree.WithDefaults(Catalogue.Portfolio, tree, keepSecrets: false));
    }

    public static TradeTerms BindTerms(JsonNode account) =>
        new(Money(account, "CostBps"), Money(account, "Commission"), Money(account, "MinTrade"), account.Text("Shares") == "whole");

    private static decimal Money(JsonNode section, string key) => Math.Round((decimal)section.Number(key)!.Value, 8);

    private RebalanceOptions BindRules(JsonObject tree)
    {
        var (strategy, account) = (tree["Strategy"]!, tree["Account"]!);
        var rules = new RebalanceOptions
        {
            Tickers = tree.Texts("Tickers"),
            Calendar = BindCalendar(tree["Calendar"]!),
            Strategy = BindStrategy(strategy),
            Window = (int)strategy.Number("Window")!,
            RebalanceWeeks = (int)strategy.Number("RebalanceWeeks")!,
            OpeningCash = Money(account, "Cash"),
            Terms = BindTerms(account),
            Fill = account.Choice<FillTime>("Fill"),
            RiskFreeRate = tree.Number("RiskFreeRate")!.Value,
        };

        // Vendors spell a class of shares in several ways, and BRK.B beside BRK-B would be one company at twice the weight.
        var repeated = rules.Tickers.GroupBy(MarketData.Files.SeriesIndex.Key).Where(spellings => spellings.Count() > 1).ToList();
        if (repeated.Count > 0)
        {
            report($"Tickers lists {ListText.Of(repeated.Select(spellings => string.Join(" = ", spellings.Distinct())))} more than once. List each ticker once.");
        }
        else if (rules.Tickers.Count > ReturnWindow.MaxAssets)
        {
            report($"Tickers has {rules.Tickers.Count:N0} entries, and the limit is {ReturnWindow.MaxAssets:N0} assets.");
        }
        else if (rules.Tickers.Count > 0)
        {
            LimitCheck.Problems(rules.Strategy, rules.Tickers).ForEach(report);
        }

        return rules;
    }

    private static StrategyOptions BindStrategy(JsonNode section)
    {
        var bootstrap = section["Bootstrap"]!;
        return new()
        {
            Model = section.Choice<Model>("Model"),
            Gamma = section.Number("Gamma")!.Value,
            Theta = section.Number("Theta"),
            ReturnFloor = section.Number("ReturnFloor"),
            Bootstrap = new()
            {
                Resamples = (int)bootstrap.Number("Resamples")!,
                Quantile = bootstrap.Number("Quantile")!.Value,
                Scale = bootstrap.Number("Scale")!.Value,
                Seed = (long)bootstrap.Number("Seed")!,
            },
            Limits = new()
            {
                MinWeight = section.Number("MinWeight")!.Value,
                MaxWeight = section.Number("MaxWeight")!.Value,
                Bounds = section["Bounds"]!.AsObject().ToDictionary(
                    entry => entry.Key,
                    entry => new WeightBounds { Min = entry.Value!.Number("Min"), Max = entry.Value!.Number("Max") }),
                Groups = section["Groups"]!.AsObject().ToDictionary(
                    entry => entry.Key,
                    entry => new GroupLimit
                    {
                        Tickers = entry.Value!.Texts("Tickers"),
                        Min = entry.Value!.Number("Min")!.Value,
                        Max = entry.Value!.Number("Max")!.Value,
                    }),
                MaxTurnover = section.Number("MaxTurnover"),
                TradePenaltyBps = section.Number("TradePenaltyBps")!.Value,
                MaxPositions = (int?)section.Number("MaxPositions"),
            },
        };
    }

    private TradingCalendar BindCalendar(JsonNode section)
    {
        var holidays = section.Texts("Holidays").Select(day => DateOnly.Parse(day, CultureInfo.InvariantCulture));
        var zone = BindZone(section);
        if (section.Text("Kind") == "weekdays")
        {
            return TradingCalendar.Weekdays(zone, TimeOnly.Parse(section.Text("Close")!, CultureInfo.InvariantCulture), holidays);
        }

        if (section.Text("TimeZone") != Catalogue.NewYork || section.Text("Close") != Catalogue.NyseClose)
        {
            report("Calendar:TimeZone and Calendar:Close cannot move the NYSE. For another market, set Calendar:Kind to weekdays.");
        }

        return TradingCalendar.Nyse(holidays);
    }

    private static TimeZoneInfo BindZone(JsonNode section) => TimeZoneInfo.TryFindSystemTimeZoneById(section.Text("TimeZone")!, out var zone)
        ? zone
        : throw new DrmvException(ExitCode.BadUsage, $"This machine has no data for the time zone {section.Text("TimeZone")}. Install its tzdata package.");

    private FeedSettings BindFeed(JsonObject tree)
    {
        var section = tree["Feed"]!;
        var feed = new FeedSettings(
            section.Choice<FeedKind>("Kind"),
            section.Text("Path"),
            section.Text("BaseUrl") is { } url ? new Uri(url) : null,
            section.Text("ApiKey"),
            section.Text("ApiSecret"),
            section.Text("UserAgent"),
            section.Text("Cache"),
            section["DateOrder"] is null ? null : section.Choice<DateOrder>("DateOrder"),
            section.Choice<WeekendRows>("WeekendRows"),
            section.Choice<UnitJumps>("UnitJumps"),
            string.Join(' ', [.. ((string[])["Kind", "TimeZone", "Close"]).Select(tree["Calendar"]!.Text), .. tree["Calendar"]!.Texts("Holidays")]));
        if (feed is { Kind: FeedKind.File, Path: null })
        {
            report("Feed:Kind is file, but there is no Feed:Path. Name a price file or a folder with --prices.");
        }

        if (feed.Kind is not (FeedKind.Demo or FeedKind.File) && tree["Tickers"]!.AsArray().Count == 0)
        {
            report($"The {feed.Kind.Name()} feed needs Tickers. List them, as in --tickers AAPL,MSFT.");
        }

        return feed;
    }

    private List<NotifyTarget> BindNotify(JsonArray entries)
    {
        var targets = new List<NotifyTarget>();
        foreach (var (index, entry) in entries.Index())
        {
            if (entry!["Kind"] is not null && entry.Text("Url") is { } url)
            {
                targets.Add(new(entry.Choice<NotifyKind>("Kind"), new Uri(url)));
            }
            else
            {
                report($"Notify:{index} needs both a Kind and a Url.");
            }
        }

        return targets;
    }
}

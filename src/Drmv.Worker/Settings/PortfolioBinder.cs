using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.MarketData;
using Drmv.Strategy;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>Turns one portfolio's merged settings into types, and checks the rules that span several sections.</summary>
internal static class PortfolioBinder
{
    public static PortfolioSettings Bind(string name, JsonObject tree, PluginSet plugins, bool isOnlyPortfolio, List<string> problems)
    {
        void Report(string problem) => problems.Add(isOnlyPortfolio ? problem : $"In portfolio {name}: {problem}");

        return new(
            name,
            BindRules(tree, plugins, Report),
            FeedSection.Bind(tree, plugins, Report),
            ScheduleSection.Bind(tree["Schedule"]!),
            NotifySection.Bind(tree["Notify"]!.AsArray(), Report),
            SettingsTree.WithDefaults(Catalogue.Portfolio, tree, keepSecrets: false))
        {
            Broker = BrokerSection.Bind(tree["Broker"]!, Report),
        };
    }

    private static RebalanceOptions BindRules(JsonObject tree, PluginSet plugins, Action<string> report)
    {
        var rules = new RebalanceOptions
        {
            Tickers = tree.Texts("Tickers"),
            Calendar = CalendarSection.Bind(tree["Calendar"]!, report),
            RiskFreeRate = tree.Number("RiskFreeRate")!.Value,
            Benchmark = tree.Text("Benchmark"),
            Members = tree.Text("Members") is { } members ? ReferenceFiles.Members(members) : null,
            SteadyPrices = tree["Feed"]!.Texts("SteadyPrices"),
        };
        rules = StrategySection.Bind(tree["Strategy"]!, rules, plugins);
        rules = AccountSection.Bind(tree["Account"]!, rules);
        rules = RiskFreeSection.Bind(tree["RiskFree"]!, rules, report);
        if (rules is { Terms.BuyOnly: true, TrendCash: > 0 })
        {
            report("Account:BuyOnly never sells, and Strategy:TrendCash (which the preset guarded sets) needs sales to set cash aside. Turn one of them off.");
        }

        if (LimitCheck.Problem(rules) is { } problem)
        {
            report(problem);
        }

        CheckTickers(rules, report);
        return rules;
    }

    private static void CheckTickers(RebalanceOptions rules, Action<string> report)
    {
        // Vendors spell a class of shares in several ways, and BRK.B beside BRK-B would be one company at twice the weight.
        var repeated = rules.Tickers.GroupBy(TickerSymbol.Key).Where(spellings => spellings.Count() > 1).ToList();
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
            var assets = rules.Tickers.Where(ticker => !ticker.Equals(rules.CashFund, StringComparison.OrdinalIgnoreCase)).ToList();
            (assets.Count > 0 ? LimitCheck.Problems(rules.Strategy, assets) : ["Tickers names only RiskFree:Ticker, which is never an asset. Add the assets."]).ForEach(report);
        }
    }
}

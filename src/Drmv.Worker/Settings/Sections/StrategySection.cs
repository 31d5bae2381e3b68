using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Strategy;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Strategy</c> settings.</summary>
internal static class StrategySection
{
    // Well inside the whole numbers that JSON carries exactly.
    private const double MaxSeed = 1e15;

    public static Section Keys { get; } = new(
        "Strategy",
        "How the weights are chosen.",
        new Choice("Preset", "Sets Window, Gamma and several other keys together.", "paper", Presets.Names),
        new Choice("Model", "The rule for the weights.", "drmv", [.. PortfolioModels.BuiltIn.Select(model => model.Name)])
        {
            FromPlugins = plugins => plugins.Models.Select(model => model.Name),
        },
        new Map("Weights", "The weights of the model fixed, by ticker. They add up to 1.", Weight("", "", 0)),
        new Number("Window", "The weeks of returns behind each decision.", 23, ReturnWindow.MinWeeks, ReturnWindow.MaxWeeks) { IsWhole = true },
        new Number("Gamma", "The weight of risk against return.", 0.15, 0, 1e9),
        new Number("SkipWeeks", "Leaves the latest weeks out of the mean return, since they tend to reverse.", 0, 0, ReturnWindow.MaxWeeks) { IsWhole = true },
        new Number("TrendCash", "The share of the account to set aside when the window's mean return is below the cash rate.", 0, 0, 1),
        new Number("Theta", "A fixed radius. Unset, it is bootstrapped each week.", null, 0, 1e6),
        new Section(
            "Bootstrap",
            "How the radius is estimated.",
            new Choice("Method", "What is resampled: the paper's distance, or the error of the means.", "paper", Names.All<BootstrapMethod>()),
            new Number("Resamples", "How many resamples are drawn.", 2000, 1, BootstrapOptions.MaxResamples) { IsWhole = true },
            new Number("Quantile", "Which of their distances is the radius. 1 is the largest. The method mean takes 0.95.", 1, 0, 1) { ExcludesMin = true },
            new Number("Scale", "Multiplies the radius.", 1, 0, 1e6),
            new Number("Seed", "Fixes the draws.", 1, -MaxSeed, MaxSeed) { IsWhole = true }),
        new Number("ReturnFloor", "The least worst-case weekly return. Setting it selects the floor form.", null, -1, 1),
        Weight("MinWeight", "The least weight of every asset.", 0),
        Weight("MaxWeight", "The greatest weight of every asset.", 1),
        new Map("Bounds", "Weights by ticker, in place of MinWeight and MaxWeight.", new Section(
            "",
            "",
            Weight("Min", "The ticker's least weight.", null),
            Weight("Max", "The ticker's greatest weight.", null))),
        new Map("Groups", "Limits on the total weight of named groups, which may overlap.", new Section(
            "",
            "",
            new ListOf("Tickers", "The group's members.", Text.Item),
            Weight("Min", "The group's least total.", 0),
            Weight("Max", "The group's greatest total.", 1))),
        Weight("MaxTurnover", "The most one-way turnover in one decision.", null),
        new Number("TradePenaltyBps", "Charges the objective this for each unit of weight that is traded.", 0, 0, 10_000),
        new Number("MaxPositions", "The most assets to hold.", null, 1, ReturnWindow.MaxAssets) { IsWhole = true },
        new Number("RebalanceWeeks", "Decides every so many weeks, and drifts in between.", 1, 1, ReturnWindow.MaxWeeks) { IsWhole = true });

    public static RebalanceOptions Bind(JsonNode section, RebalanceOptions options, PluginSet plugins) => options with
    {
        Strategy = BindStrategy(section).For(PortfolioModels.Find(section.Text("Model")!) ?? plugins.FindModel(section.Text("Model")!)!),
        Window = (int)section.Number("Window")!,
        RebalanceWeeks = (int)section.Number("RebalanceWeeks")!,
        TrendCash = section.Number("TrendCash")!.Value,
    };

    private static StrategyOptions BindStrategy(JsonNode section)
    {
        var bootstrap = section["Bootstrap"]!;
        return new()
        {
            Gamma = section.Number("Gamma")!.Value,
            SkipWeeks = (int)section.Number("SkipWeeks")!,
            Weights = section["Weights"]!.AsObject().ToDictionary(entry => entry.Key, entry => entry.Value!.GetValue<double>()),
            Theta = section.Number("Theta"),
            ReturnFloor = section.Number("ReturnFloor"),
            Bootstrap = new()
            {
                Method = bootstrap.Choice<BootstrapMethod>("Method"),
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

    private static Number Weight(string name, string summary, double? usual) => new(name, summary, usual, 0, 1);
}

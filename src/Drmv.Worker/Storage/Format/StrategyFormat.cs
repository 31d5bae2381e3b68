using System.Text.Json.Nodes;
using Drmv.Strategy;
using static Drmv.Worker.Storage.Format.Stored;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored form of the options that a decision was solved with. Every name here is kept for good.</summary>
internal static class StrategyFormat
{
    private const string MeanMethod = "mean";

    public static JsonObject Write(StrategyOptions strategy)
    {
        var body = WriteOptions(strategy);
        if (strategy.CustomModel is not null)
        {
            // The mark keeps a later built-in model of the same name from being taken for the plug-in's.
            body["plugin"] = true;
        }

        // Terms that release 1.0.0 lacks are written only where they are used.
        if (strategy.SkipWeeks > 0)
        {
            body["skipWeeks"] = strategy.SkipWeeks;
        }

        if (strategy.Bootstrap.Method == BootstrapMethod.Mean)
        {
            body["method"] = MeanMethod;
        }

        if (strategy.Weights.Count > 0)
        {
            body["weights"] = Map(strategy.Weights, weight => Real(weight));
        }

        return body;
    }

    public static StrategyOptions Read(Field body)
    {
        var name = body["model"].Text();
        var model = body.Optional("plugin")?.Flag() == true ? new StoredPluginModel(name) : PortfolioModels.Find(name);
        return ReadOptions(body).For(model ?? throw new StoredFormatException($"\"{name}\" is not a model"));
    }

    private static JsonObject WriteOptions(StrategyOptions strategy) => new()
    {
        ["model"] = strategy.ActiveModel.Name,
        ["gamma"] = Real(strategy.Gamma),
        ["theta"] = Real(strategy.Theta),
        ["resamples"] = strategy.Bootstrap.Resamples,
        ["quantile"] = Real(strategy.Bootstrap.Quantile),
        ["scale"] = Real(strategy.Bootstrap.Scale),
        ["seed"] = strategy.Bootstrap.Seed,
        ["returnFloor"] = Real(strategy.ReturnFloor),
        ["minWeight"] = Real(strategy.Limits.MinWeight),
        ["maxWeight"] = Real(strategy.Limits.MaxWeight),
        ["bounds"] = Map(strategy.Limits.Bounds, bounds => new JsonObject { ["min"] = Real(bounds.Min), ["max"] = Real(bounds.Max) }),
        ["groups"] = Map(
            strategy.Limits.Groups,
            group => new JsonObject { ["tickers"] = List(group.Tickers), ["min"] = Real(group.Min), ["max"] = Real(group.Max) }),
        ["maxTurnover"] = Real(strategy.Limits.MaxTurnover),
        ["tradePenaltyBps"] = Real(strategy.Limits.TradePenaltyBps),
        ["maxPositions"] = strategy.Limits.MaxPositions,
    };

    private static StrategyOptions ReadOptions(Field body) => new()
    {
        Gamma = body["gamma"].Real(),
        Theta = body["theta"].OrNull?.Real(),
        SkipWeeks = body.Optional("skipWeeks")?.Count() ?? 0,
        Weights = body.Optional("weights")?.Map(weight => weight.Real()) ?? [],
        Bootstrap = new()
        {
            Method = body.Optional("method")?.Text() switch
            {
                null => BootstrapMethod.Paper,
                MeanMethod => BootstrapMethod.Mean,
                var unknown => throw new StoredFormatException($"\"{unknown}\" is not a bootstrap method"),
            },
            Resamples = body["resamples"].Count(),
            Quantile = body["quantile"].Real(),
            Scale = body["scale"].Real(),
            Seed = body["seed"].Whole(),
        },
        ReturnFloor = body["returnFloor"].OrNull?.Real(),
        Limits = new()
        {
            MinWeight = body["minWeight"].Real(),
            MaxWeight = body["maxWeight"].Real(),
            Bounds = body["bounds"].Map(bounds => new WeightBounds { Min = bounds["min"].OrNull?.Real(), Max = bounds["max"].OrNull?.Real() }),
            Groups = body["groups"].Map(
                group => new GroupLimit { Tickers = group["tickers"].Texts(), Min = group["min"].Real(), Max = group["max"].Real() }),
            MaxTurnover = body["maxTurnover"].OrNull?.Real(),
            TradePenaltyBps = body["tradePenaltyBps"].Real(),
            MaxPositions = body["maxPositions"].OrNull?.Count(),
        },
    };
}

using System.Buffers.Binary;
using System.Text.Json.Nodes;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using static Drmv.Worker.Storage.Format.Stored;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored form of a decision's inputs. Every name here is kept for good.</summary>
internal static class InputsFormat
{
    public static JsonObject Write(DecisionInputs inputs) => new()
    {
        ["lastWeek"] = Day(inputs.Window.LastWeek),
        ["tickers"] = List(inputs.Window.Tickers),
        ["held"] = inputs.Held is { } held ? List(held, weight => Real(weight)) : null,
        ["strategy"] = WriteStrategy(inputs.Strategy),
    };

    /// <summary>Little-endian doubles: all of the first ticker's returns, oldest first, then the second's.</summary>
    public static byte[] WriteReturns(ReturnWindow window)
    {
        var bytes = new byte[window.Tickers.Count * window.Weeks * sizeof(double)];
        var rest = bytes.AsSpan();
        for (var asset = 0; asset < window.Tickers.Count; asset++)
        {
            foreach (var value in window.ReturnsOf(asset))
            {
                BinaryPrimitives.WriteDoubleLittleEndian(rest, value);
                rest = rest[sizeof(double)..];
            }
        }

        return bytes;
    }

    public static DecisionInputs Read(Field body, byte[] returns)
    {
        var values = new double[returns.Length / sizeof(double)];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = BinaryPrimitives.ReadDoubleLittleEndian(returns.AsSpan(index * sizeof(double)));
        }

        return new(
            new(body["lastWeek"].Day(), body["tickers"].Texts(), values),
            body["held"].OrNull?.List(weight => weight.Real()),
            ReadStrategy(body["strategy"]));
    }

    private static JsonObject WriteStrategy(StrategyOptions strategy) => new()
    {
        ["model"] = StoredNames.NameOf(strategy.Model),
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

    private static StrategyOptions ReadStrategy(Field body) => new()
    {
        Model = StoredNames.ModelOf(body["model"].Text()),
        Gamma = body["gamma"].Real(),
        Theta = body["theta"].OrNull?.Real(),
        Bootstrap = new()
        {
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

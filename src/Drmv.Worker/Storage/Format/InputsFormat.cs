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
        ["strategy"] = StrategyFormat.Write(inputs.Strategy),
        ["trendCash"] = Real(inputs.TrendCash),
        ["meanCashRate"] = Real(inputs.MeanCashRate),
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
            StrategyFormat.Read(body["strategy"]))
        {
            TrendCash = body.Optional("trendCash")?.Real() ?? 0,
            MeanCashRate = body.Optional("meanCashRate")?.Real() ?? 0,
        };
    }
}

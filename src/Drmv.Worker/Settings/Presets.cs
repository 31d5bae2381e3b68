using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>What each <c>Strategy:Preset</c> stands for.</summary>
internal static class Presets
{
    /// <summary>The <c>Strategy</c> keys that a preset sets. Every preset sets the same ones.</summary>
    public static JsonObject KeysOf(string preset) => preset == "steady"
        ? new() { ["Window"] = 52.0, ["Gamma"] = 1.0, ["TradePenaltyBps"] = 10.0 }
        : new() { ["Window"] = 23.0, ["Gamma"] = 0.15, ["TradePenaltyBps"] = 0.0 };
}

using System.Text.Json.Nodes;
using Drmv.Strategy;

namespace Drmv.Worker.Settings;

/// <summary>The settings that stand for others: each <c>Strategy:Preset</c>, and the quantile that goes with a bootstrap method.</summary>
internal static class Presets
{
    public static string[] Names { get; } = ["paper", "steady", "balanced", "guarded"];

    /// <summary>The <c>Strategy</c> keys that a preset sets.</summary>
    public static JsonObject KeysOf(string preset) => preset switch
    {
        "paper" => new() { ["Window"] = 23.0, ["Gamma"] = 0.15, ["TradePenaltyBps"] = 0.0 },
        "steady" => new() { ["Window"] = 52.0, ["Gamma"] = 1.0, ["TradePenaltyBps"] = 10.0 },
        "balanced" => Balanced(trendCash: 0),
        "guarded" => Balanced(trendCash: 0.5),
        _ => throw new ArgumentOutOfRangeException(nameof(preset), preset, null),
    };

    /// <summary>The preset that a tree or a source names, if any.</summary>
    public static string? NamedIn(JsonObject settings) => settings["Strategy"]?.Text("Preset");

    /// <summary>Gives a merged tree the quantile of its bootstrap method, unless it has one.</summary>
    public static void AddMethodQuantile(JsonObject tree)
    {
        if (tree["Strategy"]?["Bootstrap"] is { } bootstrap && MethodQuantile(bootstrap) is { } quantile)
        {
            bootstrap["Quantile"] ??= quantile;
        }
    }

    /// <summary>Files from release 1.0.0 spell out Scale and Quantile, and so undo part of a preset or a method without anyone meaning to.</summary>
    /// <param name="tree">The merged settings.</param>
    /// <param name="isFromFile">Whether the settings file gives the value in force of a key under <c>Strategy:Bootstrap</c>.</param>
    public static IEnumerable<string> Overrides(JsonObject tree, Func<string, bool> isFromFile)
    {
        var bootstrap = tree["Strategy"]!["Bootstrap"]!;
        var preset = NamedIn(tree)!;
        (string Key, double? Implied, string By)[] keys =
        [
            ("Scale", KeysOf(preset)["Bootstrap"]?.Number("Scale"), $"the preset {preset}"),
            ("Quantile", MethodQuantile(bootstrap), $"Strategy:Bootstrap:Method = {bootstrap.Text("Method")}"),
        ];
        return keys.Where(key => key.Implied is not null && key.Implied != bootstrap.Number(key.Key) && isFromFile(key.Key)).Select(key =>
            $"Strategy:Bootstrap:{key.Key} is {bootstrap.Number(key.Key)} in the settings file, which overrides the {key.Implied} of {key.By}. "
            + $"Remove that key to get {key.Implied}.");
    }

    private static double? MethodQuantile(JsonNode bootstrap) =>
        bootstrap.Text("Method") == BootstrapMethod.Mean.Name() ? new BootstrapOptions { Method = BootstrapMethod.Mean }.Quantile : null;

    private static JsonObject Balanced(double trendCash) => new()
    {
        ["Window"] = 52.0,
        ["Gamma"] = 0.5,
        ["TradePenaltyBps"] = 20.0,
        ["Bootstrap"] = new JsonObject { ["Scale"] = 0.25 },
        ["SkipWeeks"] = 4.0,
        ["TrendCash"] = trendCash,
    };
}

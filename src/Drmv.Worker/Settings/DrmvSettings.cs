using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Worker.Plugins;

namespace Drmv.Worker.Settings;

/// <summary>Checked settings, with every source merged and every path absolute.</summary>
/// <param name="Store">A SQLite path, or a postgresql:// URL, which may hold a password.</param>
/// <param name="Logging">The standard .NET <c>Logging</c> section, from the file and the environment, for the daemon's host.</param>
/// <param name="Portfolios">At least one: those that this run is about.</param>
internal sealed record DrmvSettings(string Store, WebSettings Web, LogFormat LogFormat, JsonNode? Logging, IReadOnlyList<PortfolioSettings> Portfolios)
{
    public PluginSet Plugins { get; init; } = PluginSet.None;

    /// <inheritdoc cref="StoreLocation.Displaced"/>
    public string? DisplacedStore { get; init; }

    /// <summary>The settings file, if one gave any settings.</summary>
    public string? File { get; init; }

    /// <summary>The keys, tokens, URLs and passwords, for <see cref="Worker.Secrets.Redact"/>.</summary>
    public IReadOnlyList<string> Secrets { get; init; } = [];

    /// <summary>What is valid but probably not meant, in the file and in each portfolio.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For commands that work on one portfolio.</summary>
    public PortfolioSettings OnePortfolio() => Portfolios is [var only] ? only : throw new DrmvException(
        ExitCode.BadUsage,
        $"There are {Portfolios.Count} portfolios ({ListText.Of(Portfolios.Select(portfolio => portfolio.Name))}). Pick one with --portfolio NAME.");
}

/// <param name="Effective">Every setting in force, as it would stand under <c>Drmv</c> in a file, without secrets.</param>
internal sealed record PortfolioSettings(
    string Name,
    RebalanceOptions Rules,
    FeedSettings Feed,
    ScheduleSettings Schedule,
    IReadOnlyList<NotifyTarget> Notify,
    JsonObject Effective)
{
    /// <summary>Null where the account is simulated.</summary>
    public BrokerSettings? Broker { get; init; }

    /// <summary>Whether any source names a preset, be it the default one.</summary>
    public bool PresetWasChosen { get; init; }

    /// <summary>Settings that are valid, but probably not what was meant.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal enum LogFormat
{
    Text,
    Json,
}

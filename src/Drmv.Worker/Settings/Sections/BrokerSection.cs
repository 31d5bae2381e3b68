using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Broker</c> settings.</summary>
internal static class BrokerSection
{
    private const string PaperHost = "paper-api.alpaca.markets";

    public static Section Keys { get; } = new(
        "Broker",
        "A broker's paper account, in place of the simulated one.",
        new Choice("Kind", "The broker.", "none", "none", "alpaca"),
        new Text("BaseUrl", "Replaces the broker's scheme, host and port.", null, TextFormat.HttpUrl) { IsSecret = true },
        new Text("ApiKey", "The paper account's key id.", null, TextFormat.Plain) { IsSecret = true },
        new Text("ApiSecret", "Its secret key.", null, TextFormat.Plain) { IsSecret = true },
        new Choice("Approval", "Whether every decision waits for `drmv approve`.", "auto", "auto", "manual"),
        new Number("MaxOrder", "A larger order, as a share of equity, needs approval.", 1, 0, 1),
        new Number("MaxTurnover", "More sales in one week, as a share of equity, need approval.", 0.5, 0, 1),
        new Number("MaxDrawdown", "Pauses after this fall from the peak.", null, 0, 1) { ExcludesMin = true },
        new Number("FillWaitSeconds", "How long one pass waits for its orders to fill. A later pass books the rest.", 30, 0, 3600));

    /// <summary>Null where the account is simulated. Missing keys are no problem here, since most commands never reach the broker.</summary>
    public static BrokerSettings? Bind(JsonNode section, Action<string> report)
    {
        if (section.Text("Kind") == "none")
        {
            return null;
        }

        var url = new Uri(section.Text("BaseUrl") ?? $"https://{PaperHost}");
        var host = url.IdnHost.TrimEnd('.').ToLowerInvariant();
        if (host != PaperHost && $".{host}".EndsWith(".alpaca.markets", StringComparison.Ordinal))
        {
            report(
                $"Broker:BaseUrl names {host}, and drmv trades only paper accounts, at {PaperHost}, never live ones. Remove Broker:BaseUrl. "
                + "For real money, `drmv allocate --holdings FILE` gives orders that you place yourself.");
        }
        else if (host == PaperHost && url.Scheme != Uri.UriSchemeHttps)
        {
            report("Broker:BaseUrl would send your keys unencrypted. Start it with https://, or remove it.");
        }

        return new(new(url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped)), section.Text("ApiKey"), section.Text("ApiSecret"))
        {
            IsManual = section.Text("Approval") == "manual",
            MaxOrder = section.Number("MaxOrder")!.Value,
            MaxTurnover = section.Number("MaxTurnover")!.Value,
            MaxDrawdown = section.Number("MaxDrawdown"),
            FillWait = TimeSpan.FromSeconds(section.Number("FillWaitSeconds")!.Value),
        };
    }
}

/// <param name="Origin">The scheme, host and port alone: the rest of a URL may hold a password.</param>
internal sealed record BrokerSettings(Uri Origin, string? ApiKey, string? ApiSecret)
{
    public required bool IsManual { get; init; }

    public required double MaxOrder { get; init; }

    public required double MaxTurnover { get; init; }

    public required double? MaxDrawdown { get; init; }

    public required TimeSpan FillWait { get; init; }

    /// <summary>Leaves out the keys.</summary>
    public override string ToString() => Origin.Authority;
}

using System.Net;
using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Web</c> settings.</summary>
internal static class WebSection
{
    public static Section Keys { get; } = new(
        "Web",
        "The daemon's page, health check and metrics.",
        new Text("Url", "The address to listen on. Empty means no page.", "http://127.0.0.1:5080", TextFormat.ListenUrl),
        new Text("Token", "A secret that requests must present.", null, TextFormat.Plain) { IsSecret = true },
        new Switch("AllowAnonymous", "Lets the page listen beyond loopback with no token."),
        new ListOf("AllowedHosts", "More host names that requests may be addressed to.", Text.Item));

    public static WebSettings Bind(JsonNode section, List<string> problems)
    {
        var url = section.Text("Url") is { Length: > 0 } address ? new Uri(address) : null;
        var web = new WebSettings(url, section.Text("Token"), section["AllowAnonymous"]!.GetValue<bool>(), section.Texts("AllowedHosts"));
        if (url is { IsLoopback: false } && !IPAddress.TryParse(url.Host, out _))
        {
            problems.Add($"Web:Url names the host {url.Host}. Give an IP address to listen on, and list host names in Web:AllowedHosts.");
        }
        else if (web is { Url.IsLoopback: false, Token: null, AllowAnonymous: false })
        {
            problems.Add("Web:Url listens beyond loopback, where others could read the account. Set Web:Token, or set Web:AllowAnonymous to true.");
        }

        return web;
    }
}

/// <param name="Url">Null for no page.</param>
internal sealed record WebSettings(Uri? Url, string? Token, bool AllowAnonymous, IReadOnlyList<string> AllowedHosts);

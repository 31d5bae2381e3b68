using System.Text.Json.Nodes;
using Drmv.MarketData;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Holdings</c> settings.</summary>
internal static class HoldingsSection
{
    private static readonly TextFormat CurrencyCode = new(
        "a currency's code of three letters, such as USD, or GBp for pence",
        (text, _) => text.Length == 3 && text.All(char.IsAsciiLetter) ? (text is "GBp" or "ZAc" ? text : text.ToUpperInvariant()) : null);

    public static Section Keys { get; } = new(
        "Holdings",
        "How allocate reads a holdings file.",
        new Map(
            "Symbols",
            $"Maps a symbol, an ISIN or a name in the file to a ticker, to {HoldingsOptions.Outside}, or to {HoldingsOptions.Cash}.",
            new Text("", "", HoldingsOptions.Outside, TextFormat.Plain)),
        new Text("Currency", "The currency of the prices, in place of what their source says. GBp is pence.", null, CurrencyCode));

    public static HoldingsOptions Bind(JsonNode section) => new()
    {
        Symbols = section["Symbols"]!.AsObject().ToDictionary(entry => entry.Key, entry => entry.Value!.GetValue<string>()),
        Currency = section.Text("Currency"),
    };
}

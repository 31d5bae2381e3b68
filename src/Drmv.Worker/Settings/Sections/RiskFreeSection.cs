using System.Text.Json.Nodes;
using Drmv.Engine;

namespace Drmv.Worker.Settings;

/// <summary>The <c>RiskFree</c> settings.</summary>
internal static class RiskFreeSection
{
    public static Section Keys { get; } = new(
        "RiskFree",
        "The cash rate through time, in place of RiskFreeRate.",
        new Text("Path", "A file of dates and yearly cash rates in percent, as FRED gives them.", null, TextFormat.Path),
        new Text("Ticker", "A Treasury bill fund among the prices, whose return is the cash rate. It is never an asset.", null, TextFormat.Plain));

    public static RebalanceOptions Bind(JsonNode section, RebalanceOptions options, Action<string> report)
    {
        var (path, fund) = (section.Text("Path"), section.Text("Ticker"));
        if (path is not null && fund is not null)
        {
            report("RiskFree:Path (--risk-free) and RiskFree:Ticker are both set. Keep one source of the cash rate.");
            return options;
        }

        if (!File.Exists(path) && double.TryParse(Path.GetFileName(path)?.TrimEnd('%'), provider: null, out _))
        {
            report("RiskFree:Path (--risk-free) takes a file of rates. For a constant 4% a year, use --set RiskFreeRate=0.04.");
            return options;
        }

        return options with { CashRates = path is null ? null : ReferenceFiles.Rates(path), CashFund = fund };
    }
}

using Drmv.Strategy;

namespace Drmv.Engine.Sizing;

/// <summary>The most that the assets which share this object may weigh together, as a share of the money that is invested.</summary>
internal sealed class WeightCap(double max)
{
    public double Max => max;

    /// <summary>Each ticker's caps under these limits.</summary>
    public static WeightCap[][] Of(IEnumerable<string> tickers, Limits limits)
    {
        var bounds = limits.Bounds.ToLookup(bound => bound.Key, bound => bound.Value.Max, StringComparer.OrdinalIgnoreCase);
        var groups = limits.Groups.Values
            .Select(group => (group.Tickers, Cap: new WeightCap(group.Max)))
            .SelectMany(group => group.Tickers, (group, ticker) => (Ticker: ticker, group.Cap))
            .ToLookup(member => member.Ticker, member => member.Cap, StringComparer.OrdinalIgnoreCase);

        WeightCap[] CapsOf(string ticker) =>
            [.. groups[ticker].Distinct().Append(new(bounds[ticker].FirstOrDefault() ?? limits.MaxWeight)).Where(cap => cap.Max < 1)];

        return [.. tickers.Select(CapsOf)];
    }
}

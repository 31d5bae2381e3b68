namespace Drmv.MarketData;

/// <summary>What a holdings file is read against.</summary>
public sealed record HoldingsOptions
{
    /// <summary>The portfolio's tickers, which set the spelling of symbols and are never taken for cash or totals.</summary>
    public IReadOnlyList<string> Tickers { get; init; } = [];
}

using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData;

/// <summary>Compares tickers that vendors and brokers spell in different ways.</summary>
public static class TickerSymbol
{
    /// <summary>The one spelling that BRK.B, BRK-B, brk/b and Stooq's BRK-B.US share.</summary>
    public static string Key(string ticker)
    {
        ArgumentNullException.ThrowIfNull(ticker);
        var key = CellText.TickerKey(ticker);
        return key.EndsWith("-US", StringComparison.Ordinal) ? key[..^3] : key;
    }
}

namespace Drmv.MarketData;

/// <summary>All the lots of one asset. It has a quantity, a value or both, which are negative for a short position.</summary>
public sealed class Holding
{
    internal Holding(string symbol, decimal? quantity, decimal? value) => (Symbol, Quantity, Value) = (symbol, quantity, value);

    /// <summary>The portfolio's spelling where it is one of the tickers, and otherwise the file's.</summary>
    public string Symbol { get; }

    /// <summary>The number of shares.</summary>
    public decimal? Quantity { get; }

    /// <summary>The market value when the file was made.</summary>
    public decimal? Value { get; }
}

namespace Drmv.MarketData;

/// <summary>All the lots of one asset. It has a quantity, a value or both, which are negative for a short position.</summary>
public sealed class Holding
{
    internal Holding(string symbol, decimal? quantity, decimal? value) => (Symbol, Quantity, Value) = (symbol, quantity, value);

    /// <summary>The ticker where it is in the portfolio, and otherwise the file's symbol.</summary>
    public string Symbol { get; }

    /// <summary>Whether it is one of the tickers.</summary>
    public bool IsInPortfolio { get; internal init; }

    /// <summary>The number of shares.</summary>
    public decimal? Quantity { get; }

    /// <summary>The market value when the file was made. In the portfolio, it is in the unit of the closes if it is in their currency.</summary>
    public decimal? Value { get; }

    /// <summary>The currency of <see cref="Value"/>, where it is known.</summary>
    public string? Currency { get; internal init; }

    /// <summary>The number of rows that were added up.</summary>
    public int Lots { get; internal init; } = 1;
}

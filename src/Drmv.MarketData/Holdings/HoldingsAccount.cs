namespace Drmv.MarketData;

/// <summary>One account of a holdings file.</summary>
public sealed class HoldingsAccount
{
    internal HoldingsAccount(string name, decimal cash, IReadOnlyList<Holding> positions, IReadOnlyList<string> warnings) =>
        (Name, Cash, Positions, Warnings) = (name, cash, positions, warnings);

    /// <summary>Its number and name, or nothing where the file gives neither.</summary>
    public string Name { get; }

    /// <summary>The currency of the closes and of <see cref="Cash"/>, where anything names it.</summary>
    public string? Currency { get; internal init; }

    /// <summary>Cash and money-market funds in the unit of the closes. Negative where the account has borrowed.</summary>
    public decimal Cash { get; }

    /// <summary>Cash in other currencies, which cannot be spent at these closes.</summary>
    public IReadOnlyList<CurrencyAmount> OtherCash { get; internal init; } = [];

    /// <summary>Everything else, inside the portfolio or not, in the file's order.</summary>
    public IReadOnlyList<Holding> Positions { get; }

    /// <summary>What the file's values and cash add up to, by currency. Empty where a position has no value.</summary>
    public IReadOnlyList<CurrencyAmount> Totals { get; internal init; } = [];

    /// <summary>The total that the file itself gives, which may leave out the cash.</summary>
    public CurrencyAmount? StatedTotal { get; internal init; }

    /// <summary>What a person should know about how the account was read.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

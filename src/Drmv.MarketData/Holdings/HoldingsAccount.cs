namespace Drmv.MarketData;

/// <summary>One account of a holdings file.</summary>
public sealed class HoldingsAccount
{
    internal HoldingsAccount(string name, decimal cash, IReadOnlyList<Holding> positions, IReadOnlyList<string> warnings) =>
        (Name, Cash, Positions, Warnings) = (name, cash, positions, warnings);

    /// <summary>Its number and name, or nothing where the file gives neither.</summary>
    public string Name { get; }

    /// <summary>Cash and money-market funds. Negative where the account has borrowed.</summary>
    public decimal Cash { get; }

    /// <summary>Everything else, inside the portfolio or not, in the file's order.</summary>
    public IReadOnlyList<Holding> Positions { get; }

    /// <summary>What a person should know about how the account was read.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

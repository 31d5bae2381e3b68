namespace Drmv.Worker.Holdings;

/// <summary>One account of a holdings file.</summary>
/// <param name="Name">What the user picks it by: its number and name, or nothing where the file gives neither.</param>
/// <param name="Cash">Cash and money-market funds. Negative where the account has borrowed.</param>
/// <param name="Positions">Everything else, inside the portfolio or not, in the file's order.</param>
/// <param name="Warnings">What a person should know about how the account was read.</param>
internal sealed record HoldingsAccount(string Name, decimal Cash, IReadOnlyList<Holding> Positions, IReadOnlyList<string> Warnings);

/// <summary>All the lots of one asset. It has a quantity, a value or both, which are negative for a short position.</summary>
/// <param name="Symbol">The portfolio's spelling where it is one of the tickers, and otherwise the file's.</param>
/// <param name="Quantity">The number of shares.</param>
/// <param name="Value">The market value when the file was made.</param>
internal sealed record Holding(string Symbol, decimal? Quantity, decimal? Value);

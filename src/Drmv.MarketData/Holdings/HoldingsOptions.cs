namespace Drmv.MarketData;

/// <summary>What a holdings file is read against.</summary>
public sealed record HoldingsOptions
{
    /// <summary>In <see cref="Symbols"/>, marks a holding as none of the tickers.</summary>
    public const string Outside = "outside";

    /// <summary>In <see cref="Symbols"/>, marks a holding as cash.</summary>
    public const string Cash = "$CASH";

    /// <summary>The portfolio's tickers, which set the spelling of symbols and are never taken for cash or totals.</summary>
    public IReadOnlyList<string> Tickers { get; init; } = [];

    /// <summary>The latest close of each ticker. The file's own prices are held against them, to tell companies and units apart.</summary>
    public IReadOnlyDictionary<string, decimal> Closes { get; init; } = new Dictionary<string, decimal>();

    /// <summary>The currency of the closes, with GBp for pence. Where it is null, the file's positions show it.</summary>
    public string? Currency { get; init; }

    /// <summary>Maps a symbol, an ISIN or a name in the file to a ticker, to <see cref="Outside"/> or to <see cref="Cash"/>.</summary>
    public IReadOnlyDictionary<string, string> Symbols { get; init; } = new Dictionary<string, string>();
}

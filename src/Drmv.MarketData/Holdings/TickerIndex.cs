namespace Drmv.MarketData.Holdings;

/// <summary>Looks up the portfolio's tickers, their closes, and the symbols that the user has mapped.</summary>
internal sealed class TickerIndex(HoldingsOptions options)
{
    private readonly ILookup<string, string> byKey = options.Tickers.ToLookup(TickerSymbol.Key);
    private readonly ILookup<string, string> byRoot = options.Tickers.ToLookup(ticker => Listing.Of(ticker).Root);
    private readonly ILookup<string, string> byStem = options.Tickers.ToLookup(ticker => Listing.Of(ticker).Symbol.Split('-')[0]);
    private readonly ILookup<string, string> mapped = options.Symbols.ToLookup(entry => TickerSymbol.Key(SettingKey(entry.Key)), entry => entry.Value);

    public IReadOnlyList<string> All => options.Tickers;

    /// <summary>The currency of the closes, where it is known.</summary>
    public string? Currency { get; } = options.Currency is { } named ? CurrencyUnits.Named(named) ?? named : null;

    /// <summary>A symbol as the key of a setting, in which a colon would start a section.</summary>
    public static string SettingKey(string symbol) => symbol.Trim('*').Replace(':', '-');

    /// <summary>The ticker that differs from the symbol at most in case and punctuation.</summary>
    public string? Exact(string symbol)
    {
        var matches = byKey[TickerSymbol.Key(symbol.Trim('*'))];
        return matches.FirstOrDefault(ticker => ticker.Equals(symbol, StringComparison.OrdinalIgnoreCase)) ?? matches.FirstOrDefault();
    }

    /// <summary>The tickers that differ from the symbol at most in the spelling of a share class, or in the exchange.</summary>
    public IEnumerable<string> Similar(string symbol) => symbol.Length == 0 ? [] : byRoot[Listing.Of(symbol).Root];

    /// <summary>The tickers that are one part of the symbol: another class of share, or the same with a prefix or suffix that is not known.</summary>
    public IEnumerable<string> Related(string symbol) =>
        Listing.Of(symbol).Symbol.Split('-', '@', '=').Where((part, place) => place == 0 || part.Length > 1).SelectMany(part => byStem[part]);

    public bool MayBeTicker(string symbol) => Exact(symbol) is not null || Similar(symbol).Any();

    /// <summary>What the user maps the first of these names to.</summary>
    public string? Mapping(params string[] names) =>
        mapped.Count == 0 ? null : names.SelectMany(name => mapped[TickerSymbol.Key(SettingKey(name))]).FirstOrDefault();

    public decimal? CloseOf(string ticker) => options.Closes.TryGetValue(ticker, out var close) && close > 0 ? close : null;
}

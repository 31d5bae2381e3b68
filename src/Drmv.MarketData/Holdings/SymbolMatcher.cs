using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Finds the ticker of each of an account's lots. A share that may or may not be a ticker stops the reading.</summary>
internal sealed class SymbolMatcher(List<Lot> lots, TickerIndex tickers, List<string> warnings)
{
    private readonly ILookup<string, Lot> bySymbol = lots.Where(lot => lot.Contract is null).ToLookup(lot => TickerSymbol.Key(lot.Row.Symbol));

    /// <summary>How the file writes its shares: one symbol for each exchange that it names, parted by whether a ticker resembles it.</summary>
    private readonly List<(string Symbol, Exchange? Exchange)> styles =
    [
        .. lots.Where(lot => lot.Contract is null && !IsIdentifier(lot.Row.Symbol) && lot.Row.Symbol.Length > 0)
            .Select(lot => (lot.Row.Symbol, Listing.Of(lot.Row.Symbol).Exchange))
            .DistinctBy(style => (style.Exchange, tickers.Exact(style.Symbol) is null, tickers.MayBeTicker(style.Symbol))),
    ];

    public List<Lot> MatchAll()
    {
        var matched = lots.ConvertAll(Match);
        var respelled = matched.Where(lot => lot.Ticker is not null && Mapping(lot) is null && !lot.Ticker.Equals(lot.Name.Trim('*'), StringComparison.OrdinalIgnoreCase));
        if (respelled.Select(lot => $"{lot.Name} is taken as {lot.Ticker}").Distinct().ToList() is [_, ..] matches)
        {
            warnings.Add($"{string.Join(", ", matches)}. If that is wrong, say what is right in HoldingsOptions.Symbols.");
        }

        CheckUncomparable(matched);
        WarnOfRelated(matched);
        return matched;
    }

    /// <summary>Whether text is an ISIN or a name, which cannot be held against a ticker.</summary>
    private static bool IsIdentifier(string text) =>
        Listing.IsIsin(text) || (text.Contains(' ') && Listing.Of(text) is { Exchange: null, Symbol: var symbol } && symbol.Split('-') is not [_, { Length: <= 2 }]);

    private static string Advice(Lot lot, string ticker) =>
        $"Set HoldingsOptions.Symbols[{TickerIndex.SettingKey(lot.Name)}] to {ticker} if it is that, or to {HoldingsOptions.Outside} if it is not.";

    private string? Mapping(Lot lot) => tickers.Mapping(lot.Row.Isin, lot.Name, lot.Row.Description);

    private Lot Match(Lot lot)
    {
        if (lot.Contract is not null)
        {
            return lot;
        }

        var ticker = Mapping(lot) is { } mapping ? Mapped(lot, mapping) : tickers.Exact(lot.Row.Isin) ?? Find(lot);
        return ticker is null ? lot : SetApart(lot, ticker) is { } kind ? lot with { Contract = kind } : lot with { Ticker = ticker };
    }

    private string? Mapped(Lot lot, string mapping) =>
        mapping.Equals(HoldingsOptions.Outside, StringComparison.OrdinalIgnoreCase) ? null
        : tickers.Exact(mapping) ?? throw FileErrors.Of(
            $"{lot.Row.Place}: HoldingsOptions.Symbols maps {lot.Name} to {mapping}, which is not one of the tickers ({MessageText.Names(tickers.All)}). "
            + $"Correct it, or write {HoldingsOptions.Outside}.");

    private string? Find(Lot lot)
    {
        var symbol = lot.Row.Symbol;
        var exchange = Listing.Of(symbol).Exchange ?? Exchange.Named(lot.Row[lot.Row.Header.Exchange]);
        var similar = tickers.Similar(symbol).ToList();
        var onItsExchange = similar.FindAll(ticker => exchange is not null && Listing.Of(ticker).Exchange == exchange);
        if (tickers.Exact(symbol) is { } exact && (onItsExchange.Count == 0 || onItsExchange.Contains(exact)))
        {
            return Confirm(lot, exact);
        }

        similar = onItsExchange.Count > 0 ? onItsExchange : similar;
        var fitting = similar.FindAll(ticker => Obstacle(lot, exchange, ticker) is null);
        if (fitting is [_] || similar.Count == 0 || (lot.Quantity ?? lot.Value) == 0 || (fitting.Count == 0 && IsHinted(lot)))
        {
            return fitting is [var only] ? only : null;
        }

        throw FileErrors.Of(fitting.Count > 1
            ? $"{lot.Row.Place}: {symbol} could be {string.Join(" or ", fitting)}. {Advice(lot, "one of them")}"
            : $"{lot.Row.Place}: {symbol} may be the ticker {similar[0]}, but {Obstacle(lot, exchange, similar[0])}. {Advice(lot, similar[0])}");
    }

    /// <summary>A bare symbol in another currency may be another company: T is AT&amp;T in New York and Telus in Toronto.</summary>
    private string? Confirm(Lot lot, string ticker)
    {
        var isForeign = CurrencyUnits.Differ(lot.Currency, tickers.Currency);
        var namesakes = bySymbol[TickerSymbol.Key(lot.Row.Symbol)];
        if (isForeign && namesakes.Any(other => other.Currency is not null && !CurrencyUnits.Differ(other.Currency, tickers.Currency)))
        {
            warnings.Add($"{lot.Row.Place}: this {lot.Name} is priced in {lot.Currency}, so it is not taken as the ticker {ticker}.");
            return null;
        }

        return !isForeign || Listing.Of(ticker).Exchange is not null || Listing.IsIsin(ticker) || (lot.Quantity ?? lot.Value) == 0
            ? ticker
            : throw FileErrors.Of($"{lot.Row.Place}: {lot.Name} is priced in {lot.Currency} and the ticker {ticker} in {tickers.Currency}, so they may be "
                + $"different companies. {Advice(lot, ticker)} If the prices are in {lot.Currency}, set HoldingsOptions.Currency.");
    }

    /// <summary>Why a lot cannot be taken as a ticker that resembles it, or null where it can.</summary>
    private string? Obstacle(Lot lot, Exchange? exchange, string ticker)
    {
        var listed = Listing.Of(ticker).Exchange;
        var isSameExchange = exchange == listed || (listed is null && exchange!.IsAmerican) || (exchange is null && listed!.IsAmerican);
        var ours = tickers.Currency ?? listed?.CertainCurrency;
        var theirs = CurrencyUnits.Clearest(lot.Currency, isSameExchange ? null : lot.ValueCurrency, exchange?.CertainCurrency);
        if (CurrencyUnits.Differ(theirs, ours))
        {
            return $"it is in {theirs} and the ticker in {ours}";
        }

        var fits = lot.Fits(tickers.CloseOf(ticker), CurrencyUnits.QuotedMinor(ours ?? theirs ?? (listed ?? exchange)?.Currency) is not null);
        if (fits == false)
        {
            return FormattableString.Invariant($"its price is over 25% from the close of {tickers.CloseOf(ticker):0.####}");
        }

        if (isSameExchange)
        {
            return null;
        }

        if (exchange is not null && listed is not null && exchange.Currency != listed.Currency)
        {
            return "they are on exchanges in different countries";
        }

        // A file that tells exchanges apart means what it writes. One that marks every ticker alike only spells them otherwise.
        var written = Listing.Of(lot.Row.Symbol).Exchange;
        var (unlike, _) = styles.Find(style => style.Exchange is null
            ? written is not null && fits is null
            : style.Exchange != written || tickers.Exact(style.Symbol) is not null || !tickers.MayBeTicker(style.Symbol));
        return unlike is null ? null : $"the file tells exchanges apart, as with {unlike}";
    }

    private static bool IsHinted(Lot lot) =>
        lot.Row.Titles.Contract is not null || lot.Row.Header.Clues.OptionHintColumn(lot.Row.Cells) >= 0 || ContractText.IsBond(lot.Row.AssetClass);

    /// <summary>What a lot is in place of the ticker, where its row hints at an option or a bond and its price or its neighbours agree.</summary>
    private string? SetApart(Lot lot, string ticker)
    {
        if (!IsHinted(lot))
        {
            return null;
        }

        var column = lot.Row.Header.Clues.OptionHintColumn(lot.Row.Cells);
        var kind = column >= 0 ? "option" : lot.Row.Titles.Contract ?? lot.Row.AssetClass;
        var fits = lot.Fits(tickers.CloseOf(ticker), CurrencyUnits.QuotedMinor(lot.Currency ?? tickers.Currency ?? Listing.Of(ticker).Currency) is not null);
        var isTitled = fits is null && lot.Row.Titles.Contract is not null && Mapping(lot) is null;
        if (fits == false || isTitled || bySymbol[TickerSymbol.Key(lot.Row.Symbol)].Any(other => !IsHinted(other)))
        {
            return kind;
        }

        return fits == true || column < 0 || Mapping(lot) is not null
            ? null
            : throw FileErrors.Of($"{lot.Row.PlaceOf(column)}: {FileErrors.Quote(lot.Row[column])} may mark an option, and nothing else shows whether "
                + $"this is the share {ticker}. {Advice(lot, ticker)}");
    }

    /// <summary>Such a symbol is most often another class of share, which must not stop a run.</summary>
    private void WarnOfRelated(List<Lot> matched)
    {
        var held = matched.Select(lot => lot.Ticker).ToHashSet();
        foreach (var lot in matched.Where(lot => lot is { Ticker: null, Contract: null } && Mapping(lot) is null && !IsIdentifier(lot.Row.Symbol) && !IsHinted(lot)))
        {
            if (tickers.Related(lot.Row.Symbol).FirstOrDefault(ticker => !held.Contains(ticker)) is { } ticker && (lot.Quantity ?? lot.Value) != 0)
            {
                warnings.Add($"{lot.Name} is left outside, although it resembles the ticker {ticker}. {Advice(lot, ticker)}");
            }
        }
    }

    /// <summary>What is held under an ISIN or a name would be bought again under its ticker.</summary>
    private void CheckUncomparable(List<Lot> matched)
    {
        var shares = matched.FindAll(lot => lot.Contract is null && (lot.Quantity ?? lot.Value) != 0);
        var unmatched = shares.FindAll(lot => lot.Ticker is null && Mapping(lot) is null);
        warnings.AddRange(unmatched.Where(lot => lot.Row.Symbol.Length == 0)
            .Select(lot => $"{lot.Row.Place}: {FileErrors.Quote(lot.Name)} has no symbol, so it is not matched to any ticker."));

        var hasIsinTickers = tickers.All.Count > 0 && tickers.All.All(Listing.IsIsin);
        var unknown = unmatched.FindAll(lot => hasIsinTickers
            ? !Listing.IsIsin(lot.Row.Symbol) && !Listing.IsIsin(lot.Row.Isin)
            : IsIdentifier(lot.Row.Symbol) || (lot.Row.Header.Symbol < 0 && lot.Row.Symbol.Length > 0 && !CellText.LooksLikeTicker(lot.Row.Symbol)));
        if (unknown.Count == 0)
        {
            return;
        }

        var problem = $"{unknown[0].Row.Place}: {MessageText.Names(unknown.Select(lot => FileErrors.Quote(lot.Name)).Distinct())} cannot be compared with "
            + $"tickers such as {(tickers.All is [var first, ..] ? first : "AAPL")}, so what is held could be bought again. "
            + $"Set HoldingsOptions.Symbols[{TickerIndex.SettingKey(unknown[0].Name)}] to its ticker or to {HoldingsOptions.Outside}, and likewise any others.";
        var isFileOfSuch = !shares.Exists(lot => Mapping(lot) is null && !unknown.Contains(lot) && lot.Row.Symbol.Length > 0);
        warnings.Add(isFileOfSuch && tickers.All.Count > 0 ? throw FileErrors.Of(problem) : problem);
    }
}

using Drmv.MarketData.Files;

namespace Drmv.MarketData.Holdings;

/// <summary>Works out which currency the closes are in, and which one an account's unlabelled amounts are in.</summary>
internal sealed class MoneyUnits
{
    private const string Fix = "Set HoldingsOptions.Currency to the currency of the prices";

    private readonly string path;
    private readonly List<Lot> held;
    private readonly TickerIndex tickers;
    private readonly string? ofUnlabelled;

    public MoneyUnits(string path, List<Lot> lots, List<CurrencyAmount> cash, TickerIndex tickers, List<string> warnings)
    {
        (this.path, this.tickers, held) = (path, tickers, lots.FindAll(lot => lot.Ticker is not null));
        cash = cash.FindAll(balance => balance.Amount != 0);
        var areClosesInHundredths = AreClosesInHundredths();
        OfPrices = tickers.Currency ?? Infer(cash, areClosesInHundredths, warnings);

        var ofValues = lots.Select(lot => lot.ValueCurrency).OfType<string>().Distinct().ToList();
        var ofFile = ofValues is [var only] && !CurrencyUnits.IsMinor(only) && CurrencyUnits.Differ(only, OfPrices) == held.Exists(IsValuedAbroad) ? only : null;
        ofUnlabelled = ofFile ?? (areClosesInHundredths == true ? CurrencyUnits.Major(OfPrices) : OfPrices);
        if (CurrencyUnits.IsMinor(OfPrices) && cash.Count > 0)
        {
            var major = CurrencyUnits.Major(OfPrices);
            warnings.Add(cash.Exists(balance => balance.Currency is null) && ofUnlabelled == OfPrices && areClosesInHundredths is null
                ? $"The cash has no currency, so it is taken to be in {OfPrices} like the prices, at 100 to one {major}. If it is in {major}, write {major} as its symbol."
                : $"The prices are in {OfPrices}, at 100 to one {major}. The cash is converted, and the orders, costs and reserve are all in {OfPrices}.");
        }
    }

    /// <summary>Null where nothing names it.</summary>
    public string? OfPrices { get; }

    /// <summary>The amount with the currency that it has, or is taken to have.</summary>
    public CurrencyAmount Label(CurrencyAmount amount)
    {
        var currency = amount.Currency ?? ofUnlabelled;
        return amount with { Currency = CurrencyUnits.IsSharedSign(currency) && OfPrices is not null && !CurrencyUnits.Differ(currency, OfPrices) ? CurrencyUnits.Major(OfPrices) : currency };
    }

    private bool IsValuedAbroad(Lot lot) => CurrencyUnits.Differ(lot.ValueCurrency, OfPrices);

    /// <summary>Whether the closes are a hundred times the file's own values for a share. Null where those do not show it.</summary>
    private bool? AreClosesInHundredths()
    {
        bool? Vote(Lot lot)
        {
            var (unit, currency) = lot.UnitValue is { } value && !CurrencyUnits.Differ(lot.ValueCurrency, lot.Currency)
                ? (value, lot.ValueCurrency)
                : (lot.Currency is null ? null : (double?)lot.Price, lot.Currency);
            var hasHundredths = CurrencyUnits.QuotedMinor(currency ?? tickers.Currency ?? Listing.Of(lot.Ticker!).Currency) is not null;
            return unit / (CurrencyUnits.IsMinor(currency) ? 100 : 1) is not { } price || (double?)tickers.CloseOf(lot.Ticker!) is not { } close ? null
                : hasHundredths && Lot.IsNear(price * 100, close) ? true
                : Lot.IsNear(price, close) ? false
                : null;
        }

        var votes = held.ToLookup(Vote, lot => lot.Ticker);
        return votes.Contains(true) && votes.Contains(false) && tickers.Currency is null
            ? throw FileErrors.Of($"By the values in {path}, the close of {votes[true].First()} is in hundredths, such as pence, and that of "
                + $"{votes[false].First()} is not. Give all the prices in one unit.")
            : votes.Contains(true) ? true : votes.Contains(false) ? false : null;
    }

    private string? Infer(List<CurrencyAmount> cash, bool? areClosesInHundredths, List<string> warnings)
    {
        var traded = CurrencyUnits.Distinct(held.Select(lot => lot.Currency));
        if (traded.Count > 1)
        {
            var examples = traded.Select(currency => $"{held.Find(lot => CurrencyUnits.Major(lot.Currency) == currency)!.Name} in {currency}");
            throw FileErrors.Of($"{path} prices the portfolio's tickers in several currencies ({string.Join(", ", examples)}), and one cannot pay for "
                + $"another. Keep the tickers to one currency. If a symbol is another company than its ticker, set it to {HoldingsOptions.Outside} in "
                + $"HoldingsOptions.Symbols. If the prices were converted: {Fix}.");
        }

        var listings = tickers.All.Select(ticker => Listing.Of(ticker).Exchange).Distinct().ToList();
        var ofExchange = listings.Select(exchange => exchange?.CertainCurrency).Distinct().ToList() is [{ } certain] ? certain : null;
        if (CurrencyUnits.Distinct(listings.Select(exchange => exchange?.Currency)) is [_, _, ..] several)
        {
            warnings.Add($"The tickers are on exchanges that trade in {string.Join(" and ", several)}, and their prices are taken to be in one currency. "
                + $"If they are not, the orders are wrong. If they are: {Fix}.");
        }

        var ofValues = CurrencyUnits.Distinct(held.Select(lot => lot.ValueCurrency));
        var ofCash = CurrencyUnits.Distinct(cash.Select(balance => balance.Currency));
        var shown = CurrencyUnits.Clearest(traded.FirstOrDefault(), ofExchange, ofValues is [var valued] ? valued : null);
        var fitting = ofCash.FindAll(currency => !CurrencyUnits.Differ(currency, shown));
        if (fitting.Count > 1)
        {
            throw FileErrors.Of($"{path} has cash in {string.Join(" and ", fitting)}, and nothing says which of them the prices are in. {Fix}.");
        }

        var currency = CurrencyUnits.Clearest(shown, fitting.FirstOrDefault());
        var minor = CurrencyUnits.QuotedMinor(currency ?? (areClosesInHundredths == true ? Listing.Of(held[0].Ticker!).Currency : null));
        if (minor is not null && (areClosesInHundredths ?? held.Select(lot => lot.Currency).Concat(cash.Select(balance => balance.Currency)).Contains(minor)))
        {
            return minor;
        }

        var isUnitInDoubt = minor is not null && areClosesInHundredths is null;
        if (cash.Count > 0 && (isUnitInDoubt || (shown is null && currency is not (null or "USD" or "$"))))
        {
            warnings.Add($"The prices name no currency, and are taken to be in {currency} like the holdings. "
                + (isUnitInDoubt ? $"If they are in hundredths, set HoldingsOptions.Currency to {minor}." : "If they are not, set HoldingsOptions.Currency."));
        }

        return currency;
    }
}

using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>An account as its rows come in.</summary>
internal sealed class AccountBuilder(string name, string path, TickerIndex tickers)
{
    /// <summary>Brokers round each row, so their totals are out by a little.</summary>
    private const decimal Rounding = 1;

    private readonly List<Lot> lots = [];
    private readonly AccountCash cash = new();
    private readonly HashSet<string> summarised = [];
    private readonly HashSet<string> symbols = [];
    private readonly Dictionary<string, string> days = [];
    private decimal valueOfRows;

    public string Name { get; set; } = name;

    public List<string> Warnings { get; } = [];

    public List<Figure> Figures { get; } = [];

    public void Add(Lot lot)
    {
        var row = lot.Row;
        if (row.IsUnnamed && !RowLabels.IsCashClass(row.AssetClass))
        {
            // A spreadsheet's sum may have no label.
            Figures.Add(row.Symbol.Length == 0 && Math.Abs(valueOfRows - lot.Value ?? Rounding) < Rounding
                ? new(FigureKind.Total, lot.Value, lot.ValueCurrency, row.Place)
                : throw FileErrors.Of($"{row.Place}: the row has no symbol. Fill it in, with $CASH for cash, or remove the row."));
            return;
        }

        valueOfRows += lot.Value ?? 0;
        if (lot is { Quantity: null, Value: null })
        {
            LeaveOut(lot);
        }
        else if (!cash.TryAdd(lot, tickers, Warnings))
        {
            AddPosition(lot);
        }
    }

    public void AddPending(decimal amount)
    {
        cash.Add(new(amount, null));
        Warnings.Add(FormattableString.Invariant($"Pending activity of {amount:0.00} is counted in the cash."));
    }

    /// <summary>Rows for several days would add up to several times the account. Funds may be priced a day before shares.</summary>
    public void NoteDay(HoldingsRow row)
    {
        var (key, day) = (TickerSymbol.Key(row.Symbol), row[row.Header.Day]);
        if (day.Length > 0 && !days.TryAdd(key, day) && days[key] != day)
        {
            throw FileErrors.Of($"{row.Place}: the row is for {FileErrors.Quote(day)}, and earlier ones are for {FileErrors.Quote(days[key])}. "
                + "Keep the rows of one day.");
        }
    }

    public HoldingsAccount Build()
    {
        if (days.Values.Distinct().ToList() is { Count: > 1 } several)
        {
            Warnings.Add($"The rows are for several days ({FileErrors.Few(several)}), and all were read. Check that each is still held.");
        }

        WarnOfDatedRows();
        var matched = new SymbolMatcher(lots, tickers, Warnings).MatchAll();
        var balances = cash.Balances(Figures, Warnings);
        var units = new MoneyUnits(path, matched, balances, tickers, Warnings);
        var positions = LotMerger.Merge(matched, units, Warnings);
        var money = balances.ConvertAll(units.Label);
        var otherCash = SumByCurrency(money.Where(balance => balance.In(units.OfPrices) is null)).FindAll(balance => balance.Amount != 0);
        if (otherCash.Count > 0)
        {
            Warnings.Add($"The prices are in {units.OfPrices}, so the cash in other currencies is left alone: {string.Join(", ", otherCash)}.");
        }

        var values = positions.ConvertAll(position => new CurrencyAmount(position.Value ?? 0, position.Currency));
        var totals = positions.Exists(position => position.Value is null) ? [] : SumByCurrency(values.Concat(money).Where(amount => amount.Amount != 0));
        var stated = CheckTotal(totals, values, units);
        return new(Name, money.Sum(balance => balance.In(units.OfPrices) ?? 0), positions, [.. Warnings.Distinct()])
        {
            Currency = units.OfPrices,
            OtherCash = otherCash,
            Totals = totals,
            StatedTotal = stated,
        };
    }

    private static List<CurrencyAmount> SumByCurrency(IEnumerable<CurrencyAmount> amounts) =>
        [.. amounts.Select(amount => amount.InMajor()).GroupBy(amount => amount.Currency).Select(same => new CurrencyAmount(same.Sum(amount => amount.Amount), same.Key))];

    /// <summary>Trades in words that are not known here still give themselves away by their dates.</summary>
    private void WarnOfDatedRows()
    {
        foreach (var table in lots.GroupBy(lot => lot.Row.Header).Where(table => !table.Key.IsPricedToday))
        {
            if (table.Key.Find(["date", "tradedate", "transactiondate", "datum", "fecha", "data", "time"]) is >= 0 and var column
                && table.Select(lot => lot.Row[column]).Where(HoldingsRow.IsDate).Distinct().Skip(1).Any())
            {
                Warnings.Add($"The rows have different days in {table.Key.NameOf(column)}, and all were read as shares held. "
                    + "If they are trades, export the account's positions instead.");
            }
        }
    }

    /// <summary>Adds a lot, unless its position's summary came before it.</summary>
    private void AddPosition(Lot lot)
    {
        var key = $"{TickerSymbol.Key(lot.Name)} {lot.Contract} {lot.Currency}";
        if (lot.Row.Detail == "lot" && summarised.Contains(key))
        {
            return;
        }

        if (lot.Row.Detail == "summary")
        {
            summarised.Add(key);
        }

        lots.Add(lot);
        if (symbols.Add(key) && symbols.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets(path);
        }
    }

    /// <summary>Brokers list expired holdings with dashes, and trackers list what is only watched, with no purchase.</summary>
    private void LeaveOut(Lot lot)
    {
        var (row, header) = (lot.Row, lot.Row.Header);
        var purchase = header.Columns.Where(column => header.Headings[column].IsAboutPurchase).ToList();
        var isWatched = lot.Price is not null && purchase.Count > 0 && purchase.TrueForAll(column => NumberText.IsGap(row[column]));
        var matters = (lot.Contract is null && tickers.MayBeTicker(row.Symbol)) || row.Symbol.Equals(HoldingsOptions.Cash, StringComparison.OrdinalIgnoreCase);
        Warnings.Add(isWatched || lot.Contract is not null || (!matters && (header.Value >= 0 || header.Description >= 0 || header.Price >= 0))
            ? $"{row.Place}: {FileErrors.Quote(lot.Name)} has no quantity or value, and was left out."
            : throw FileErrors.Of($"{row.Place}: {FileErrors.Quote(lot.Name)} has no quantity. Fill it in, with 0 for none, or remove the row."));
    }

    /// <summary>The file's own total. It may leave out the cash, or come in parts, one for each section.</summary>
    private CurrencyAmount? CheckTotal(List<CurrencyAmount> totals, List<CurrencyAmount> values, MoneyUnits units)
    {
        var stated = Figures.Where(figure => figure is { Kind: FigureKind.Total, Amount: not null })
            .Select(figure => units.Label(new(figure.Amount!.Value, figure.Currency)).InMajor())
            .OrderBy(total => CurrencyUnits.Differ(total.Currency, units.OfPrices))
            .ThenByDescending(total => total.Amount)
            .ToList();
        if (stated.Count == 0 || totals is not [var ours] || CurrencyUnits.Differ(ours.Currency, stated[0].Currency))
        {
            return stated.Count == 0 ? null : stated[0];
        }

        var invested = values.Sum(value => value.InMajor().Amount);
        bool Agrees(CurrencyAmount total) => Math.Abs(total.Amount - ours.Amount) <= Rounding || Math.Abs(total.Amount - invested) <= Rounding;
        if (!Agrees(stated[0]) && SumByCurrency(stated) is [var ofParts] && Agrees(ofParts))
        {
            return ofParts;
        }

        if (!Agrees(stated[0]))
        {
            Warnings.Add(FormattableString.Invariant($"The rows add up to {ours.Amount:0.00}, but the file's total is {stated[0].Amount:0.00}. Check them."));
        }

        return stated[0];
    }
}

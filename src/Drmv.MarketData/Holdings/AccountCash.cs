using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>An account's cash, which a file may give among the positions, in a table of its own, in a line, or in several of these.</summary>
internal sealed class AccountCash
{
    private readonly List<CurrencyAmount> rows = [];
    private readonly List<CurrencyAmount> funds = [];
    private readonly Dictionary<string, Lot> firstRows = [];

    public void Add(CurrencyAmount amount) => rows.Add(amount);

    /// <summary>Takes a row if it is cash or a money-market fund.</summary>
    public bool TryAdd(Lot lot, TickerIndex tickers, List<string> warnings)
    {
        var row = lot.Row;
        var mapping = tickers.Mapping(lot.Name, row.Isin, row.Description);
        var isDeclared = HoldingsOptions.Cash.Equals(mapping ?? row.Symbol, StringComparison.OrdinalIgnoreCase);
        var named = RowLabels.CurrencyOf(lot.Name) ?? (RowLabels.IsCashLabel(row.Description) ? RowLabels.CurrencyOf(row.Description) : null);
        named ??= RowLabels.IsCashLabel(lot.Name) ? CurrencyUnits.Named(row.Description) : null;
        var hasCashClass = RowLabels.IsCashClass(row.AssetClass);
        var isMoney = (hasCashClass && (named is not null || row.Symbol.Length == 0)) || (named is not null && RowLabels.IsCashLabel(lot.Name));
        if (!isDeclared && (mapping is not null || lot.Contract is not null || (!isMoney && tickers.Exact(row.Symbol) is not null)))
        {
            return false;
        }

        // CASH and USD are also the symbols of shares, whose price gives them away.
        var isWorthOne = lot.Price is null or 0 or 1 && (lot.Quantity == 0 || lot.Value - lot.Quantity is null or (> -1 and < 1));
        var own = named ?? (RowLabels.IsCashLabel(lot.Name) ? lot.Currency : null);
        var isAtRate = lot.Price is null || Math.Abs(((double)lot.Price / lot.UnitValue) - 1 ?? 1) < 0.01;
        var isConverted = own is not null && (lot.Price == 1 || (isAtRate && CurrencyUnits.Differ(own, lot.ValueCurrency)));
        var isCash = isDeclared || isMoney || isConverted || (isWorthOne && RowLabels.IsCash(row.Symbol, row.Description));
        var isClassedAsCash = (hasCashClass || RowLabels.IsCashLabel(row.AssetClass)) && (lot.Value ?? lot.Price) is not null;
        if (!isCash && !(isWorthOne && (isClassedAsCash || RowLabels.IsMoneyMarket(row.Symbol, row.Description, row.AssetClass))))
        {
            return false;
        }

        RequireOneDate(lot);
        RequireKnownCurrency(lot, named);
        var amount = AmountOf(lot, named, warnings);
        (isCash ? rows : funds).Add(amount);
        if (!isCash && amount.Amount != 0)
        {
            warnings.Add($"The money-market fund {FileErrors.Quote(lot.Name)} is counted as cash. It may have to be sold to pay for orders.");
        }

        return true;
    }

    /// <summary>The cash, with nothing counted twice.</summary>
    public List<CurrencyAmount> Balances(List<Figure> figures, List<string> warnings)
    {
        var best = figures.Where(figure => figure.Kind < FigureKind.Total).GroupBy(figure => figure.Kind).MinBy(kind => kind.Key);
        List<CurrencyAmount> listed = [.. rows, .. funds];
        if (best is null)
        {
            if (listed.Count == 0)
            {
                warnings.Add("No cash is listed, so it is taken as 0. To invest cash too, add a row with the symbol $CASH.");
            }

            return listed;
        }

        if (best.Key >= FigureKind.Cash && rows.Count > 0)
        {
            if (best.Key == FigureKind.Cash && best.Sum(line => line.Amount) is var stated && stated != Sum(rows) && stated != Sum(listed))
            {
                warnings.Add($"{best.First().Place}: this cash differs from the cash among the positions, which is used in its place.");
            }

            return listed;
        }

        var balances = best.GroupBy(figure => figure.Currency).Take(best.Key == FigureKind.CombinedBalance ? 1 : int.MaxValue)
            .Select(same => OneOf([.. same], warnings)).ToList();

        if (best.Key == FigureKind.AvailableCash)
        {
            warnings.Add($"{best.First().Place}: this available amount is taken as the cash. In a margin account, check that it holds no credit.");
        }

        // A line with no currency, beside lines by currency, is their sum.
        balances.RemoveAll(balance => balances.Count > 1 && (balance.Currency is null || CurrencyUnits.IsSharedSign(balance.Currency)));
        if (best.Key >= FigureKind.Cash && Sum(funds) != Sum(balances))
        {
            return [.. balances, .. funds];
        }

        if (Sum(listed) != 0)
        {
            warnings.Add(FormattableString.Invariant($"The {Sum(listed):0.00} of cash among the positions is taken as part of the balance, and not added to it."));
        }

        return balances;
    }

    private static decimal Sum(List<CurrencyAmount> amounts) => amounts.Sum(amount => amount.Amount);

    /// <summary>A cash report may give the whole balance and then its parts.</summary>
    private static CurrencyAmount OneOf(List<Figure> same, List<string> warnings)
    {
        var first = same[0].Amount ?? throw FileErrors.Of(
            $"{same[0].Place}: the cash cannot be read for sure. Give it as one number with no thousands mark, such as 2000.00.");
        if (same.Exists(figure => figure.Amount != first) && same.Skip(1).Sum(figure => figure.Amount) != first)
        {
            warnings.Add(FormattableString.Invariant($"The file gives several cash balances. The first, {first:0.00}, is taken as the whole."));
        }

        return new(first, same[0].Currency);
    }

    /// <summary>Foreign cash has its own amount as the quantity, and a converted one as the value.</summary>
    private static CurrencyAmount AmountOf(Lot lot, string? named, List<string> warnings)
    {
        var currency = CurrencyUnits.Clearest(named, lot.Currency, lot.ValueCurrency);
        var isConverted = CurrencyUnits.Differ(currency, lot.ValueCurrency);
        if (lot.Quantity is { } quantity and not 0 && (isConverted || named is not null || lot.Value is null))
        {
            return new(quantity, currency);
        }

        if (isConverted && lot.Value is not (null or 0))
        {
            warnings.Add($"{lot.Row.Place}: this cash is held in {currency}, but the file gives only its worth in {lot.ValueCurrency}, so it is not spent. "
                + $"To spend it, put its amount in {currency} as the quantity.");
            return new(0, currency);
        }

        return new(lot.Value ?? 0, CurrencyUnits.Clearest(isConverted ? null : lot.ValueCurrency, currency));
    }

    private static void RequireKnownCurrency(Lot lot, string? named)
    {
        var row = lot.Row;
        var column = row.Header.Columns.FirstOrDefault(column => row.Header.Clues.IsCurrencyColumn(column) && !NumberText.IsGap(row[column]), -1);
        if (column >= 0 && (named ?? lot.Currency ?? row.Header.Clues.CurrencyOfValue(row.Cells, row.Header.Value) ?? CurrencyUnits.Named(row[column])) is null)
        {
            throw FileErrors.Of($"{row.PlaceOf(column)}: {FileErrors.Quote(row[column])} is not a currency that is known. Write its code, such as USD.");
        }
    }

    private void RequireOneDate(Lot lot)
    {
        var (row, column) = (lot.Row, lot.Row.Header.Find(["date"]));
        if (!firstRows.TryAdd(CellText.Key(lot.Name) + lot.Currency, lot) && firstRows[CellText.Key(lot.Name) + lot.Currency].Row[column] != row[column])
        {
            throw FileErrors.Of($"{row.PlaceOf(column)}: the cash is listed under two dates. Keep the rows of one day.");
        }
    }
}

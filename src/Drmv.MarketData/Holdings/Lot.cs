using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>What one row holds.</summary>
internal sealed record Lot(HoldingsRow Row, decimal? Quantity, decimal? Value)
{
    /// <summary>A week or two seldom moves a price this much. Another company, a split or another unit does.</summary>
    private const double SuspectDifference = 0.25;

    public string Name => Row.Symbol.Length > 0 ? Row.Symbol : Row.Description;

    public decimal? Price { get; private init; }

    /// <summary>The currency in which the asset trades.</summary>
    public string? Currency { get; private init; }

    public string? ValueCurrency { get; init; }

    /// <summary>The kind of option, future or other contract that it is. Null for anything else.</summary>
    public string? Contract { get; init; }

    /// <summary>The ticker that it has been matched to.</summary>
    public string? Ticker { get; init; }

    public bool IsShort => (Quantity ?? Value) < 0;

    /// <summary>The value of one share, in <see cref="ValueCurrency"/>.</summary>
    public double? UnitValue => Quantity is not (null or 0) && Value is not (null or 0) ? (double)Value / (double)Quantity : null;

    public static Lot Read(HoldingsRow row)
    {
        var (header, clues) = (row.Header, row.Header.Clues);
        var valueColumn = row.TryAmount(header.LocalValue) is null ? header.Value : header.LocalValue;
        if (header.Value < 0 && NumberText.IsGap(row[header.Quantity]) && RowLabels.IsCashLabel(row.Symbol.Length > 0 ? row.Symbol : row.Description))
        {
            valueColumn = row.LoneNumberColumn();
        }

        var (quantity, value, price) = (row.Amount(header.Quantity, "a quantity"), row.Amount(valueColumn), row.TryAmount(header.Price));
        var ratio = (double?)value / ((double?)quantity * (double?)price);
        if (ratio is (> 950 and < 1050) or (> 0.00095 and < 0.00105) && row[header.Quantity] is [.., '.' or ',', _, _, _] text)
        {
            throw FileErrors.Of($"{row.Place}: the quantity {FileErrors.Quote(text)} is out by a thousand times against the price and the value. "
                + "Write it without a thousands mark, and with the decimal mark of the other columns.");
        }

        var ofValue = CurrencyUnits.Clearest(row.CurrencyAt(valueColumn), clues.CurrencyOfValue(row.Cells, valueColumn), row.CurrencyAt(header.Quantity));
        var ofLocalValue = valueColumn == header.LocalValue ? ofValue : null;
        var currency = CurrencyUnits.Clearest(row.CurrencyAt(header.Price), clues.TradingCurrency(row.Cells), ofLocalValue);

        // A price in pence often stands beside a value in pounds, and a contract is for a hundred shares.
        var implied = ratio is > 0.0099 and < 0.0101 ? CurrencyUnits.Major(currency) : currency;
        ofValue = CurrencyUnits.Differ(ofValue, implied) ? ofValue : CurrencyUnits.Clearest(ofValue, implied);
        ofValue = CurrencyUnits.Differ(ofValue, row.Titles.Currency) ? ofValue : CurrencyUnits.Clearest(ofValue, row.Titles.Currency);
        var isContract = (ratio is > 99.9 and < 100.1 && ofValue == currency) || ContractText.DescribesOption(row.Symbol);
        var isShort = clues.ShortColumn(row.Cells) >= 0 || (value < 0 && quantity > 0) || (row.Titles.IsShort && !RowLabels.IsCash(row.Symbol, row.Description));
        if (isShort && quantity is 0 or null && header.Find(HeadingKeys.Short) is >= 0 and var shorted)
        {
            quantity = row.TryAmount(shorted) ?? quantity;
        }

        return new(row, isShort && quantity > 0 ? -quantity : quantity, isShort && value > 0 ? -value : value)
        {
            Price = price,
            Currency = currency,
            ValueCurrency = ofValue,
            Contract = clues.Contract(row.Cells) ?? (isContract ? "option" : null),
        };
    }

    public static bool IsNear(double price, double close) => Math.Abs(price - close) <= SuspectDifference * close;

    /// <summary>Whether the row's price or value fits a close. Null where the row or the prices have nothing to compare.</summary>
    /// <param name="close">The ticker's close.</param>
    /// <param name="mayBeInHundredths">Whether one side could be in pence and the other in pounds.</param>
    public bool? Fits(decimal? close, bool mayBeInHundredths)
    {
        double?[] given = [Price > 0 ? (double)Price : null, CurrencyUnits.Differ(ValueCurrency, Currency) ? null : UnitValue];
        double[] scales = mayBeInHundredths ? [1, 100, 0.01] : [1];
        var prices = given.OfType<double>().ToList();
        return close is null || prices.Count == 0 ? null : prices.Exists(price => scales.Any(scale => IsNear(price * scale, (double)close)));
    }
}

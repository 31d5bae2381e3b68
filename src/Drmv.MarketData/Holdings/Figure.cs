using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>What a figure about a whole account is. Of those for cash, the earliest kind that the file has is used.</summary>
internal enum FigureKind
{
    /// <summary>One currency's row in a table of cash.</summary>
    Balance,

    /// <summary>All currencies' cash, converted to one.</summary>
    CombinedBalance,

    /// <summary>A line of cash above or below the positions.</summary>
    Cash,

    /// <summary>The part of the cash that is free today.</summary>
    AvailableCash,
    Total,

    /// <summary>Credit, which is never spent.</summary>
    BuyingPower,
}

/// <summary>An amount that a file states for a whole account, outside its rows of positions.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Amount">Null where it cannot be read for sure.</param>
/// <param name="Currency">Its currency, where the file names it.</param>
/// <param name="Place">Where it stands.</param>
internal sealed record Figure(FigureKind Kind, decimal? Amount, string? Currency, string Place)
{
    private static readonly HashSet<string> AvailableKeys =
        CellText.Set("amountavailabletoinvest availabletoinvest availabletotrade freefunds availablefunds fundsavailable availablebalance uninvested");

    /// <summary>The labelled amounts in a row, such as "Total cash:" and then 2,000.00, in one cell or in two.</summary>
    public static List<Figure> In(StoredRow row, DecimalMark mark)
    {
        var parts = row.Text.Cells.SelectMany((cell, column) => Split(cell).Select(text => (Text: text, Column: column))).ToList();
        var figures = new List<Figure>();
        foreach (var (at, (label, _)) in parts.Index())
        {
            if (KindOf(label) is not { } kind)
            {
                continue;
            }

            var after = parts.Skip(at + 1).TakeWhile(part => NumberText.IsNumber(part.Text) || CurrencyUnits.Named(part.Text) is not null).ToList();
            if (after.FindAll(part => NumberText.IsNumber(part.Text)) is [var (number, column), .. var more])
            {
                var beside = after.Select(part => CurrencyUnits.Named(part.Text)).Append(at > 0 ? CurrencyUnits.Named(parts[at - 1].Text) : null);
                var currency = CurrencyUnits.Clearest([CurrencyUnits.Beside(number), RowLabels.CurrencyOf(label), Heading.Of(label).Currency, .. beside]);
                figures.Add(new(kind, more.Count == 0 ? Parse(number, row.IsStoredAsNumber(column) ? '.' : mark.Known) : null, currency, row.Place));
            }
        }

        return figures;
    }

    /// <summary>The cash and the total in a row of a table of balances.</summary>
    public static IEnumerable<Figure> InBalances(HoldingsRow row)
    {
        var header = row.Header;
        var label = CellText.Key(row[header.Currency] + row[header.Detail]);
        var isCombined = ((string[])["base", "combined", "total"]).Any(label.Contains);
        var named = row[header.Currency].Split(' ', '(', ')').Select(CurrencyUnits.Named).Append(header.Clues.TradingCurrency(row.Cells));
        var currency = CurrencyUnits.Clearest([row.CurrencyAt(header.Cash), .. named]);
        var kind = isCombined ? FigureKind.CombinedBalance : header.NamesAccounts || header.Currency >= 0 ? FigureKind.Balance : FigureKind.Cash;
        yield return new(kind, row.Amount(header.Cash) ?? 0, currency, row.Place);
        if (row.TryAmount(header.Total) is { } total)
        {
            yield return new(FigureKind.Total, total, currency, row.Place);
        }
    }

    /// <summary>The cash or the total in a row of a statement's cash report or net asset value.</summary>
    public static Figure? InStatement(HoldingsRow row, string? baseCurrency)
    {
        var currency = CurrencyUnits.Named(row[row.Header.Currency]);
        var column = row.Header.Find(["currenttotal", "total"]);
        FigureKind? kind = (CellText.Key(row[0]), CellText.Key(row[2])) switch
        {
            ("cashreport", "endingcash") => currency is null ? FigureKind.CombinedBalance : FigureKind.Balance,
            ("netassetvalue", "cash") => FigureKind.Cash,
            ("netassetvalue", "total") => FigureKind.Total,
            _ => null,
        };
        return kind is null || column < 0 ? null : new(kind.Value, row.TryAmount(column), currency ?? baseCurrency, row.Place);
    }

    public static FigureKind? KindOf(string label)
    {
        var key = Heading.Of(label.TrimEnd(':')).BareKey;
        return key.Contains("buyingpower", StringComparison.Ordinal) || key.Contains("purchasingpower", StringComparison.Ordinal) ? FigureKind.BuyingPower
            : AvailableKeys.Contains(key) ? FigureKind.AvailableCash
            : RowLabels.IsCashLabel(label) ? (((string[])["available", "settled", "withdraw"]).Any(key.Contains) ? FigureKind.AvailableCash : FigureKind.Cash)
            : RowLabels.IsTotal(label.TrimEnd(':')) ? FigureKind.Total
            : null;
    }

    private static string[] Split(string cell)
    {
        var text = cell.TrimStart('#', ' ');
        var cut = text.AsSpan().IndexOfAny(':', '=') is >= 0 and var colon ? colon : text.LastIndexOf(' ');
        var isLabelled = cut > 0 && NumberText.IsNumber(text.AsSpan(cut + 1).Trim()) && !NumberText.IsNumber(text);
        return isLabelled ? [text[..cut].Trim(), text[(cut + 1)..].Trim()] : text.Length > 0 ? [text] : [];
    }

    private static decimal? Parse(string number, char knownMark)
    {
        decimal? With(char mark) => NumberText.TryParseExact(number, mark, out var amount) && Math.Abs(amount) < HoldingsRow.Largest ? amount : null;
        var (asPoint, asComma) = (With('.'), With(','));
        return asPoint is null || asComma is null || asPoint == asComma ? asPoint ?? asComma : knownMark == '\0' ? null : With(knownMark);
    }
}

using System.Text.RegularExpressions;
using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Adds up the rows of each asset. Those of a ticker must plainly be lots, or parts of the account, of one thing.</summary>
internal static partial class LotMerger
{
    /// <summary>Rows of one export are priced within moments, and small lots round their values.</summary>
    private const double PriceTolerance = 0.05;

    public static List<Holding> Merge(List<Lot> lots, MoneyUnits units, List<string> warnings) =>
    [
        .. lots.GroupBy(lot => lot.Ticker ?? (object)(TickerSymbol.Key(lot.Name), lot.ValueCurrency, lot.Quantity is null, lot.Contract is null ? null : lot.Row))
            .Select(same => same.First().Ticker is { } ticker ? Position(ticker, [.. same], units, warnings) : Outsider([.. same], units)),
    ];

    private static decimal? Sum(IEnumerable<decimal?> amounts) => amounts.Aggregate((sum, amount) => sum + amount);

    private static Holding Outsider(List<Lot> lots, MoneyUnits units)
    {
        var first = lots[0];
        var name = first.Contract is { } kind && CellText.LooksLikeTicker(first.Name) && !ContractText.DescribesOption(first.Name) ? $"{first.Name} ({kind})" : first.Name;
        return new(name, Sum(lots.Select(lot => lot.Quantity)), Sum(lots.Select(lot => lot.Value)))
        {
            Currency = units.Label(new(0, first.ValueCurrency)).Currency,
            Lots = lots.Count,
        };
    }

    private static Holding Position(string ticker, List<Lot> lots, MoneyUnits units, List<string> warnings)
    {
        lots.ForEach(RequireHeld);
        lots = WithoutDetails(lots, warnings);
        lots.Skip(1).ToList().ForEach(lot => RequireAlike(lots[0], lot));
        var values = lots.ConvertAll(lot => units.Label(new(lot.Value ?? 0, lot.ValueCurrency)));
        var currency = values.TrueForAll(value => value.In(units.OfPrices) is not null) ? units.OfPrices : values[0].Currency;
        var quantity = Sum(lots.Select(lot => lot.Quantity));
        var value = lots.Exists(lot => lot.Value is null) ? null : Sum(values.Select(amount => amount.In(currency)));
        if (quantity is null && (value is null || currency != units.OfPrices))
        {
            throw FileErrors.Of(value is null
                ? $"{lots[^1].Row.Place}: some lots of {ticker} have only a quantity and others only a value. Give each a quantity."
                : $"{lots[0].Row.Place}: {ticker} has only a value, which is in {currency}, and its prices are in {units.OfPrices}. Give it a quantity.");
        }

        return new(ticker, quantity, value) { IsInPortfolio = true, Currency = currency, Lots = lots.Count };
    }

    private static void RequireHeld(Lot lot)
    {
        var row = lot.Row;
        if (row.Header.Clues.NotHeldColumn(row.Cells) is >= 0 and var column && (lot.Quantity ?? lot.Value) != 0)
        {
            throw FileErrors.Of($"{row.PlaceOf(column)}: {lot.Name} is marked {FileErrors.Quote(row[column])}, so it may not be held. Remove the row, or the mark.");
        }

        if (lot.IsShort)
        {
            var place = row.Header.Clues.ShortColumn(row.Cells) is >= 0 and var marked ? row.PlaceOf(marked) : row.Place;
            throw FileErrors.Of(FormattableString.Invariant($"{place}: the file holds {lot.Quantity ?? lot.Value} of {lot.Name}, a short position or a sale. ")
                + "Only long positions can be rebalanced: correct the row, export positions and not trades, or leave the ticker out of PriceRequest.Tickers.");
        }

        if (row.Header.Clues.UnknownSideColumn(row.Cells) is >= 0 and var side)
        {
            throw FileErrors.Of($"{row.PlaceOf(side)}: {lot.Name} is marked {FileErrors.Quote(row[side])} where other rows are long, so it may be a short "
                + "position. If it is held, write Long there or remove the column.");
        }
    }

    /// <summary>Keeps only a position's own row, where its lots are listed too and have the dates or the labels that it lacks.</summary>
    private static List<Lot> WithoutDetails(List<Lot> lots, List<string> warnings)
    {
        var sum = lots.Sum(lot => lot.Quantity ?? lot.Value);
        foreach (var whole in ((Lot[])[lots[0], lots[^1]]).Where(lot => lots.Count > 1 && (lot.Quantity ?? lot.Value) * 2 == sum && sum != 0))
        {
            var parts = lots.FindAll(lot => !ReferenceEquals(lot, whole));
            bool Marks(int column) => SummaryWord().IsMatch(whole.Row[column])
                ? !parts.Exists(part => SummaryWord().IsMatch(part.Row[column]))
                : parts.Count > 1 && NumberText.IsGap(whole.Row[column])
                    && parts.TrueForAll(part => HoldingsRow.IsDate(part.Row[column]) || (whole.Row.Header.Headings[column].Mentions("lot") && part.Row[column].Length > 0));
            if (whole.Row.Header.Columns.FirstOrDefault(Marks, -1) is >= 0 and var column)
            {
                warnings.Add($"{whole.Row.Place}: by {whole.Row.Header.NameOf(column)}, this row is the sum of the other rows of {whole.Name}, so they are not added to it.");
                return [whole];
            }

            if (parts.Count > 1 || whole.Row.Cells.Cells.SequenceEqual(parts[0].Row.Cells.Cells))
            {
                warnings.Add($"{whole.Row.Place}: this row of {whole.Name} equals the rest of its rows. All were added as lots: remove it if it is a sum or a copy.");
                break;
            }
        }

        return lots;
    }

    private static void RequireAlike(Lot first, Lot lot)
    {
        var header = lot.Row.Header;
        var column = CurrencyUnits.Differ(first.Currency, lot.Currency) ? header.Columns.FirstOrDefault(header.Clues.IsCurrencyColumn, header.Price)
            : ArePricedApart(first, lot) ? (lot.UnitValue is null ? header.Price : header.Value)
            : header.Columns.FirstOrDefault(column => TellsApart(column, first.Row, lot.Row), -1);
        if (column >= 0)
        {
            var fix = HoldingsRow.IsDate(lot.Row[column]) ? "head the column Acquired" : "remove that column";
            throw FileErrors.Of(FormattableString.Invariant($"{lot.Row.Place}: {lot.Name} is also on line {first.Row.Cells.Line}, and {header.NameOf(column)} ")
                + $"tells the rows apart ({FileErrors.Quote(CellUnder(header.Headings[column], column, first.Row) ?? "")} and {FileErrors.Quote(lot.Row[column])}), "
                + $"so they may be trades, snapshots or different securities. Keep the rows of shares held today or, if they are lots to add up, {fix}.");
        }
    }

    /// <summary>Beside a date of purchase, a column headed Price may be the price paid.</summary>
    private static bool ArePricedApart(Lot first, Lot lot)
    {
        var header = lot.Row.Header;
        var isDated = header.Columns.Any(column => header.Headings[column].IsAboutPurchase && HoldingsRow.IsDate(lot.Row[column]));
        var ratio = first.ValueCurrency == lot.ValueCurrency && Math.Min(first.Value ?? 0, lot.Value ?? 0) >= 1 ? lot.UnitValue / first.UnitValue : null;
        ratio ??= isDated || first.Currency != lot.Currency || first.Price is null or 0 ? null : (double?)lot.Price / (double)first.Price;
        return Math.Abs(ratio - 1 ?? 0) > PriceTolerance;
    }

    private static bool TellsApart(int column, HoldingsRow first, HoldingsRow row)
    {
        var (header, heading) = (row.Header, row.Header.Headings[column]);
        var (one, other) = (CellUnder(heading, column, first), row[column]);
        int[] compared = [header.Symbol, header.Quantity, header.Value, header.LocalValue, header.Price, header.Detail];
        if (one is null || CellText.Key(one) == CellText.Key(other) || compared.Contains(column) || header.Clues.IsCurrencyColumn(column) || MayVaryByLot(heading, column))
        {
            return false;
        }

        string[] cells = [.. ((string[])[one, other]).Where(cell => !ColumnClues.IsBlankOrZero(cell))];
        if (cells.Length == 2 && Array.TrueForAll(cells, cell => NumberText.IsNumber(cell.TrimEnd('%'))))
        {
            return heading.Mentions("date");
        }

        var isDescriptive = column == header.Description || column == header.Isin || column == header.Exchange;
        return !(isDescriptive && cells.Length < 2)
            && !(column == header.Exchange && Exchange.Named(one) is { } exchange && exchange == Exchange.Named(other))
            && !Array.TrueForAll(cells, LotWord().IsMatch);
    }

    /// <summary>A table's first column may only number its rows.</summary>
    private static bool MayVaryByLot(Heading heading, int column) =>
        heading.IsAboutPurchase || heading.IsAboutResults || heading.IsAboutAccounts || heading.IsAboutPeriods || heading.IsAboutNotes
        || heading.IsAboutOpinions || (column == 0 && heading.Key is "" or "index" or "row" or "id" or "no");

    /// <summary>A row's cell under the same heading, which its own section may have elsewhere or lack.</summary>
    private static string? CellUnder(Heading heading, int column, HoldingsRow row) =>
        row.Header.Row[column] == heading.Text ? row[column] : Array.IndexOf(row.Header.Headings, heading) is >= 0 and var found ? row[found] : null;

    [GeneratedRegex(@"^(summary|(sub)?total|aggregate|various|multiple)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SummaryWord();

    [GeneratedRegex(@"^(cash|margin|long|yes|no|y|n|true|false|(non-?)?covered|(long|short)[ -]term|(tax )?lot\b.*|drip|reinvest\w*)$"
        + @"|\b(ira|roth|401 ?k|hsa|isa|sipp|gia|tfsa|rrsp|fhsa|taxable|joint|individual|brokerage|pension|account)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LotWord();
}

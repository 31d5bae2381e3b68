using System.Globalization;
using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>Sorts the rows of one table into positions, cash, totals, titles and notes.</summary>
/// <param name="table">The table, at its start.</param>
/// <param name="layout">What a first pass over it found.</param>
/// <param name="symbols">The portfolio's tickers.</param>
/// <param name="accounts">Where the accounts go.</param>
/// <param name="sheet">The sheet's name, where several sheets have holdings.</param>
internal sealed class HoldingsReader(TableReader table, HoldingsLayout layout, SymbolClassifier symbols, AccountListBuilder accounts, string? sheet)
{
    private string title = sheet ?? "";
    private AccountBuilder? account;

    /// <summary>The last row of one cell, which is a title if a header comes next.</summary>
    private (int Line, string Text)? note;

    public void ReadAll()
    {
        HoldingsHeader? header = null;
        while (table.Read())
        {
            var cells = table.Copy();
            if (layout.HeaderAt(table.Line) is { } next)
            {
                header = next;
                StartSection(next);
            }
            else if (header is { Section: SectionKind.Positions or SectionKind.Cash }
                && new HoldingsRow(table, cells, header, layout.Mark) is var row
                && !row.IsNote(symbols, layout.IsTitle(table.Line)))
            {
                ReadRow(row);
            }
            else
            {
                TakeNote(cells, header);
            }
        }
    }

    private void StartSection(HoldingsHeader header)
    {
        if (header.Section == SectionKind.Positions)
        {
            header.CheckDistinct(table.Source);
        }

        var hasFreshNumber = account is null && AccountListBuilder.HasAccountNumber(title);
        if (note is var (_, text) && sheet is null && !hasFreshNumber && !SymbolClassifier.IsAssetGroup(text))
        {
            (title, account) = (text, null);
        }

        note = null;
    }

    private void TakeNote(TableRow row, HoldingsHeader? header)
    {
        var texts = Array.FindAll(row.Cells, cell => cell.Length > 0);
        var isUnit = row.FilledWidth > 1 && header?.IsAmount(row.FilledWidth - 1) == true;
        if (Array.Find(texts, AccountListBuilder.HasAccountNumber) is { } numbered)
        {
            (title, account, note) = (numbered, null, null);
        }
        else if (texts is [[not '#', ..] only] && only.Any(char.IsLetter) && !isUnit)
        {
            note = (row.Line, only);
        }
    }

    private void ReadRow(HoldingsRow row)
    {
        var header = row.Header;
        if (row.IsTotal && symbols.InPortfolio(row.Symbol) is null)
        {
            // With a column of accounts, a total may be that of one or of all.
            if (header is { AccountNumber: < 0, AccountName: < 0 } && CellText.Key(row.Symbol) is "accounttotal" or "positionstotal" or "total")
            {
                account?.NoteTotal(row.TryAmount(header.Value));
            }

            return;
        }

        var owner = AccountOf(row);
        if (layout.Source.DoubtAbout(owner.Name + row.Symbol) is { } doubt)
        {
            owner.Warnings.Add(doubt);
        }

        if (row.IsPending)
        {
            var amount = row.PendingAmount();
            owner.AddCash(amount, null, row.Place);
            owner.Warnings.Add(string.Create(CultureInfo.InvariantCulture, $"Pending activity of {amount:0.00} is counted in the cash."));
            return;
        }

        if (table.IsRagged(header.Row.FilledWidth, layout.WidthUnder(header)))
        {
            throw FileErrors.Ragged(table.Source, table.Line, table.Count, header.Row.FilledWidth);
        }

        owner.NoteDay(row[header.Day], row.Place);
        if (header.Section == SectionKind.Cash)
        {
            owner.AddBalance(row.Amount(header.Cash) ?? 0, CellText.Key(row[header.Currency]).StartsWith("base", StringComparison.Ordinal));
        }
        else
        {
            ReadPosition(row, owner);
        }
    }

    private AccountBuilder AccountOf(HoldingsRow row)
    {
        // A spreadsheet may name the account only on its first row.
        var (number, name) = (row[row.Header.AccountNumber], row[row.Header.AccountName]);
        account = number.Length + name.Length > 0 ? accounts.Numbered(number, name) : account ?? accounts.Titled(title);
        if (note is var (line, text) && !SymbolClassifier.IsAssetGroup(text))
        {
            account.Warnings.Add($"{FileErrors.Place(table.Source, line)}: {FileErrors.Quote(text)} has no amount, and was passed over as a note.");
        }

        note = null;
        return account;
    }

    private void ReadPosition(HoldingsRow row, AccountBuilder owner)
    {
        var isDerivative = SymbolClassifier.IsDerivative(row.AssetClass);
        var ticker = isDerivative ? null : symbols.InPortfolio(row.Symbol);
        var isCash = SymbolClassifier.IsCash(row.Symbol, row.Description, row.AssetClass);
        var name = ticker ?? (row.Symbol.Length > 0 ? row.Symbol : row.Description);
        if (name.Length == 0 && !isCash)
        {
            throw FileErrors.Of($"{row.Place}: the row has no symbol. Fill it in, with $CASH for cash, or remove the row.");
        }

        var lot = ReadLot(row, isDerivative && CellText.LooksLikeTicker(name) ? $"{name} ({row.AssetClass})" : name);
        var isPlainCash = name.Equals("$CASH", StringComparison.OrdinalIgnoreCase);
        var mayBeCash = ticker is null && (isCash || SymbolClassifier.IsMoneyMarket(row.Symbol, row.Description, row.AssetClass));
        if ((lot.Value ?? lot.Quantity) is not { } amount)
        {
            // Brokers list expired and unpriced holdings with dashes.
            owner.Warnings.Add(ticker is null && !isPlainCash && (row.Header.Value >= 0 || row.Header.Description >= 0)
                ? $"{row.Place}: {FileErrors.Quote(name)} has no quantity or value, and was left out."
                : throw FileErrors.Of($"{row.Place}: {FileErrors.Quote(name)} has no quantity. Fill it in, with 0 for none, or remove the row."));
        }
        else if (mayBeCash && (isPlainCash || IsWorthOne(row, lot)))
        {
            owner.AddCash(amount, SymbolClassifier.CurrencyOf(row.Symbol) ?? row.Currency, row.Place);
            if (!isCash && amount != 0)
            {
                owner.Warnings.Add($"The money-market fund {FileErrors.Quote(name)} is counted as cash. "
                    + "It may have to be sold to pay for orders.");
            }
        }
        else
        {
            owner.AddPosition(lot, row);
            if (row.Symbol.Length == 0)
            {
                owner.Warnings.Add($"{row.Place}: {FileErrors.Quote(name)} has no symbol, so it is not matched to any ticker.");
            }
        }
    }

    private static Holding ReadLot(HoldingsRow row, string name)
    {
        var (quantity, value) = (row.Amount(row.Header.Quantity, "a quantity"), row.Amount(row.Header.Value));
        row.CheckThousands(quantity, value);
        return CellText.Key(row[row.Header.Side]) switch
        {
            "buy" or "sell" => throw FileErrors.Of($"{row.Place}: the row is an order or a trade. Export the account's positions instead."),
            "short" => new Holding(name, quantity > 0 ? -quantity : quantity, value > 0 ? -value : value),
            _ => new Holding(name, quantity, value),
        };
    }

    /// <summary>CASH and USD are also the symbols of shares, whose price gives them away.</summary>
    private static bool IsWorthOne(HoldingsRow row, Holding lot) =>
        row.TryAmount(row.Header.Price) is null or 0 or 1 && (lot.Quantity == 0 || lot.Value - lot.Quantity is null or (> -1 and < 1));
}

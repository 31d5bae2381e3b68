using System.Globalization;
using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.Worker.Holdings;

/// <summary>Sorts the rows of one table into positions, cash, totals, titles and notes.</summary>
/// <param name="table">The table, at its start.</param>
/// <param name="survey">What a first pass over it found.</param>
/// <param name="symbols">The portfolio's tickers.</param>
/// <param name="book">Where the accounts go.</param>
/// <param name="sheet">The sheet's name, where several sheets have holdings.</param>
internal sealed class HoldingsReader(Table table, HoldingsSurvey survey, Symbols symbols, AccountBook book, string? sheet)
{
    /// <summary>Far beyond any account, and small enough that sums cannot overflow.</summary>
    private const decimal Largest = 1e15m;

    private readonly HashSet<(AccountDraft Account, string Symbol)> summarised = [];
    private string title = sheet ?? "";
    private string? lastNote;
    private AccountDraft? account;

    private string Place => Refusal.Place(table.Source, table.Line);

    public void ReadAll()
    {
        HoldingsHeader? header = null;
        while (table.Read())
        {
            var row = table.Copy();
            if (survey.HeaderAt(table.Line) is { } next)
            {
                header = next;
                StartSection(next);
            }
            else if (header is not { Section: Section.Positions or Section.Cash } || IsNote(row, header))
            {
                TakeNote(row);
            }
            else
            {
                ReadRow(row, header);
            }
        }
    }

    private void StartSection(HoldingsHeader header)
    {
        if (header.Section == Section.Positions)
        {
            header.CheckDistinct(table.Source);
        }

        // Under a numbered account, a title such as "Equities" is only a part of it.
        if (lastNote is not null && sheet is null && !AccountBook.HasAccountNumber(title))
        {
            (title, account) = (lastNote, null);
        }

        lastNote = null;
    }

    private void TakeNote(Row row)
    {
        var texts = Array.FindAll(row.Cells, cell => cell.Length > 0);
        if (Array.Find(texts, AccountBook.HasAccountNumber) is { } numbered)
        {
            (title, account) = (numbered, null);
        }

        lastNote = texts is [var only] ? only : lastNote;
    }

    /// <summary>Whether the row is a title, a footer or a row of units. A symbol with no amount is none of these.</summary>
    private bool IsNote(Row row, HoldingsHeader header)
    {
        var symbol = SymbolOf(row, header);
        var filled = row.Cells.Count(cell => cell.Length > 0);
        if (row[0].StartsWith('#') || (filled == 1 && AccountBook.HasAccountNumber(string.Concat(row.Cells))))
        {
            return !row.Cells.Where((cell, column) => header.IsAmount(column) && NumberText.IsNumber(cell)).Any();
        }

        if (symbols.InPortfolio(symbol) is not null || Words.LooksLikeTicker(symbol.TrimStart('$').TrimEnd('*')) || Symbols.IsCash(symbol, "", ""))
        {
            return false;
        }

        var isCutOff = table.Count < header.Row.FilledWidth && table.Count > 1 && symbol.Length == 0 && row[header.AccountNumber].Split(' ').Length < 4;
        var hasDigits = row.Cells.Where((cell, column) => header.IsAmount(column) ? cell.Any(char.IsDigit) && cell.Count(char.IsLetter) < 8 : NumberText.IsNumber(cell)).Any();
        return !hasDigits && (filled == 1 || !(isCutOff || (symbol.Length > 0 && !symbol.Contains(' '))));
    }

    private static string SymbolOf(Row row, HoldingsHeader header) =>
        row[header.Symbol] is var symbol && (symbol.Trim('-', '–', '—').Length == 0 || symbol is "N/A" or "n/a") ? "" : symbol;

    private void ReadRow(Row row, HoldingsHeader header)
    {
        lastNote = null;
        var symbol = SymbolOf(row, header);
        var isTicker = symbols.InPortfolio(symbol) is not null;
        if (!isTicker && (Symbols.IsTotal(symbol) || (symbol.Length == 0 && row.Cells.Any(Symbols.IsTotal))
            || Symbols.IsTotal(row[header.AccountNumber]) || (header.Row[1] == "Header" && row[1] != "Data")))
        {
            ReadTotal(symbol, header);
        }
        else if (Symbols.IsPending(symbol) || (symbol.Length == 0 && Symbols.IsPending(row[header.Description])))
        {
            ReadPending(row, header);
        }
        else
        {
            CheckWidth(header);
            var owner = AccountOf(row, header);
            owner.NoteDay(row[header.Day], Place);
            if (header.Section == Section.Cash)
            {
                var isSummary = Words.Key(row[header.Currency]).StartsWith("base", StringComparison.Ordinal);
                owner.AddBalance(Amount(header, header.Cash, "an amount") ?? 0, isSummary);
            }
            else
            {
                ReadPosition(row, header, owner, symbol);
            }
        }
    }

    private void ReadTotal(string symbol, HoldingsHeader header)
    {
        // With a column of accounts, a total may be that of one or of all.
        if (header is { AccountNumber: < 0, AccountName: < 0 } && Words.Key(symbol) is "accounttotal" or "positionstotal" or "total")
        {
            account?.NoteTotal(TryAmount(header.Value));
        }
    }

    /// <summary>Unsettled trades, whose amount some exports put in a column of their own choosing.</summary>
    private void ReadPending(Row row, HoldingsHeader header)
    {
        var amounts = Enumerable.Range(header.Symbol + 1, Math.Max(0, table.Count - header.Symbol - 1)).Where(column => NumberText.IsNumber(row[column])).ToList();
        var amount = Amount(header, amounts is [var only] ? only : header.Value, "an amount") ?? 0;
        var owner = AccountOf(row, header);
        owner.AddCash(amount, null, Place);
        owner.Warnings.Add(string.Create(CultureInfo.InvariantCulture, $"Pending activity of {amount:0.00} is counted in the cash."));
    }

    private void ReadPosition(Row row, HoldingsHeader header, AccountDraft owner, string symbol)
    {
        var side = Words.Key(row[header.Side]);
        if (side is "buy" or "sell")
        {
            throw Refusal.Of($"{Place}: the row is an order or a trade, not a holding. Export the account's positions instead.");
        }

        var (quantity, value) = (Amount(header, header.Quantity, "a quantity"), Amount(header, header.Value, "an amount"));
        (quantity, value) = side == "short" ? (quantity > 0 ? -quantity : quantity, value > 0 ? -value : value) : (quantity, value);
        var (description, assetClass) = (row[header.Description], row[header.AssetClass]);
        var ticker = Symbols.IsDerivative(assetClass) ? null : symbols.InPortfolio(symbol);
        var currency = Currencies.Find(row[header.Currency]) ?? SignOf(header.Value) ?? SignOf(header.Quantity);
        var name = ticker ?? (symbol.Length > 0 ? symbol : description);
        if (name.Length == 0 && !Symbols.IsCash(symbol, description, assetClass))
        {
            throw Refusal.Of($"{Place}: the row has no symbol. Fill it in, with $CASH for cash, or remove the row.");
        }

        if ((value ?? quantity) is not { } amount)
        {
            owner.Warnings.Add(ticker is null && (header.Value >= 0 || header.Description >= 0)
                ? $"{Place}: {Refusal.Quote(name)} has no quantity or value, and was left out."
                : throw Refusal.Of($"{Place}: {Refusal.Quote(name)} has no quantity. Fill it in, with 0 for none, or remove the row."));
            return;
        }

        // CASH and USD are also the symbols of shares, whose price gives them away.
        var isWorthOne = TryAmount(header.Price) is null or 0 or 1 && (quantity is null or 0 || value is null || Math.Abs(amount - quantity.Value) < 1);
        var isCash = Symbols.IsCash(symbol, description, assetClass);
        if (ticker is null && (symbol.StartsWith("$CASH", StringComparison.OrdinalIgnoreCase) || (isWorthOne && (isCash || Symbols.IsMoneyMarket(symbol, description, assetClass)))))
        {
            owner.AddCash(amount, Symbols.CurrencyOf(symbol) ?? currency, Place);
            if (!isCash && amount != 0)
            {
                owner.Warnings.Add($"The money-market fund {Refusal.Quote(name)} is counted as cash. It may have to be sold to pay for orders.");
            }

            return;
        }

        name = Symbols.IsDerivative(assetClass) && Words.LooksLikeTicker(name) ? $"{name} ({assetClass})" : name;
        if (Words.Key(row[header.Detail]) != "lot" || !summarised.Contains((owner, name)))
        {
            owner.AddPosition(new Holding(name, quantity, value), currency, Place);
        }

        if (Words.Key(row[header.Detail]) == "summary")
        {
            summarised.Add((owner, name));
        }

        if (symbol.Length == 0)
        {
            owner.Warnings.Add($"{Place}: {Refusal.Quote(name)} has no symbol, so it is not matched to any ticker.");
        }

        if (owner.Count > FileLimits.Assets)
        {
            throw FileLimits.TooManyAssets(table.Source);
        }
    }

    private AccountDraft AccountOf(Row row, HoldingsHeader header)
    {
        // A spreadsheet may name the account only on its first row.
        var (number, name) = (row[header.AccountNumber], row[header.AccountName]);
        return account = number.Length + name.Length > 0 ? book.Numbered(number, name) : account ?? book.Titled(title);
    }

    private void CheckWidth(HoldingsHeader header)
    {
        var named = header.Row.FilledWidth;
        var isTooLong = table.HasTextFrom(named) || (table.Count > survey.WidthUnder(header) && table.MayHoldSplitNumber());
        if (table.Count < named || isTooLong)
        {
            throw Refusal.Ragged(table.Source, table.Line, table.Count, named);
        }
    }

    private decimal? Amount(HoldingsHeader header, int column, string what)
    {
        if (NumberText.IsGap(table[column]))
        {
            return null;
        }

        return TryAmount(column)
            ?? throw Refusal.Of($"{Refusal.Place(table.Source, table.Line, column, header.Row[column])}: {survey.Mark.Explain(table, column, what)}");
    }

    private decimal? TryAmount(int column) =>
        survey.Mark.For(table, column) is not '\0' and var mark && NumberText.TryParseExact(table[column], mark, out var amount) && Math.Abs(amount) < Largest
            ? amount
            : null;

    /// <summary>The currency whose sign a cell bears. A dollar sign serves too many currencies to say.</summary>
    private string? SignOf(int column) =>
        NumberText.TryParse(table[column], survey.Mark.For(table, column), out _, out var currency) && !table[column].Contains('$') ? currency : null;
}

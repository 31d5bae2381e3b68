using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>Sorts the rows of one table into holdings, figures, titles and notes, and finds the account of each.</summary>
/// <param name="layout">The table.</param>
/// <param name="tickers">The portfolio.</param>
/// <param name="accounts">Where the accounts go.</param>
/// <param name="sheet">The sheet's name, where several sheets have positions.</param>
internal sealed class HoldingsReader(HoldingsLayout layout, TickerIndex tickers, AccountListBuilder accounts, string? sheet)
{
    /// <summary>Figures that stand above the rows of their account.</summary>
    private readonly List<Figure> waiting = [];
    private string title = sheet ?? "";
    private string? baseCurrency;
    private HoldingsHeader? header;
    private AccountBuilder? account;
    private TitleClues titles;

    /// <summary>The last row of one cell, which is a title if a header comes next.</summary>
    private (int Line, string Text)? note;

    public void ReadAll()
    {
        for (var at = 0; at < layout.Rows.Count; at++)
        {
            var stored = layout.Rows[at];
            if (layout.HeaderAt(stored.Line) is { } next)
            {
                StartSection(next);
            }
            else if (header is null || layout.IsPreamble(stored.Line))
            {
                ReadNote(stored);
            }
            else if (ReadUnderHeader(stored, RowAt(at), stored.Line == layout.Rows[at - 1].Line + 1))
            {
                at += CountLotsBelow(at);
            }
        }

        waiting.ForEach(account is null || header?.NamesAccounts == true ? accounts.AddUnowned : account.Figures.Add);
    }

    private HoldingsRow RowAt(int at) => new(layout.Rows[at], header!, layout.Mark, titles);

    private void StartSection(HoldingsHeader next)
    {
        header = next;
        if (next.Section == SectionKind.Positions)
        {
            next.CheckDistinct(layout.Source.Name);
        }
        else if (next is { Section: SectionKind.Trades, Clues.SignOfTrades: { } sign } && sign == next.SignOfTrades)
        {
            accounts.Warn($"{FileErrors.Place(layout.Source.Name, next.Row.Line)}: this table was passed over as a list of trades, since {sign}.");
        }

        var hasFreshNumber = account is null && AccountListBuilder.HasAccountNumber(title);
        if (note is var (_, text) && sheet is null && !hasFreshNumber && !RowLabels.IsAssetGroup(text))
        {
            (title, account) = (text, null);
        }

        note = null;
    }

    /// <summary>Whether the row was a holding.</summary>
    private bool ReadUnderHeader(StoredRow stored, HoldingsRow row, bool followsDirectly)
    {
        switch (row.Header.Section)
        {
            case SectionKind.Other:
                ReadStatementRow(row);
                return false;
            case SectionKind.Summary when followsDirectly && row.HasAmount && Figure.In(stored, layout.Mark).TrueForAll(figure => figure.Kind == FigureKind.Total):
                Place(Figure.InBalances(row));
                return false;
            case SectionKind.Positions when FiguresAmongPositions(stored, row) is [_, ..] figures:
                Place(figures, row);
                return false;
            case SectionKind.Positions or SectionKind.Cash when !row.IsNote(tickers, layout.IsTitle(stored.Line)):
                return ReadRow(row);
            default:
                ReadNote(stored);
                return false;
        }
    }

    private void ReadStatementRow(HoldingsRow row)
    {
        switch (CellText.Key(row[0]), CellText.Key(row[2]))
        {
            case ("accountinformation", "basecurrency"):
                baseCurrency = CurrencyUnits.Named(row[3]);
                break;
            case ("accountinformation", "account"):
                waiting.ForEach(figure => accounts.Titled(title).Figures.Add(figure));
                waiting.Clear();
                (title, account) = ($"Account {row[3]}", null);
                break;
            default:
                Place(Figure.InStatement(row, baseCurrency) is { } figure ? [figure] : []);
                break;
        }
    }

    /// <summary>A line such as "Total cash:" may stand right below the positions, out of step with their columns.</summary>
    private List<Figure> FiguresAmongPositions(StoredRow stored, HoldingsRow row)
    {
        if ((CellText.LooksLikeTicker(row.Symbol.Trim('$', '*')) && !NumberText.IsNumber(row.Symbol)) || tickers.MayBeTicker(row.Symbol))
        {
            return [];
        }

        var label = row.Symbol.Length > 0 ? row.Symbol : row.Description;
        var kind = Figure.KindOf(label);
        if (row.HasAmount && stored.Count >= row.Header.Row.FilledWidth)
        {
            var isOfWholeAccount = kind is FigureKind.AvailableCash or FigureKind.BuyingPower || (kind is FigureKind.Cash && RowLabels.MayBeSubtotal(label));
            return isOfWholeAccount && Lot.Read(row) is var lot
                ? [new(kind!.Value, lot.Value ?? lot.Quantity, RowLabels.CurrencyOf(label) ?? lot.ValueCurrency, row.Place)]
                : [];
        }

        return row.Cells.Cells.Count(cell => cell.Length > 0) <= 3 && !row.IsPending ? Figure.In(stored, layout.Mark) : [];
    }

    private void ReadNote(StoredRow row)
    {
        var texts = Array.FindAll(row.Text.Cells, cell => cell.Length > 0);
        var isUnit = row.Text.FilledWidth > 1 && header?.IsAmount(row.Text.FilledWidth - 1) == true;
        if (header?.Section != SectionKind.Trades && Figure.In(row, layout.Mark) is [_, ..] figures)
        {
            Place(figures);
            return;
        }

        titles = texts.Length is 1 or 2 && !isUnit && !texts[0].StartsWith('#') ? titles.Below(string.Join(' ', texts)) : titles;
        if (Array.Find(texts, AccountListBuilder.HasAccountNumber) is { } numbered)
        {
            (title, account, note) = (numbered, null, null);
        }
        else if (texts is [[not '#', ..] only] && only.Any(char.IsLetter) && !isUnit)
        {
            note = (row.Line, only);
        }
    }

    /// <summary>A figure belongs to the account that its row names, or to the one above it unless a title has come between.</summary>
    private void Place(IEnumerable<Figure> figures, HoldingsRow? row = null)
    {
        if (row is not null && accounts.Existing(row[row.Header.AccountNumber], row[row.Header.AccountName]) is { } owner)
        {
            owner.Figures.AddRange(figures);
        }
        else
        {
            var isAbove = account is null || (note is var (_, text) && !RowLabels.IsAssetGroup(text)) || accounts.HasNamingColumn;
            (isAbove ? waiting : account!.Figures).AddRange(figures);
        }
    }

    private bool ReadRow(HoldingsRow row)
    {
        var columns = row.Header;
        if ((row.IsTotal || row.IsSubtotal) && tickers.Exact(row.Symbol) is null)
        {
            if (row.IsTotal && CellText.Key(row.Symbol) != "subtotal" && row.TryAmount(columns.Value) is { } total)
            {
                var currency = CurrencyUnits.Clearest(row.CurrencyAt(columns.Value), columns.Clues.TradingCurrency(row.Cells));
                Place([new(FigureKind.Total, total, currency, row.Place)], row);
            }

            return false;
        }

        var owner = AccountOf(row);
        if (layout.Source.DoubtAbout(owner.Name + row.Symbol) is { } doubt)
        {
            owner.Warnings.Add(doubt);
        }

        if (row.IsPending)
        {
            owner.AddPending(row.PendingAmount());
            return false;
        }

        row.RequireWidth(layout.WidthUnder(columns));
        owner.NoteDay(row);
        if (columns.Section == SectionKind.Cash)
        {
            owner.Figures.AddRange(Figure.InBalances(row));
            return false;
        }

        owner.Add(Lot.Read(row));
        return true;
    }

    /// <summary>How many rows below a position are its own lots: they name no asset, and add up to its quantity.</summary>
    private int CountLotsBelow(int position)
    {
        var left = RowAt(position).TryAmount(header!.Quantity);
        for (var at = position + 1; left is not (null or 0) && at < layout.Rows.Count && RowAt(at) is { IsUnnamed: true } lot; at++)
        {
            left -= lot.TryAmount(header.Quantity);
            if (left is > -0.001m and < 0.001m)
            {
                return at - position;
            }
        }

        return 0;
    }

    private AccountBuilder AccountOf(HoldingsRow row)
    {
        // A spreadsheet may name the account only on its first row.
        var (number, name) = (row[row.Header.AccountNumber], row[row.Header.AccountName]);
        account = number.Length + name.Length > 0 ? accounts.Numbered(number, name) : account ?? accounts.Titled(title);
        waiting.ForEach(row.Header.NamesAccounts ? accounts.AddUnowned : account.Figures.Add);
        waiting.Clear();
        if (note is var (line, text) && !RowLabels.IsAssetGroup(text))
        {
            account.Warnings.Add($"{FileErrors.Place(layout.Source.Name, line)}: {FileErrors.Quote(text)} has no amount, and was passed over as a note.");
        }

        note = null;
        return account;
    }
}

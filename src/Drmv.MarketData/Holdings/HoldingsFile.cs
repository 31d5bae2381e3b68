using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Tables;
using Drmv.MarketData.Holdings;

namespace Drmv.MarketData;

/// <summary>Reads what a user holds, from a plain Symbol,Quantity table or a broker's export.</summary>
public static class HoldingsFile
{
    /// <summary>Every account in the file: at least one.</summary>
    /// <param name="path">A CSV, TSV, TXT, gzip or xlsx file.</param>
    /// <param name="options">The portfolio that the holdings are matched to.</param>
    /// <exception cref="MarketDataException">The file cannot be read for sure. The message names the line and the fix.</exception>
    public static IReadOnlyList<HoldingsAccount> Read(string path, HoldingsOptions options) => ReadRows(path, options).ConvertAll(account => account.Build());

    /// <summary>One account. A doubtful symbol or currency in another does not matter.</summary>
    /// <param name="path">A CSV, TSV, TXT, gzip or xlsx file.</param>
    /// <param name="options">The portfolio that the holdings are matched to.</param>
    /// <param name="pick">From the accounts' names to the place of the one that is wanted.</param>
    /// <exception cref="MarketDataException">The account cannot be read for sure. The message names the line and the fix.</exception>
    public static HoldingsAccount ReadOne(string path, HoldingsOptions options, Func<IReadOnlyList<string>, int> pick)
    {
        ArgumentNullException.ThrowIfNull(pick);
        var accounts = ReadRows(path, options);
        return accounts[pick(accounts.ConvertAll(account => account.Name))].Build();
    }

    private static List<AccountBuilder> ReadRows(string path, HoldingsOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(options);
        var tickers = new TickerIndex(options);
        var layouts = TableFile.Read(path, sources => sources.Select(source => new HoldingsLayout(source, tickers)).ToList());
        var tables = layouts.FindAll(layout => layout.Has(SectionKind.Positions) || layout.Has(SectionKind.Cash));
        if (tables.Count == 0)
        {
            throw FileErrors.Of(layouts.SelectMany(layout => layout.Headers).FirstOrDefault(header => header.Section == SectionKind.Trades) is { } trades
                ? $"{path} lists trades, not holdings: {trades.SignOfTrades}. Export the account's positions instead."
                : $"{path} {MissingHeadings.Describe(layouts.SelectMany(layout => layout.Rows))}");
        }

        // A workbook may keep the balances on a sheet of their own.
        var accounts = new AccountListBuilder(path, tickers);
        var hasSheetPerAccount = tables.Count(layout => layout.Has(SectionKind.Positions)) > 1;
        foreach (var layout in hasSheetPerAccount ? tables : tables.Union(layouts))
        {
            new HoldingsReader(layout, tickers, accounts, hasSheetPerAccount ? layout.Source.Sheet : null).ReadAll();
        }

        return accounts.Finish();
    }
}

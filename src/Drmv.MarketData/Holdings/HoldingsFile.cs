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
    public static IReadOnlyList<HoldingsAccount> Read(string path, HoldingsOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(options);
        return TableFile.Read(path, sources => Read(path, sources, options));
    }

    private static List<HoldingsAccount> Read(string path, IReadOnlyList<TableSource> sources, HoldingsOptions options)
    {
        var accounts = new AccountListBuilder(path);
        var symbols = new SymbolClassifier(options.Tickers);
        var layouts = sources.Select(HoldingsLayout.Of).ToList();
        var tables = layouts.FindAll(layout => layout.HasHeader);
        if (tables.Count == 0)
        {
            throw FileErrors.Of(layouts.Exists(layout => layout.HasTrades)
                ? $"{path} lists trades, not holdings. Export the account's positions instead."
                : $"{path} has no header that names a symbol and a quantity or a market value. Start it with the line Symbol,Quantity.");
        }

        foreach (var layout in tables)
        {
            using var table = layout.Source.Open();
            new HoldingsReader(table, layout, symbols, accounts, tables.Count > 1 ? layout.Source.Sheet : null).ReadAll();
        }

        return accounts.Build();
    }
}

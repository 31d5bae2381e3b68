using Drmv.MarketData;
using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Tables;

namespace Drmv.Worker.Holdings;

/// <summary>Reads what a user holds, from a plain Symbol,Quantity table or a broker's export.</summary>
internal static class HoldingsFile
{
    /// <summary>Every account in the file: at least one.</summary>
    /// <param name="path">A CSV, TSV, TXT, gzip or xlsx file.</param>
    /// <param name="tickers">The portfolio's tickers, which set the spelling of symbols and are never taken for cash or totals.</param>
    /// <exception cref="MarketDataException">The file cannot be read for sure. The message names the line and the fix.</exception>
    public static IReadOnlyList<HoldingsAccount> Read(string path, IReadOnlyCollection<string> tickers) => TableFile.Read(path, sources =>
    {
        var book = new AccountBook(path);
        var symbols = new Symbols(tickers);
        var surveys = sources.Select(HoldingsSurvey.Of).ToList();
        var tables = surveys.FindAll(survey => survey.HasHeader);
        if (tables.Count == 0)
        {
            throw FileErrors.Of(surveys.Exists(survey => survey.HasTrades)
                ? $"{path} lists trades, not holdings. Export the account's positions instead."
                : $"{path} has no header that names a symbol and a quantity or a market value. Start it with the line Symbol,Quantity.");
        }

        foreach (var survey in tables)
        {
            using var table = survey.Source.Open();
            new HoldingsReader(table, survey, symbols, book, tables.Count > 1 ? survey.Source.Sheet : null).ReadAll();
        }

        return book.Finish();
    });
}

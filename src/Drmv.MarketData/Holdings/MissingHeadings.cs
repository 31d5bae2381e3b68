using Drmv.MarketData.Files;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Holdings;

/// <summary>Says why no row of a file is the header of a table of positions.</summary>
internal static class MissingHeadings
{
    private const int RowsToSearch = 200;
    private const int MostShown = 30;
    private const string Symbol = "the symbol (such as Symbol, Ticker or ISIN)";
    private const string Amount = "the quantity or the market value (such as Quantity, Shares or Market Value)";

    public static string Describe(IEnumerable<StoredRow> rows)
    {
        var likeliest = rows.Take(RowsToSearch)
            .Where(row => !Array.Exists(row.Text.Cells, cell => NumberText.IsNumber(cell)))
            .Select(row => (row.Line, Headings: row.Text.Cells.Where(cell => cell.Length > 0).Select(Heading.Of).ToList()))
            .OrderByDescending(row => (row.Headings.Count > 1, row.Headings.Exists(heading => IsSymbol(heading) || IsAmount(heading)), row.Headings.Count))
            .FirstOrDefault();
        if (likeliest.Headings is not { } found)
        {
            return $"has no headings, and needs one for {Symbol} and one for {Amount}. Start it with the line Symbol,Quantity.";
        }

        var missing = found.Exists(IsSymbol) ? Amount : found.Exists(IsAmount) ? Symbol : $"{Symbol}, nor for {Amount}";
        var shown = string.Join(", ", found.Take(MostShown).Select(heading => FileErrors.Quote(heading.Text))) + (found.Count > MostShown ? " and more" : "");
        return FormattableString.Invariant($"has no heading for {missing}. Line {likeliest.Line} has {shown}. ")
            + "Rename the right column. The plainest file starts with the line Symbol,Quantity.";
    }

    private static bool IsSymbol(Heading heading) => heading.IsAny(HeadingKeys.Symbol) || heading.IsAny(HeadingKeys.Isin);

    private static bool IsAmount(Heading heading) => heading.IsAny(HeadingKeys.Quantity) || heading.IsAny(HeadingKeys.Value);
}

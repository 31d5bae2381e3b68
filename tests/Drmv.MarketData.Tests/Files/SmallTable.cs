using System.Globalization;
using System.IO.Compression;
using System.Text;
using MiniExcelLibs;

namespace Drmv.MarketData.Tests.Files;

/// <summary>Made-up prices of two tickers over twelve sessions, and ways to save them.</summary>
internal static class SmallTable
{
    public static readonly string[] Tickers = ["AAA", "BBB"];

    public static readonly DateTime[] Days = [.. new[] { 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 18, 19 }.Select(day =>
        new DateTime(2024, 3, day))];

    public static decimal Price(int ticker, int day) => ticker == 0 ? 995.25m + (3.13m * day) : 21.07m - (0.41m * day);

    public static Bar[] Bars(int ticker) => [.. Days.Select((day, i) => new Bar(DateOnly.FromDateTime(day), (double)Price(ticker, i)))];

    public static List<string[]> Wide(Func<DateTime, string>? date = null, Func<decimal, string>? price = null)
    {
        date ??= day => Format(day, "yyyy-MM-dd");
        price ??= number => Format(number, "0.00");
        return [["Date", .. Tickers], .. Days.Select((day, i) => new[] { date(day), price(Price(0, i)), price(Price(1, i)) })];
    }

    public static List<string[]> Long() =>
        [["Symbol", "Date", "Adj Close"],
            .. Wide().Skip(1).SelectMany(row => Tickers.Select((ticker, i) => new[] { ticker, row[0], row[i + 1] }))];

    public static List<string[]> Stacked() =>
    [
        ["Price", "Adj Close", "Adj Close", "Volume", "Volume"],
        ["Ticker", .. Tickers, .. Tickers],
        ["Date", "", "", "", ""],
        .. Wide().Skip(1).Select(string[] (row) => [.. row, "1200", "800"]),
    ];

    public static string Format(IFormattable value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    public static string Text(IEnumerable<string[]> rows, string separator = ",", string lineEnd = "\n") =>
        string.Concat(rows.Select(row => string.Join(separator,
            row.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell)) + lineEnd));

    public static byte[] Bytes(IEnumerable<string[]> rows, string separator = ",") => Encoding.UTF8.GetBytes(Text(rows, separator));

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    /// <summary>A workbook in which dates and numbers are stored as such.</summary>
    public static byte[] Xlsx(params (string Name, IEnumerable<string[]> Rows)[] sheets)
    {
        using var workbook = new MemoryStream();
        workbook.SaveAs(sheets.ToDictionary(sheet => sheet.Name, object (sheet) => sheet.Rows.Select(Typed).ToList()), printHeader: false);
        return workbook.ToArray();
    }

    private static Dictionary<string, object?> Typed(string[] row) =>
        row.Index().ToDictionary(cell => Format(cell.Index, "'c'0"), object? (cell) =>
            DateTime.TryParseExact(cell.Item, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
            : double.TryParse(cell.Item, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : cell.Item.Length > 0 ? cell.Item : null);
}

using System.Globalization;

namespace Drmv.MarketData.Tests.Quality;

/// <summary>One day as Yahoo tells it: the close and the dividend are adjusted for splits, and a split of 0 is none.</summary>
internal readonly record struct YahooRow(DateOnly Date, double Close, double Adjusted, double Dividend = 0, double Split = 0, double Gain = 0)
{
    /// <summary>Reads a file that yfinance wrote, without the product's reader.</summary>
    public static YahooRow[] Read(string path)
    {
        var lines = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        double Number(string[] cells, string heading) =>
            Array.IndexOf(lines[0], heading) is >= 0 and var column && cells[column].Length > 0 ? double.Parse(cells[column], CultureInfo.InvariantCulture) : 0;

        var rows = lines.Skip(1).Select(cells => new YahooRow(
            DateOnly.Parse(cells[0][..10], CultureInfo.InvariantCulture),
            Number(cells, "Close"),
            Number(cells, "Adj Close"),
            Number(cells, "Dividends"),
            Number(cells, "Stock Splits"),
            Number(cells, "Capital Gains")));
        return [.. rows.Where(row => row.Close > 0).OrderBy(row => row.Date)];
    }

    public static string ToCsv(IEnumerable<YahooRow> rows) => "Date,Close,Adj Close,Dividends,Stock Splits,Capital Gains\n" + string.Concat(
        rows.Select(row => FormattableString.Invariant($"{row.Date:O},{row.Close},{row.Adjusted},{row.Dividend},{row.Split},{row.Gain}\n")));

    public static VendorReply ToReply(YahooRow[] rows)
    {
        static long Stamp(YahooRow row) => VendorDates.InNewYork(row.Date, 9, 30).ToUnixTimeSeconds();
        var result = new
        {
            meta = new { currency = "USD", exchangeTimezoneName = "America/New_York" },
            timestamp = rows.Select(Stamp),
            events = new
            {
                dividends = rows.Where(row => row.Dividend > 0).ToDictionary(Stamp, row => new { date = Stamp(row), amount = row.Dividend }),
                capitalGains = rows.Where(row => row.Gain > 0).ToDictionary(Stamp, row => new { date = Stamp(row), amount = row.Gain }),
                splits = rows.Where(row => row.Split > 0).ToDictionary(Stamp, row => new { date = Stamp(row), numerator = row.Split, denominator = 1 }),
            },
            indicators = new
            {
                quote = new[] { new { close = rows.Select(row => row.Close) } },
                adjclose = new[] { new { adjclose = rows.Select(row => row.Adjusted) } },
            },
        };
        return VendorReply.Json(200, new { chart = new { result = new[] { result } } });
    }
}

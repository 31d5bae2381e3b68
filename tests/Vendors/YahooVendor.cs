using System.Globalization;

namespace Drmv.Tests;

/// <summary>Yahoo's chart: single precision, with closes, opens and dividends divided by every later split.</summary>
internal static class YahooVendor
{
    public static VendorReply Chart(VendorServer server, VendorRequest request, string symbol)
    {
        if (!request.Headers.GetValueOrDefault("User-Agent", "").Contains('('))
        {
            return VendorReply.Text(429, "Too Many Requests");
        }

        var start = long.Parse(request.Query["period1"], CultureInfo.InvariantCulture);
        var end = long.Parse(request.Query["period2"], CultureInfo.InvariantCulture);
        if (!server.Listings.TryGetValue(symbol, out var listing))
        {
            return TimeSpan.FromSeconds(end - start).TotalDays > 36_500
                ? Error(422, "Unprocessable Entity", "The range is over 100 years")
                : Error(404, "Not Found", "No data found, symbol may be delisted");
        }

        if (listing.Days is [var first, ..] && Stamp(first.Date) >= end)
        {
            return Error(400, "Bad Request", $"Data doesn't exist for startDate = {start}, endDate = {end}");
        }

        var days = listing.AsOf(server.Today)
            .Where(day => Stamp(day.Date) >= start && Stamp(day.Date) < end)
            .Select(day => listing.YahooOmitsSplitsFromPrices ? day with { LaterSplits = 1 } : day)
            .ToList();
        var meta = new
        {
            currency = listing.Currency,
            symbol,
            exchangeName = "NYQ",
            exchangeTimezoneName = "America/New_York",
            dataGranularity = "1d",
        };
        object result = days.Count == 0
            ? new { meta, indicators = new { quote = new[] { new { } } } }
            : new { meta, timestamp = days.Select(day => Stamp(day.Date)), events = Events(days, request), indicators = Indicators(days) };
        return VendorReply.Json(200, new { chart = new { result = new[] { result }, error = (object?)null } });
    }

    private static object Indicators(List<AdjustedDay> days) => new
    {
        quote = new[]
        {
            new
            {
                open = days.Select(day => InSinglePrecision(day.Open / day.LaterSplits)),
                close = days.Select(day => InSinglePrecision(day.Close / day.LaterSplits)),
            },
        },
        adjclose = new[] { new { adjclose = days.Select(day => InSinglePrecision(day.Adjust(day.Close))) } },
    };

    private static object Events(List<AdjustedDay> days, VendorRequest request)
    {
        var kinds = request.Query.GetValueOrDefault("events", "").Split(',');
        return new
        {
            dividends = days.Where(day => day.Dividend != 0 && kinds.Contains("div"))
                .ToDictionary(day => Stamp(day.Date), day => new { amount = day.Dividend / day.LaterSplits, date = Stamp(day.Date) }),
            splits = days.Where(day => day.Split != 1 && kinds.Contains("splits")).ToDictionary(
                day => Stamp(day.Date),
                day => new { date = Stamp(day.Date), numerator = Math.Max(day.Split, 1), denominator = Math.Max(1 / day.Split, 1) }),
        };
    }

    private static double InSinglePrecision(double price) => (float)price;

    private static long Stamp(DateOnly date) => VendorDates.InNewYork(date, 9, 30).ToUnixTimeSeconds();

    private static VendorReply Error(int status, string code, string description) =>
        VendorReply.Json(status, new { chart = new { result = (object?)null, error = new { code, description } } });
}

namespace Drmv.Tests;

/// <summary>Tiingo's end-of-day rows.</summary>
internal static class TiingoVendor
{
    public static VendorReply Prices(VendorServer server, VendorRequest request, string symbol)
    {
        if (request.Headers.GetValueOrDefault("Authorization") != $"Token {VendorServer.ApiKey}")
        {
            return VendorReply.Json(403, new { detail = "Invalid token." });
        }

        if (!server.Listings.TryGetValue(symbol, out var listing))
        {
            return VendorReply.Json(404, new { detail = $"Error: Ticker '{symbol}' not found" });
        }

        var days = listing.AsOf(server.Today);
        var start = VendorDates.Read(request, "startDate", days.LastOrDefault()?.Date ?? server.Today);
        var end = VendorDates.Read(request, "endDate", server.Today);
        var rows = days.Where(day => day.Date >= start && day.Date <= end).Select(day => new
        {
            date = $"{VendorDates.Write(day.Date)}T00:00:00.000Z",
            close = day.Close,
            open = day.Open,
            adjClose = day.Adjust(day.Close),
            adjOpen = day.Adjust(day.Open),
            divCash = day.Dividend,
            splitFactor = day.Split,
        });
        return VendorReply.Json(200, rows);
    }
}

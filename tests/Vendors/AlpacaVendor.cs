using System.Globalization;
using System.Text;

namespace Drmv.Tests;

/// <summary>Alpaca's bars and corporate actions: many symbols a call, in pages.</summary>
internal static class AlpacaVendor
{
    private const int DaysToPayment = 15;

    public static VendorReply Bars(VendorServer server, VendorRequest request)
    {
        if (Refusal(request) is { } refusal)
        {
            return refusal;
        }

        var start = VendorDates.Read(request, "start", server.Today);
        var end = VendorDates.Read(request, "end", server.Today);
        var isAdjusted = request.Query.GetValueOrDefault("adjustment") == "all";
        var (page, token) = Page(server, request, 1000, Days(server, request).Where(row => row.Day.Date >= start && row.Day.Date <= end));
        var bars = page.GroupBy(row => row.Symbol, row => row.Day).ToDictionary(group => group.Key, group => group.Select(day => new
        {
            t = VendorDates.InNewYork(day.Date, 0).UtcDateTime,
            o = isAdjusted ? day.Adjust(day.Open) : day.Open,
            c = isAdjusted ? day.Adjust(day.Close) : day.Close,
        }));
        return VendorReply.Json(200, new { bars, next_page_token = token });
    }

    public static VendorReply Actions(VendorServer server, VendorRequest request)
    {
        if (Refusal(request) is { } refusal)
        {
            return refusal;
        }

        var start = VendorDates.Read(request, "start", server.Today);
        var end = VendorDates.Read(request, "end", server.Today);
        var records = Days(server, request).SelectMany(row => Records(row.Symbol, row.Day));
        var (page, token) = Page(server, request, 100, records.Where(record => record.Processed >= start && record.Processed <= end));
        var lists = page.GroupBy(record => record.List, record => record.Body).ToDictionary(group => group.Key, group => group.ToList());
        return VendorReply.Json(200, new { corporate_actions = lists, next_page_token = token });
    }

    private static IEnumerable<(string List, DateOnly Processed, object Body)> Records(string symbol, AdjustedDay day)
    {
        if (day.Dividend != 0)
        {
            var paid = day.Date.AddDays(DaysToPayment);
            yield return ("cash_dividends", paid, new { symbol, rate = day.Dividend, ex_date = day.Date, process_date = paid });
        }

        if (day.Split != 1)
        {
            var split = new { symbol, new_rate = Math.Max(day.Split, 1), old_rate = Math.Max(1 / day.Split, 1), ex_date = day.Date };
            yield return (day.Split > 1 ? "forward_splits" : "reverse_splits", day.Date, split);
        }
    }

    private static VendorReply? Refusal(VendorRequest request)
    {
        if (request.Headers.GetValueOrDefault("APCA-API-KEY-ID") != VendorServer.ApiKey
            || request.Headers.GetValueOrDefault("APCA-API-SECRET-KEY") != VendorServer.ApiSecret)
        {
            return VendorReply.Json(401, new { message = "unauthorized." });
        }

        var invalid = request.Query["symbols"].Split(',')
            .FirstOrDefault(symbol => !symbol.All(c => char.IsAsciiLetterOrDigit(c) || c == '.'));
        return invalid is null ? null : VendorReply.Json(400, new { message = $"code=400, message=invalid symbol: {invalid}" });
    }

    private static IEnumerable<(string Symbol, AdjustedDay Day)> Days(VendorServer server, VendorRequest request) =>
        from symbol in request.Query["symbols"].Split(',').Order(StringComparer.Ordinal)
        from day in server.Listings.GetValueOrDefault(symbol.Replace('.', '-'))?.AsOf(server.Today) ?? []
        select (symbol, day);

    private static (List<T> Rows, string? Token) Page<T>(VendorServer server, VendorRequest request, int defaultLimit, IEnumerable<T> rows)
    {
        var limit = request.Query.TryGetValue("limit", out var asked) ? int.Parse(asked, CultureInfo.InvariantCulture) : defaultLimit;
        var size = Math.Min(limit, server.PageSize);

        // The token starts with a plus sign, which is lost unless the client percent-encodes it.
        var skip = request.Query.TryGetValue("page_token", out var token)
            ? int.Parse(Convert.FromBase64String(token.Split('+')[1]), CultureInfo.InvariantCulture)
            : 0;
        var rest = rows.Skip(skip).ToList();
        var next = Convert.ToBase64String(Encoding.ASCII.GetBytes((skip + size).ToString(CultureInfo.InvariantCulture)));
        return ([.. rest.Take(size)], rest.Count > size ? $"+{next}" : null);
    }
}

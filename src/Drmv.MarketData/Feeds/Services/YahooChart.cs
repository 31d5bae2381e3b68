using System.Text.Json;
using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Reads the body of a Yahoo chart reply.</summary>
internal static class YahooChart
{
    public const string AdjustedColumn = "adjclose";

    // Some 290 years either side of 1970.
    private const double LargestTimestamp = 9e9;

    public static TickerHistory Read(JsonElement body, string symbol, DateTimeOffset now)
    {
        var result = body.Required("chart").Required("result").Items().FirstOrDefault();
        var meta = result.Required("meta");
        var currency = meta.Field("currency").Text();
        var stamps = result.Field("timestamp").Items().ToList();

        // Some dead or misspelt symbols match a stub in place of an error.
        if (currency is null && (meta.Field("exchangeName").Text() == "YHD" || stamps.Count == 0))
        {
            return TickerHistory.Unknown;
        }

        if (stamps.Count > 0 && meta.Field("dataGranularity").Text() is not (null or "1d"))
        {
            throw new FormatException("its bars are not daily");
        }

        var zone = ZoneOf(meta);
        var indicators = result.Required("indicators");
        var adjusted = Column(indicators.Field("adjclose"), "adjclose", stamps.Count);
        var hasAdjusted = adjusted.Any(close => close is not null);
        var bars = ReadBars([.. stamps.Select(stamp => DateOf(stamp, zone))], indicators.Field("quote"), hasAdjusted ? adjusted : null);

        var events = result.Field("events");
        var payments = events.Field("dividends").Values().Concat(events.Field("capitalGains").Values()).ToList();
        var splits = events.Field("splits").Values().Select(item => ReadSplit(item, zone)).Distinct();
        var actions = ReadPayouts(events, zone).Concat(splits).Where(action => action.ExDate <= Dates.At(now, zone));

        var quoted = TickerHistory.AsTraded(symbol, bars, actions, currency, hasAdjusted ? AdjustedColumn : "close");
        var history = YahooSplits.Undo(quoted.Series!).Between(DateOnly.MinValue, LastFinishedDay(meta, zone, now));
        if (!hasAdjusted && bars.Count > 0)
        {
            return history.AdjustedOnly("Yahoo sent no adjusted closes, so the returns leave out dividends.");
        }

        var hasForeignPayment = payments.Any(item => item.Field("currency").Text() is { Length: > 0 } paid && paid != currency);
        return hasForeignPayment ? history.AdjustedOnly("Yahoo gives a dividend in another currency than the price.") : history;
    }

    private static List<Bar> ReadBars(DateOnly[] dates, JsonElement quote, double?[]? adjusted)
    {
        if (dates.Length > 0 && quote.Items().FirstOrDefault().Field("close").IsMissing())
        {
            throw new FormatException("'close' is missing");
        }

        var closes = Column(quote, "close", dates.Length);
        var opens = Column(quote, "open", dates.Length);
        var bars = new List<Bar>(dates.Length);
        for (var row = 0; row < dates.Length; row++)
        {
            if ((closes[row], (adjusted ?? closes)[row]) is ({ } close, { } adjustedClose))
            {
                bars.Add(new Bar(dates[row], adjustedClose, close, opens[row] ?? double.NaN));
            }
        }

        // The latest quote may follow the day's bar as a row of its own.
        if (bars is [.., var earlier, var latest] && earlier.Date == latest.Date)
        {
            bars.RemoveAt(bars.Count - 2);
        }

        return bars;
    }

    private static double?[] Column(JsonElement indicator, string name, int rows)
    {
        var column = indicator.Items().FirstOrDefault().Field(name);
        var values = column.IsMissing() ? new double?[rows] : [.. column.Items().Select(PriceOf)];
        return values.Length == rows ? values : throw new FormatException($"'{name}' does not have one value for each date");
    }

    private static IEnumerable<CorporateAction> ReadPayouts(JsonElement events, TimeZoneInfo zone)
    {
        ILookup<DateOnly, double> Amounts(string kind) => events.Field(kind).Values().ToLookup(
            item => DateOf(item.Field("date"), zone),
            item => item.RequiredNumber("amount") is >= 0 and var amount ? amount : throw new FormatException($"'{kind}' has an impossible amount"));

        var (dividends, gains) = (Amounts("dividends"), Amounts("capitalGains"));
        return dividends.Concat(gains).Select(day => day.Key).Distinct()
            .Select(day => new CorporateAction(day, dividends[day].Sum(), 1).WithListedGain(gains[day].Sum()));
    }

    /// <summary>Yahoo writes a price that it could not work out as text, such as "Infinity". That is one missing price.</summary>
    private static double? PriceOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.GetString()!.TrimStart('+', '-').ToUpperInvariant() is "INFINITY" or "INF" or "NAN"
            ? null
            : value.Number();

    private static CorporateAction ReadSplit(JsonElement split, TimeZoneInfo zone) =>
        new(DateOf(split.Field("date"), zone), 0, split.RequiredNumber("numerator") / split.RequiredNumber("denominator"));

    // The reply's own offset is that of the day of the request, and so is wrong for half of the year.
    private static TimeZoneInfo ZoneOf(JsonElement meta) =>
        TimeZones.TryFind(meta.Field("exchangeTimezoneName").Text() ?? "", out var zone)
            ? zone
            : throw new FormatException("its exchange's time zone is missing or unknown");

    private static DateOnly LastFinishedDay(JsonElement meta, TimeZoneInfo zone, DateTimeOffset now)
    {
        var session = meta.Field("currentTradingPeriod").Field("regular");
        var isUnfinished = !session.Field("end").IsMissing() && now - SessionCutoff.QuoteDelay < TimeOf(session.Field("end"));
        return isUnfinished ? DateOf(session.Field("start"), zone).AddDays(-1) : DateOnly.MaxValue;
    }

    private static DateOnly DateOf(JsonElement stamp, TimeZoneInfo zone)
    {
        // A midnight stamp can slip back an hour or two where Yahoo's daylight-saving rules are out of date.
        var local = TimeZoneInfo.ConvertTime(TimeOf(stamp), zone).DateTime;
        return DateOnly.FromDateTime(local is { Hour: >= 22, Minute: 0, Second: 0 } ? local.AddDays(1) : local);
    }

    private static DateTimeOffset TimeOf(JsonElement stamp) => stamp.Number() is { } seconds && Math.Abs(seconds) < LargestTimestamp
        ? DateTimeOffset.FromUnixTimeSeconds((long)seconds)
        : throw new FormatException("a timestamp is missing or out of range");
}

using System.Globalization;

namespace Drmv.MarketData;

/// <summary>Dates, prices and lists as messages show them, whatever the machine's locale.</summary>
internal static class MessageText
{
    private const int MaxNames = 8;

    public static string Day(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    public static string Moment(DateTimeOffset moment) => moment.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public static string Number(double value) => value.ToString("G7", CultureInfo.InvariantCulture);

    public static string Names(IEnumerable<string> names)
    {
        var all = names.ToList();
        var shown = string.Join(", ", all.Take(MaxNames));
        return all.Count > MaxNames ? $"{shown} and {Number(all.Count - MaxNames)} more" : shown;
    }

    public static MarketDataException BadData(string message) => new(MarketDataFault.BadData, message);
}

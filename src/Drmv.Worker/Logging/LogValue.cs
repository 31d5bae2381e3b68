using System.Text.Json.Nodes;
using Drmv.Worker.Output;

namespace Drmv.Worker.Logging;

/// <summary>A value in a log line: words in the message, and the exact value in a JSON line's field.</summary>
internal sealed record LogValue(string Text, JsonNode? Value)
{
    public static LogValue Money(decimal amount) => new(DisplayText.Money(amount), Json.Trimmed(amount));

    public static LogValue Price(decimal price) => new(DisplayText.Price(price), Json.Trimmed(price));

    public static LogValue Quantity(decimal quantity) => new(DisplayText.Quantity(quantity), Json.Trimmed(Math.Abs(quantity)));

    public static LogValue Time(DateTimeOffset time, TimeZoneInfo zone)
    {
        var local = TimeZoneInfo.ConvertTime(time, zone);
        return new($"{local:ddd yyyy-MM-dd HH:mm:ss} {zone.Id}", $"{local:yyyy-MM-ddTHH:mm:sszzz}");
    }

    public override string ToString() => Text;
}

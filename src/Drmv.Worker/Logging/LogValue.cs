using System.Text.Json.Nodes;
using Drmv.Worker.Output;

namespace Drmv.Worker.Logging;

/// <summary>A value in a log line: words in the message, and the exact value in a JSON line's field.</summary>
internal sealed record LogValue(string Text, JsonNode? Value)
{
    public static LogValue Money(decimal amount) => new(DisplayText.Money(amount), Json.Trimmed(amount));

    public static LogValue Price(decimal price) => new(DisplayText.Price(price), Json.Trimmed(price));

    public static LogValue Quantity(decimal quantity) => new(DisplayText.Quantity(quantity), Json.Trimmed(Math.Abs(quantity)));

    public override string ToString() => Text;
}

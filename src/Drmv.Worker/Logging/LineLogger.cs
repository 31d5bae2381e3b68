using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Logging;

/// <summary>Writes each entry as exactly one line, of text or of JSON.</summary>
internal sealed class LineLogger(string category, TextWriter writer, LogFormat format, TimeProvider clock) : ILogger
{
    private static readonly JsonSerializerOptions JsonOptions = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    /// <summary>Masked in debug lines, which quote exceptions whole.</summary>
    public IReadOnlyList<string> KnownSecrets { get; init; } = [];

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var time = $"{clock.GetUtcNow():yyyy-MM-ddTHH:mm:ss}Z";
        var level = logLevel == LogLevel.Information ? "info" : logLevel.Name();
        var message = exception is null ? formatter(state, null) : $"{formatter(state, exception)} {exception.Message}";
        var isDebug = logLevel <= LogLevel.Debug;
        message = isDebug ? Secrets.Redact(message, KnownSecrets) : message;
        try
        {
            writer.WriteLine(format == LogFormat.Json ? JsonLine(time, level, message, isDebug ? default : state) : $"{time} {level}: {OneLine(message)}");
        }
        catch (IOException)
        {
            // A full disk under the log must not stop the rebalancing.
        }
    }

    /// <summary>Text from a file or a feed must not be able to forge a line or move the cursor.</summary>
    private static string OneLine(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    private static JsonNode? ValueOf(object? value) => value switch
    {
        null => null,
        LogValue shown => shown.Value?.DeepClone(),
        DateOnly day => Json.Day(day),
        int number => number,
        double number when double.IsFinite(number) => number,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private string JsonLine<TState>(string time, string level, string message, TState state)
    {
        var line = new JsonObject { ["time"] = time, ["level"] = level, ["category"] = category, ["message"] = message };
        foreach (var (name, value) in state as IEnumerable<KeyValuePair<string, object?>> ?? [])
        {
            if (name != "{OriginalFormat}")
            {
                line.TryAdd(JsonNamingPolicy.CamelCase.ConvertName(name), ValueOf(value));
            }
        }

        return line.ToJsonString(JsonOptions);
    }
}

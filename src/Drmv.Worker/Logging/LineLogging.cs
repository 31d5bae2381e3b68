using System.Text;
using Drmv.Worker.Settings;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Logging;

/// <summary>Sends the daemon's log to a writer.</summary>
/// <remarks>
/// A ConsoleFormatter would hold the same formatting code, and the console logger that runs it can write only to the process's own
/// streams. Commands write to the streams that they are given, so a provider of our own would be needed as well.
/// </remarks>
internal static class LineLogging
{
    /// <summary>The daemon reports their failures in its own words. The Logging section can name them to hear more.</summary>
    private static readonly string[] Frameworks = ["Microsoft", "System", "Quartz", "Npgsql", "OpenTelemetry"];

    public static void AddLines(this ILoggingBuilder logging, DrmvSettings settings, TimeProvider clock, TextWriter writer)
    {
        logging.Services.AddSingleton<ILoggerProvider>(new Provider(TextWriter.Synchronized(writer), settings.LogFormat, clock));
        Array.ForEach(Frameworks, category => logging.AddFilter(category, LogLevel.None));
        if (settings.Logging is not null)
        {
            logging.AddConfiguration(Read(settings.Logging.ToJsonString()));
        }
    }

    private static IConfiguration Read(string json)
    {
        try
        {
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(json));
            var section = new ConfigurationBuilder().AddJsonStream(stream).Build();
            var levels = section.AsEnumerable().Where(entry => entry.Key.Contains("LogLevel:", StringComparison.OrdinalIgnoreCase));
            var (key, value) = levels.FirstOrDefault(level => level.Value is { Length: > 0 } name && !Enum.TryParse<LogLevel>(name, true, out _));
            if (key is not null)
            {
                throw new DrmvException(
                    ExitCode.BadUsage, $"Logging:{key} is \"{value}\". It must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}.");
            }

            return section;
        }
        catch (FormatException)
        {
            throw new DrmvException(
                ExitCode.BadUsage, "Logging must be an object that has each key once, such as { \"LogLevel\": { \"Default\": \"Warning\" } }.");
        }
    }

    private sealed class Provider(TextWriter writer, LogFormat format, TimeProvider clock) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => new LineLogger(categoryName, writer, format, clock);

        public void Dispose()
        {
            // The writer is the caller's.
        }
    }
}

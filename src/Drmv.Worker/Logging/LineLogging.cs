using System.Text;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage.Databases;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Logging;

/// <summary>Sends the daemon's log to a writer.</summary>
/// <remarks>
/// A ConsoleFormatter would hold the same formatting code, and the console logger that runs it can write only to the process's own
/// streams. Commands write to the streams that they are given, so a provider of our own would be needed as well.
/// </remarks>
internal static class LineLogging
{
    /// <summary>The least level that each library logs at, unless the Logging section names it.</summary>
    /// <remarks>The daemon reports the host's and the web server's failures in its own words.</remarks>
    private static readonly Dictionary<string, LogLevel> Libraries = new()
    {
        ["Quartz"] = LogLevel.Error,
        ["Npgsql"] = LogLevel.Error,
        ["Microsoft"] = LogLevel.None,
        ["System"] = LogLevel.None,
        ["OpenTelemetry"] = LogLevel.None,
    };

    public static ILoggerFactory CreateFactory(DrmvSettings settings, TimeProvider clock, TextWriter writer) => LoggerFactory.Create(logging =>
    {
        logging.AddProvider(new Provider(TextWriter.Synchronized(writer), settings.LogFormat, [.. SecretsOf(settings.Store), .. settings.Secrets], clock));
        foreach (var (category, level) in Libraries)
        {
            logging.AddFilter(category, level);
        }

        if (settings.Logging is not null)
        {
            logging.AddConfiguration(Read(settings.Logging.ToJsonString()));
        }
    });

    /// <summary>The store's passwords as the driver is given them, wherever they came from.</summary>
    private static string[] SecretsOf(string store) => TextFormat.IsPostgresUrl(store) && PostgresUrl.Parse(store) is var options
        ? [.. new[] { options.ConnectionString, options.Password, options.SslPassword }.OfType<string>()]
        : [];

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

    private sealed class Provider(TextWriter writer, LogFormat format, string[] secrets, TimeProvider clock) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName)
        {
            var lines = new LineLogger(categoryName, writer, format, clock) { KnownSecrets = secrets };
            return Libraries.ContainsKey(categoryName.Split('.')[0]) ? new LibraryLogger(lines, secrets, clock) : lines;
        }

        public void Dispose()
        {
            // The writer is the caller's.
        }
    }
}

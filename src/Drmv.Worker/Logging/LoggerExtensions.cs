using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Logging;

internal static class LoggerExtensions
{
    /// <summary>Follows the line that reports a failure. Only a fault of ours has a stack trace worth reading.</summary>
    public static void LogStackTrace(this ILogger log, Exception error)
    {
        if (log.IsEnabled(LogLevel.Debug) && Failure.Of(error).Fault is not null)
        {
            log.LogDebug("{StackTrace}", error.ToString());
        }
    }
}

using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Logging;

/// <summary>Passes on a library's entries as plain messages, with secrets masked and without endless repeats.</summary>
internal sealed class LibraryLogger(ILogger inner, IReadOnlyList<string> secrets, TimeProvider clock) : ILogger
{
    /// <summary>While its database is down, Quartz reports the same error every few seconds.</summary>
    private static readonly TimeSpan RepeatInterval = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<(int Event, string? Cause), DateTimeOffset> lastLogged = new();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        // A cancelled call is the daemon stopping.
        var cause = exception?.GetBaseException();
        if (cause is OperationCanceledException || (logLevel >= LogLevel.Error && IsRepeat((eventId.Id, cause?.Message))))
        {
            return;
        }

        var message = string.Join(' ', new[] { formatter(state, exception), exception?.Message, cause?.Message }.OfType<string>().Select(WithoutStack).Distinct());
        var masked = Secrets.Redact(message, secrets);
        inner.Log(logLevel == LogLevel.Error && MayPass(exception) ? LogLevel.Warning : logLevel, eventId, masked, exception: null, (text, _) => text);
    }

    /// <summary>Quartz puts whole exceptions into some messages.</summary>
    private static string WithoutStack(string message) => message.Split(["\n ---> ", "\n   at "], StringSplitOptions.TrimEntries)[0];

    /// <summary>In this log an outage is a warning, and an error is what a person must mend.</summary>
    private static bool MayPass(Exception? error) => error is not null && (error is DbException { IsTransient: true } || MayPass(error.InnerException));

    private bool IsRepeat((int Event, string? Cause) error)
    {
        var now = clock.GetUtcNow();
        foreach (var old in lastLogged.Where(entry => now - entry.Value >= RepeatInterval))
        {
            lastLogged.TryRemove(old);
        }

        return !lastLogged.TryAdd(error, now);
    }
}

using System.Net;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Notifications;

/// <summary>Sends what waits in the outbox. A message leaves the outbox only once it is sent, so a crash may repeat one but never loses one.</summary>
/// <param name="warn">Is never given a URL.</param>
internal sealed class OutboxSender(IOutbox outbox, DrmvSettings settings, TimeProvider clock, Action<string> warn) : IDisposable
{
    private const int MostReplyBytes = 1 << 20;

    /// <summary>So many failures are tried again at the very next chance, before waits begin.</summary>
    private const int PromptAttempts = 3;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(6);

    /// <summary>By then the next week's news has replaced it.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(7);

    private readonly Dictionary<string, NotifyTarget> targets =
        settings.Portfolios.SelectMany(portfolio => portfolio.Notify).DistinctBy(Notice.IdOf).ToDictionary(Notice.IdOf);

    private readonly Lazy<HttpClient> client = new(() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
        {
            Timeout = Timeout,
            MaxResponseContentBufferSize = MostReplyBytes,
        });

    /// <summary>One pass. A target that fails is left for the next pass, so that it holds up no other.</summary>
    public async Task SendDueAsync(CancellationToken cancellationToken)
    {
        var working = targets.Keys.ToHashSet();
        while (working.Count > 0 && await outbox.ClaimAsync(working, clock.GetUtcNow(), Lease, cancellationToken) is { } claimed)
        {
            var message = claimed.Message;
            var target = targets[message.Target];
            var refusal = await SendAsync(target, message, cancellationToken);
            var now = clock.GetUtcNow();
            if (refusal is null)
            {
                await outbox.FinishAsync(claimed.Id, wasSent: true, CancellationToken.None);
                continue;
            }

            var what = $"The {target.Kind.Name()} notification for portfolio {message.Portfolio} was not delivered: {refusal.Cause}.";
            if (refusal.IsFinal || now - claimed.CreatedAt > Lifetime)
            {
                await outbox.FinishAsync(claimed.Id, wasSent: false, CancellationToken.None);
                warn($"{what} It was given up. Check that target's Url under Notify.");
            }
            else
            {
                await outbox.PostponeAsync(claimed.Id, now + Wait(claimed.Attempts, refusal.RetryAfter), CancellationToken.None);
                warn($"{what} It stays in the outbox, and will be tried again.");
            }

            if (!refusal.IsFinal)
            {
                working.Remove(message.Target);
            }
        }
    }

    public void Dispose()
    {
        if (client.IsValueCreated)
        {
            client.Value.Dispose();
        }
    }

    private static TimeSpan Wait(int attempts, TimeSpan? asked)
    {
        var minutes = asked?.TotalMinutes ?? (attempts <= PromptAttempts ? 0 : Math.Pow(2, attempts - PromptAttempts));
        return TimeSpan.FromMinutes(Math.Clamp(minutes, 0, LongestWait.TotalMinutes));
    }

    /// <summary>Null where the message was delivered. Exceptions' own texts can quote the URL, so they are never passed on.</summary>
    private async Task<Refusal?> SendAsync(NotifyTarget target, OutboxMessage message, CancellationToken cancellationToken)
    {
        try
        {
            using var request = NoticeRequest.For(target, message.Portfolio, Notice.From(message));
            using var reply = await client.Value.SendAsync(request, cancellationToken);
            if (reply.IsSuccessStatusCode)
            {
                // The hosted Healthchecks service answers 200 for a check that does not exist.
                var isUnknown = target.Kind == NotifyKind.Heartbeat && (await reply.Content.ReadAsByteArrayAsync(cancellationToken)).AsSpan().StartsWith("OK (not found)"u8);
                return isUnknown ? new("the service has no such check", IsFinal: true) : null;
            }

            var mayPass = reply.StatusCode is HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout or >= HttpStatusCode.InternalServerError;
            return new($"HTTP {(int)reply.StatusCode}", IsFinal: !mayPass, reply.Headers.RetryAfter?.Delta ?? (reply.Headers.RetryAfter?.Date - clock.GetUtcNow()));
        }
        catch (HttpRequestException error)
        {
            return new($"the call failed ({error.HttpRequestError})", IsFinal: false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            return new($"no answer in {Timeout.TotalSeconds} seconds", IsFinal: false);
        }
    }

    private sealed record Refusal(string Cause, bool IsFinal, TimeSpan? RetryAfter = null);
}

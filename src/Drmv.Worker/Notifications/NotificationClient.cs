using System.Net;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Notifications;

/// <param name="IsFinal">Whether another attempt would fail the same way.</param>
internal sealed record DeliveryFailure(string Cause, bool IsFinal, TimeSpan? RetryAfter = null);

/// <summary>Makes one attempt to deliver a notification over HTTP.</summary>
internal sealed class NotificationClient(TimeProvider clock) : IDisposable
{
    private const int MaxReplyBytes = 1 << 20;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly Lazy<HttpClient> client = new(() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
        {
            Timeout = Timeout,
            MaxResponseContentBufferSize = MaxReplyBytes,
        });

    /// <summary>Null where it was delivered. Exceptions' own texts can quote the URL, so they are never passed on.</summary>
    public async Task<DeliveryFailure?> SendAsync(NotifyTarget target, string portfolio, Notification notification, CancellationToken cancellationToken)
    {
        try
        {
            using var request = NotificationRequest.For(target, portfolio, notification);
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

    public void Dispose()
    {
        if (client.IsValueCreated)
        {
            client.Value.Dispose();
        }
    }
}

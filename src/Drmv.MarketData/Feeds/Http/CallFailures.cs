using System.Globalization;
using System.Net;
using System.Net.Http.Headers;

namespace Drmv.MarketData.Feeds.Http;

/// <summary>Recognises outages and throttling, which look alike at every service and may come with any status.</summary>
internal static class CallFailures
{
    /// <summary>Null where the reply is an answer, good or bad, that repeating the call would not change.</summary>
    public static CallFailure? In(ServiceReply reply, HttpResponseHeaders headers, DateTimeOffset now)
    {
        if (reply.Says("run over your"))
        {
            return new CallFailure(MarketDataFault.Throttled, "is limiting calls: the plan's quota is used up") { Retries = 0 };
        }

        var status = (int)reply.Status;
        var isThrottled = reply.Status == HttpStatusCode.TooManyRequests || reply.Says("too many requests");
        if (!isThrottled && status < 500 && reply.Status != HttpStatusCode.RequestTimeout)
        {
            return reply.IsSuccess && !reply.LooksLikeJson
                ? new CallFailure(MarketDataFault.Unavailable, "sent a notice or a web page in place of prices")
                : null;
        }

        var wait = RetryAfter(headers, now) ?? (isThrottled ? QuotaReset(headers, now) : null);
        if (wait > CallPipeline.LongestRetryAfter)
        {
            var message = FormattableString.Invariant($"is limiting calls, and asks for a wait of {wait.Value.TotalSeconds:F0} seconds");
            return new CallFailure(MarketDataFault.Throttled, message) { Retries = 0 };
        }

        return isThrottled
            ? new CallFailure(MarketDataFault.Throttled, $"is limiting calls (HTTP {status})") { RetryAfter = wait }
            : new CallFailure(MarketDataFault.Unavailable, $"is unavailable (HTTP {status})") { RetryAfter = wait };
    }

    /// <summary>Describes a broken connection in our own words: the error's message may quote what the other end sent.</summary>
    public static CallFailure Of(Exception error)
    {
        var cause = (error as HttpRequestException)?.HttpRequestError switch
        {
            HttpRequestError.NameResolutionError => "its host name was not found",
            HttpRequestError.ConnectionError => "no connection could be made",
            HttpRequestError.SecureConnectionError => "no secure connection could be made",
            HttpRequestError.ProxyTunnelError => "the proxy refused the connection",
            _ => "its reply was cut short or garbled",
        };
        return new CallFailure(MarketDataFault.Unavailable, $"cannot be reached: {cause}");
    }

    private static TimeSpan? RetryAfter(HttpResponseHeaders headers, DateTimeOffset now)
    {
        var wait = headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - (headers.Date ?? now));
        return wait > TimeSpan.Zero ? wait : null;
    }

    // Alpaca names the end of its one-minute window, in whole Unix seconds, in place of Retry-After.
    private static TimeSpan? QuotaReset(HttpResponseHeaders headers, DateTimeOffset now)
    {
        if (!headers.TryGetValues("X-RateLimit-Reset", out var values)
            || !uint.TryParse(values.First(), CultureInfo.InvariantCulture, out var reset))
        {
            return null;
        }

        var wait = DateTimeOffset.FromUnixTimeSeconds(reset) - (headers.Date ?? now);
        return wait > TimeSpan.Zero ? wait : null;
    }
}

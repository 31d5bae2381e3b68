using Polly;
using Polly.CircuitBreaker;
using Polly.RateLimiting;
using Polly.Retry;
using Polly.Timeout;

namespace Drmv.MarketData.Feeds.Http;

/// <summary>How patient to be with a service.</summary>
/// <param name="Spacing">The least time between calls.</param>
/// <param name="FirstBackoff">The typical wait before the first retry. It doubles each time.</param>
/// <param name="Silence">How long the service may send nothing.</param>
internal sealed record CallTimes(TimeSpan Spacing, TimeSpan FirstBackoff, TimeSpan Silence)
{
    /// <summary>A server on this machine has no quota, and answers at once or not at all.</summary>
    public static CallTimes For(Uri origin, ServiceProfile profile) => origin.IsLoopback
        ? new(TimeSpan.Zero, TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(4.5))
        : new(profile.CallSpacing, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(10));
}

/// <summary>The policies round each call, outermost first: circuit breaker, retries, rate limit, timeout.</summary>
internal static class CallPipeline
{
    public const int MaxRetries = 3;

    public static readonly TimeSpan LongestRetryAfter = TimeSpan.FromSeconds(90);
    public static readonly TimeSpan LongestAttempt = TimeSpan.FromMinutes(3);

    public static ResiliencePipeline Build(CallTimes times, TimeProvider clock)
    {
        var pacer = new CallPacer(times.Spacing, clock);

        // The breaker stands outside the retries, so a service that often needs a second try is not cut off.
        var breaker = new CircuitBreakerStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<CallFailure>().Handle<TimeoutRejectedException>(),
            MinimumThroughput = 3,
            FailureRatio = 0.5,
            SamplingDuration = TimeSpan.FromMinutes(2),
            BreakDuration = TimeSpan.FromSeconds(30),
        };
        var retry = new RetryStrategyOptions
        {
            ShouldHandle = attempt => new(attempt.Outcome.Exception is CallFailure failure && attempt.AttemptNumber < failure.Retries),
            MaxRetryAttempts = MaxRetries,
            Delay = times.FirstBackoff,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            DelayGenerator = attempt => new((attempt.Outcome.Exception as CallFailure)?.RetryAfter),
        };

        return new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddCircuitBreaker(breaker)
            .AddRetry(retry)
            .AddRateLimiter(new RateLimiterStrategyOptions { RateLimiter = call => pacer.WaitAsync(call.Context.CancellationToken) })
            .AddTimeout(LongestAttempt)
            .Build();
    }
}

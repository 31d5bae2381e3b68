using System.Net;
using System.Text.Json;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;

namespace Drmv.MarketData.Feeds.Http;

/// <summary>Calls one service, and turns its failures into clear errors.</summary>
internal sealed class ServiceClient : IDisposable
{
    private const string ThrottlingAdvice = "Try again later. If it lasts, send another ServiceOptions.UserAgent, or choose another feed.";

    // Yahoo throttles an agent of the bare form name/version.
    private static readonly string OwnUserAgent = $"Mozilla/5.0 (compatible; Drmv/{typeof(ServiceClient).Assembly.GetName().Version?.ToString(2)})";

    private readonly ServiceProfile profile;
    private readonly ServiceOptions options;
    private readonly CallTimes times;
    private readonly ResiliencePipeline pipeline;
    private readonly HttpClient http;

    public ServiceClient(ServiceProfile profile, ServiceOptions options)
    {
        this.profile = profile;
        this.options = options;
        Origin = options.Origin ?? profile.Origin;
        Name = options.Origin is null ? profile.Name : $"{profile.Name} at {Origin}";

        var address = new Uri(Origin);
        times = CallTimes.For(address, profile);
        pipeline = CallPipeline.Build(times, options.Clock);
        http = new HttpClient(HandlerFor(address)) { BaseAddress = address, Timeout = Timeout.InfiniteTimeSpan };

        var agent = string.Concat((options.UserAgent ?? "").Where(c => char.IsBetween(c, ' ', '~'))).Trim();
        http.DefaultRequestHeaders.TryAddWithoutValidation("User-Agent", agent.Length > 0 ? agent : OwnUserAgent);
        http.DefaultRequestHeaders.Accept.ParseAdd("application/json");
    }

    public string Origin { get; }

    /// <summary>The service, with its address if that is not the usual one.</summary>
    public string Name { get; }

    private string OutageAdvice =>
        options.Origin is null ? "Check the network, or try again later." : "Check ServiceOptions.BaseUrl, or try again later.";

    public static SocketsHttpHandler HandlerFor(Uri address) => new()
    {
        // A redirect would carry the key headers to wherever it points.
        AllowAutoRedirect = false,
        AutomaticDecompression = DecompressionMethods.GZip,
        // Renewing connections lets a long-lived process follow changes in DNS.
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        UseCookies = false,
        UseProxy = !address.IsLoopback,
    };

    public void RequireKeys()
    {
        foreach (var header in profile.Keys)
        {
            var key = header.Key(options)?.Trim();
            if (string.IsNullOrEmpty(key))
            {
                throw new MarketDataException(MarketDataFault.BadKey, $"{Name} needs a key. Set {header.Option}.");
            }

            if (!key.All(c => char.IsBetween(c, ' ', '~')))
            {
                throw new MarketDataException(MarketDataFault.BadKey, $"{header.Option} holds a character that no key has. Copy it again.");
            }
        }
    }

    /// <summary>Gets a reply that is neither an outage nor throttling. It may still be an error.</summary>
    public async Task<ServiceReply> GetAsync(string pathAndQuery, CancellationToken cancellationToken)
    {
        try
        {
            return await pipeline.ExecuteAsync(token => SendAsync(pathAndQuery, token), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is CallFailure or BrokenCircuitException or TimeoutRejectedException)
        {
            // An open circuit repeats the failure that opened it, so throttling is still reported as throttling.
            var failure = error as CallFailure ?? error.InnerException as CallFailure;
            var fault = failure?.Fault ?? MarketDataFault.Unavailable;
            var advice = fault == MarketDataFault.Throttled ? ThrottlingAdvice : OutageAdvice;
            throw new MarketDataException(fault, $"{Name} {failure?.Message ?? "took too long to send its reply"}. {advice}");
        }
    }

    /// <summary>Reads a successful reply's JSON. Any other reply, or any fault in its shape, becomes a clear error.</summary>
    public T Read<T>(ServiceReply reply, string subject, Func<JsonElement, T> read)
    {
        if (!reply.IsSuccess)
        {
            throw StatusError(reply, subject);
        }

        try
        {
            using var document = JsonDocument.Parse(reply.Body);
            return read(document.RootElement);
        }
        catch (FormatException error)
        {
            throw Unreadable(subject, error.Message);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The parser finds a badly encoded string only when it is read, and then throws the second of these.
            throw Unreadable(subject, "it is not valid JSON");
        }
    }

    public MarketDataException Unreadable(string subject, string reason) => new(
        MarketDataFault.BadData,
        $"The reply from {Name} for {subject} cannot be used: {reason}. Try again later, or choose another feed.");

    public MarketDataException StatusError(ServiceReply reply, string subject)
    {
        var status = (int)reply.Status;
        if (reply.IsDenied && profile.Keys.Count > 0)
        {
            return KeyError(reply, subject);
        }

        var message = status switch
        {
            >= 300 and < 400 => $"redirects the call for {subject} (HTTP {status}), and redirects are not followed. Check ServiceOptions.BaseUrl.",
            404 => $"has no price service at that address (HTTP 404, but not about {subject}). Check ServiceOptions.BaseUrl and any proxy.",
            _ => $"answered the call for {subject} with an error (HTTP {status}). {OutageAdvice}",
        };
        return new MarketDataException(MarketDataFault.Unavailable, $"{Name} {message}");
    }

    public MarketDataException KeyError(ServiceReply reply, string subject)
    {
        var keys = string.Join(" and ", profile.Keys.Select(header => header.Option));
        return new MarketDataException(
            MarketDataFault.BadKey,
            $"{Name} does not accept the key for {subject} (HTTP {(int)reply.Status}). "
            + $"Check {keys}, and that the plan covers these prices.");
    }

    public void Dispose() => http.Dispose();

    private async ValueTask<ServiceReply> SendAsync(string pathAndQuery, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(pathAndQuery, UriKind.Relative));
        foreach (var header in profile.Keys)
        {
            request.Headers.TryAddWithoutValidation(header.Name, header.Prefix + header.Key(options)?.Trim());
        }

        using var silence = new CancellationTokenSource(times.Silence, options.Clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, silence.Token);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, either.Token).ConfigureAwait(false);
            var body = await ReplyBody.ReadAsync(response.Content, Heard, either.Token).ConfigureAwait(false);
            var reply = new ServiceReply(response.StatusCode, body ?? throw TooLarge());
            return CallFailures.In(reply, response.Headers, options.Clock.GetUtcNow()) is { } failure ? throw failure : reply;
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new CallFailure(MarketDataFault.Unavailable, "does not answer") { Retries = 1 };
        }
        catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw CallFailures.Of(error);
        }

        void Heard() => silence.CancelAfter(times.Silence);
    }

    private MarketDataException TooLarge() =>
        new(MarketDataFault.BadData, $"{Name} sent a reply larger than the limit of {ReplyBody.LimitMegabytes} MB. Check ServiceOptions.BaseUrl.");
}

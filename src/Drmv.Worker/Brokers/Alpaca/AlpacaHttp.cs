using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Drmv.Worker.Settings;
using Polly;

namespace Drmv.Worker.Brokers.Alpaca;

/// <param name="Status">0 where no reply came.</param>
/// <param name="Message">What went wrong, fit to show.</param>
internal sealed record AlpacaReply(int Status, JsonNode? Body, string Message)
{
    public bool IsSuccess => Status is >= 200 and < 300;

    public bool MayPass => Status is 0 or 408 or 429 or >= 500 || (IsSuccess && Status != 204 && Body is null);
}

/// <summary>Calls to Alpaca's trading API. Its waits are for another machine, so they run on real time whatever clock the program has.</summary>
internal sealed class AlpacaHttp : IDisposable
{
    private const int LongestMessage = 200;

    private readonly BrokerSettings settings;
    private readonly HttpClient http;
    private readonly ResiliencePipeline<AlpacaReply> retry;

    /// <summary>Alpaca allows 200 calls a minute. A server on this machine has no quota.</summary>
    private readonly TimeSpan spacing;
    private long lastCall;

    public AlpacaHttp(BrokerSettings settings)
    {
        if (!IsKey(settings.ApiKey) || !IsKey(settings.ApiSecret))
        {
            throw new DrmvException(
                ExitCode.BadUsage, "The broker needs Broker:ApiKey and Broker:ApiSecret. Set both to the paper account's keys, exactly as Alpaca shows them.");
        }

        this.settings = settings;
        var isLocal = settings.Origin.IsLoopback;
        spacing = isLocal ? TimeSpan.Zero : TimeSpan.FromMilliseconds(320);

        // A redirect would take the keys, and perhaps an order, to another host.
        http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !isLocal })
        {
            BaseAddress = settings.Origin,
            Timeout = TimeSpan.FromSeconds(10),
            MaxResponseContentBufferSize = 32 << 20,
            DefaultRequestHeaders = { { "APCA-API-KEY-ID", settings.ApiKey }, { "APCA-API-SECRET-KEY", settings.ApiSecret } },
        };
        retry = new ResiliencePipelineBuilder<AlpacaReply>().AddRetry(new()
        {
            ShouldHandle = attempt => new(attempt.Outcome.Result is { MayPass: true } reply && (reply.Status == 429 || attempt.AttemptNumber < 3)),
            MaxRetryAttempts = 6,
            BackoffType = DelayBackoffType.Exponential,
            Delay = isLocal ? TimeSpan.FromMilliseconds(25) : TimeSpan.FromSeconds(1),
        }).Build();
    }

    /// <summary>For calls that are safe to repeat.</summary>
    public async Task<AlpacaReply> RetryAsync(HttpMethod method, string path, CancellationToken cancellationToken) =>
        await retry.ExecuteAsync(async token => await CallOnceAsync(method, path, body: null, token), cancellationToken);

    public async Task<AlpacaReply> CallOnceAsync(HttpMethod method, string path, JsonNode? body, CancellationToken cancellationToken)
    {
        if (lastCall != 0 && spacing - Stopwatch.GetElapsedTime(lastCall) is { Ticks: > 0 } wait)
        {
            await Task.Delay(wait, cancellationToken);
        }

        lastCall = Stopwatch.GetTimestamp();
        using var request = new HttpRequestMessage(method, path);
        request.Content = body is null ? null : new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json");
        try
        {
            using var response = await http.SendAsync(request, cancellationToken);
            var json = Parse(await response.Content.ReadAsByteArrayAsync(cancellationToken));
            var message = (json as JsonObject)?["message"]?.ToString() ?? $"HTTP {(int)response.StatusCode}{(json is null ? ", with no JSON" : "")}";
            return new((int)response.StatusCode, json, Shown(message));
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return new(0, null, error is OperationCanceledException ? "no reply in time" : Shown(error.GetBaseException().Message));
        }
    }

    public DrmvException Failure(AlpacaReply reply) => (HttpStatusCode)reply.Status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
        ? new(ExitCode.BadUsage, $"The broker at {settings} refused the keys ({reply.Message}). Check Broker:ApiKey and Broker:ApiSecret: a paper account has its own.")
        : new(ExitCode.Unreachable, $"The broker at {settings} cannot be reached or gave no usable answer ({reply.Message}). Try again later, or check Broker:BaseUrl.")
        {
            MayPass = true,
        };

    /// <summary>Text from the broker, which may echo a key.</summary>
    public string Shown(string text)
    {
        var shown = text.Replace(settings.ApiSecret!, "***", StringComparison.OrdinalIgnoreCase).Replace(settings.ApiKey!, "***", StringComparison.OrdinalIgnoreCase);
        return string.Concat(shown.Take(LongestMessage).Select(letter => char.IsControl(letter) ? ' ' : letter)).TrimEnd('.', ' ');
    }

    public void Dispose() => http.Dispose();

    private static bool IsKey(string? key) => key is { Length: > 0 } && key.All(letter => letter is > ' ' and <= '~');

    private static JsonNode? Parse(byte[] body)
    {
        try
        {
            return JsonNode.Parse(body, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Drmv.Tests;

/// <summary>Yahoo, Tiingo and Alpaca at one loopback address, all telling the same <see cref="TradedStock"/>s.</summary>
internal sealed class VendorServer : IAsyncDisposable
{
    public const string ApiKey = "key-7f3a9c51e2";
    public const string ApiSecret = "secret-b84d06aa17";

    private readonly WebApplication app;
    private readonly ConcurrentQueue<VendorReply> script = new();
    private readonly ConcurrentQueue<VendorRequest> requests = new();

    private VendorServer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        app = builder.Build();
        app.Run(AnswerAsync);
    }

    public Uri Url => new(app.Urls.Single());

    /// <summary>By ticker, with a share class after a dash (BRK-B). Remove one to delist it.</summary>
    public ConcurrentDictionary<string, TradedStock> Listings { get; } = new();

    /// <summary>The last day that the vendors know of. History is adjusted for the dividends and splits up to it.</summary>
    public DateOnly Today { get; set; } = DateOnly.MaxValue;

    /// <summary>The most rows on one of Alpaca's pages, whatever limit is asked for.</summary>
    public int PageSize { get; set; } = 10_000;

    /// <summary>Sees every call that is not scripted, and returns an answer, or null to let the vendor give its own.</summary>
    public Func<VendorRequest, VendorReply?>? Intercept { get; set; }

    /// <summary>Every call so far, oldest first.</summary>
    public IReadOnlyList<VendorRequest> Requests => [.. requests];

    public static async Task<VendorServer> StartAsync()
    {
        var server = new VendorServer();
        await server.app.StartAsync();
        return server;
    }

    /// <summary>Answers the next calls with these, one each.</summary>
    public void Script(params IEnumerable<VendorReply> replies)
    {
        foreach (var reply in replies)
        {
            script.Enqueue(reply);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private Task AnswerAsync(HttpContext context)
    {
        var request = new VendorRequest(
            context.Request.Path.Value ?? "",
            context.Request.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()),
            context.Request.Headers.ToDictionary(pair => pair.Key, pair => pair.Value.ToString(), StringComparer.OrdinalIgnoreCase));
        requests.Enqueue(request);
        var reply = script.TryDequeue(out var scripted) ? scripted : Intercept?.Invoke(request) ?? Route(request);
        return reply.WriteAsync(context);
    }

    private VendorReply Route(VendorRequest request) => request.Path.Split('/') switch
    {
        ["", "v8", "finance", "chart", var symbol] => YahooVendor.Chart(this, request, symbol),
        ["", "tiingo", "daily", var symbol, "prices"] => TiingoVendor.Prices(this, request, symbol),
        ["", "v2", "stocks", "bars"] => AlpacaVendor.Bars(this, request),
        ["", "v1", "corporate-actions"] => AlpacaVendor.Actions(this, request),
        _ => VendorReply.Text(404, "No such page"),
    };
}

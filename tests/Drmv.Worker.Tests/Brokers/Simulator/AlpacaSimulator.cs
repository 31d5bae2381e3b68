using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Drmv.Worker.Tests.Brokers.Simulator;

/// <summary>What goes wrong with one call.</summary>
internal enum Fault
{
    None,

    /// <summary>A 503, and the call has no effect.</summary>
    Outage,
    Throttled,

    /// <summary>The connection breaks before the call has any effect.</summary>
    LostRequest,

    /// <summary>The call has its effect, and then the connection breaks.</summary>
    LostReply,

    /// <summary>The call has its effect, and a gateway answers 504.</summary>
    GatewayTimeout,
}

/// <summary>One call, and the answer that the account gave it.</summary>
internal sealed record Call(string Method, string Path, IReadOnlyDictionary<string, string> Query, string Body)
{
    public int Status { get; init; }

    public string Reply { get; init; } = "";

    public bool IsOrder => Method == "POST";
}

/// <summary>Alpaca's trading API for one <see cref="PaperAccount"/>, over HTTP on loopback.</summary>
internal sealed class AlpacaSimulator : IAsyncDisposable
{
    public const string ApiKey = "PKSIM4D7A19C3E52B";
    public const string ApiSecret = "sim-secret-6e0f93b7c1d84a25";

    private readonly WebApplication app;
    private readonly ConcurrentQueue<Call> calls = new();
    private readonly Lock guard = new();

    private AlpacaSimulator(PaperAccount account)
    {
        Account = account;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        app = builder.Build();
        app.Run(AnswerAsync);
    }

    /// <summary>Change it between calls, or from <see cref="FaultOf"/>.</summary>
    public PaperAccount Account { get; }

    public Uri Url => new(app.Urls.Single());

    /// <summary>Sees each call first, one at a time.</summary>
    public Func<Call, Fault> FaultOf { get; set; } = _ => Fault.None;

    /// <summary>Those that reached the account, oldest first.</summary>
    public IReadOnlyList<Call> Calls => [.. calls];

    public static async Task<AlpacaSimulator> StartAsync(PaperAccount account)
    {
        var simulator = new AlpacaSimulator(account);
        await simulator.app.StartAsync();
        return simulator;
    }

    /// <summary>Points a workspace's broker here.</summary>
    public void Serve(Workspace workspace)
    {
        workspace.Environment["Drmv__Broker__Kind"] = "alpaca";
        workspace.Environment["Drmv__Broker__BaseUrl"] = Url.AbsoluteUri;
        workspace.Environment["Drmv__Broker__ApiKey"] = ApiKey;
        workspace.Environment["Drmv__Broker__ApiSecret"] = ApiSecret;
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static (int, object?) Error(int status, int code, string message) => (status, new { code, message });

    private async Task AnswerAsync(HttpContext context)
    {
        var request = context.Request;
        using var reader = new StreamReader(request.Body);
        var call = new Call(request.Method, request.Path.Value!, request.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()), await reader.ReadToEndAsync());
        var (key, secret) = (request.Headers["APCA-API-KEY-ID"].ToString(), request.Headers["APCA-API-SECRET-KEY"].ToString());
        Fault fault;
        lock (guard)
        {
            fault = FaultOf(call);
            if (fault is Fault.None or Fault.LostReply or Fault.GatewayTimeout)
            {
                Account.Step();

                // The echo stands for any proxy or service that repeats what it was sent.
                var (status, body) = (key, secret) is (ApiKey, ApiSecret) ? Route(call) : Error(401, 40110000, $"access key verification failed for {key}:{secret}");
                calls.Enqueue(call = call with { Status = status, Reply = body is null ? "" : JsonSerializer.Serialize(body) });
            }
        }

        if (fault is Fault.LostRequest or Fault.LostReply)
        {
            context.Abort();
            return;
        }

        context.Response.StatusCode = fault switch { Fault.Outage => 503, Fault.Throttled => 429, Fault.GatewayTimeout => 504, _ => call.Status };
        if (context.Response.StatusCode != 204)
        {
            context.Response.ContentType = fault == Fault.None ? "application/json" : "text/html";
            await context.Response.WriteAsync(fault == Fault.None ? call.Reply : "<html>Try again later.</html>");
        }
    }

    private (int Status, object? Body) Route(Call call) => (call.Method, call.Path.Split('/')[1..]) switch
    {
        ("GET", ["v2", "account"]) => (200, AlpacaBodies.Account(Account)),
        ("GET", ["v2", "clock"]) => (200, AlpacaBodies.Clock(Account)),
        ("GET", ["v2", "positions"]) => (200, AlpacaBodies.Positions(Account)),
        ("GET", ["v2", "account", "activities"]) => (200, Activities(call.Query).Select(AlpacaBodies.Activity)),
        ("GET", ["v2", "assets", var symbol]) =>
            Account.PriceOf(symbol) is null ? Error(404, 40410000, $"asset not found for {symbol}") : (200, AlpacaBodies.Asset(Account, symbol)),
        ("GET", ["v2", "orders"]) => (200, Account.Orders.Where(order => order.IsOpen).Reverse().Select(AlpacaBodies.Order)),
        ("GET", ["v2", "orders:by_client_order_id"]) => Account.Orders.Find(order => order.ClientId == call.Query["client_order_id"]) is { } order
            ? (200, AlpacaBodies.Order(order))
            : Error(404, 40410000, $"order not found for {call.Query["client_order_id"]}"),
        ("POST", ["v2", "orders"]) => Submit(JsonNode.Parse(call.Body)!),
        ("DELETE", ["v2", "orders", var id]) => Cancel(id),
        _ => Error(404, 40410000, "endpoint not found"),
    };

    private IEnumerable<PaperActivity> Activities(IReadOnlyDictionary<string, string> query)
    {
        var after = query.TryGetValue("after", out var time) ? DateTimeOffset.Parse(time, CultureInfo.InvariantCulture) : DateTimeOffset.MinValue;
        var rows = Account.Activities.Where(activity => activity.CreatedAt > after && activity.CreatedAt <= Account.Now);
        rows = query.GetValueOrDefault("direction") == "asc" ? rows : rows.Reverse();
        return (query.TryGetValue("page_token", out var token) ? rows.SkipWhile(activity => activity.Id != token).Skip(1) : rows).Take(100);
    }

    private (int, object?) Submit(JsonNode body)
    {
        decimal? Number(string name) => (string?)body[name] is { } text ? decimal.Parse(text, CultureInfo.InvariantCulture) : null;

        var order = new PaperOrder((string)body["client_order_id"]!, (string)body["symbol"]!, (string?)body["side"] == "buy")
        {
            Quantity = Number("qty"),
            Notional = Number("notional"),
            Limit = Number("limit_price"),
            CreatedAt = Account.Now,
        };
        return (string?)body["time_in_force"] != "day" || (string?)body["type"] != (order.Limit is null ? "market" : "limit") ? Error(422, 42210000, "invalid order type")
            : Account.Submit(order) is { } refusal ? Error(refusal.Status, refusal.Code, refusal.Message)
            : (200, AlpacaBodies.Order(order));
    }

    private (int, object?) Cancel(string id)
    {
        if (Account.Orders.Find(order => order.Id == id) is not { IsOpen: true, Status: not "pending_cancel" } order)
        {
            return Error(422, 42210000, "order is not cancelable");
        }

        Account.Cancel(order);
        return (204, null);
    }
}

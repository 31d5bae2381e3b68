using System.Net;
using System.Text;
using Drmv.Worker.Settings;
using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Web;
using Microsoft.AspNetCore.Http;

namespace Drmv.Worker.Tests.Web;

public sealed class GuardTests
{
    private const string Token = "open:sesame";

    private static readonly string[] Private = ["/", "/api/status", "/metrics"];

    [Fact]
    public async Task Every_route_checks_the_host_refuses_writes_and_sends_safe_headers()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "Web:Url=http://localhost:0", "Web:AllowedHosts=drmv.example");
        await daemon.NextRunAsync();

        foreach (var path in Private.Append("/healthz"))
        {
            var page = await daemon.GetAsync(path, request => request.Headers.Host = "drmv.example:8443");
            Assert.Equal(
                (HttpStatusCode.OK, "nosniff", "no-store"),
                (page.Status, page.Headers["X-Content-Type-Options"], page.Headers["Cache-Control"]));
            Assert.StartsWith("default-src 'none';", page.Headers["Content-Security-Policy"], StringComparison.Ordinal);
            Assert.Equal(HttpStatusCode.BadRequest, (await daemon.GetAsync(path, request => request.Headers.Host = "other.example")).Status);
            Assert.Equal(HttpStatusCode.MethodNotAllowed, (await daemon.GetAsync(path, request => request.Method = HttpMethod.Post)).Status);
            Assert.Equal(HttpStatusCode.OK, (await daemon.GetAsync(path, request => request.Method = HttpMethod.Head)).Status);
        }
    }

    [Fact]
    public async Task A_token_is_needed_as_a_bearer_or_a_password()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, DaemonClient.AnyPort, $"Web:Token={Token}");
        await daemon.NextRunAsync();
        string[] right = [$"Bearer {Token}", $"bearer {Token}", Basic($"anyone:{Token}"), Basic($":{Token}")];
        string[] wrong = ["", "Bearer", "Bearer open", $"Bearer {Token}x", Token, Basic(Token), Basic("open"), "Basic !!!", $"Digest {Token}"];

        foreach (var path in Private)
        {
            foreach (var header in right.Concat(wrong))
            {
                var page = await daemon.GetAsync(path, request => request.Headers.TryAddWithoutValidation("Authorization", header));
                Assert.Equal((header, right.Contains(header) ? HttpStatusCode.OK : HttpStatusCode.Unauthorized), (header, page.Status));
            }

            Assert.StartsWith("Basic ", (await daemon.GetAsync(path)).Headers["WWW-Authenticate"], StringComparison.Ordinal);
        }

        Assert.Equal(0, daemon.Log.Count(Token));
    }

    [Fact]
    public async Task Health_needs_no_token_but_gives_its_cause_only_with_one()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, new FlakyFeed(workspace.Clock) { IsDown = true }, DaemonClient.AnyPort, $"Web:Token={Token}");
        await daemon.NextRunAsync();

        var stranger = await daemon.GetAsync("/healthz");
        var owner = await daemon.GetAsync("/healthz", request => request.Headers.Authorization = new("Bearer", Token));

        Assert.Equal((HttpStatusCode.ServiceUnavailable, "unhealthy\n"), (stranger.Status, stranger.Body));
        Assert.Contains("overdue for default", owner.Body, StringComparison.Ordinal);
    }

    /// <summary>No socket is opened here, since a test may listen only on loopback.</summary>
    [Theory]
    [InlineData("127.0.0.1", "localhost:5080", true)]
    [InlineData("127.0.0.1", "[::1]:5080", true)]
    [InlineData("127.0.0.1", "a.lan.example", true)]
    [InlineData("127.0.0.1", "localhost.example", false)]
    [InlineData("127.0.0.1", "192.0.2.7", false)]
    [InlineData("127.0.0.1", "", false)]
    [InlineData("0.0.0.0", "192.0.2.7:5080", true)]
    [InlineData("0.0.0.0", "other.example", false)]
    public async Task A_host_must_be_local_listed_or_an_address_beyond_loopback(string listener, string host, bool isAllowed)
    {
        var guard = new RequestGuard(new WebSettings(new($"http://{listener}:5080"), Token: null, AllowAnonymous: true, ["*.lan.example"]));
        var context = new DefaultHttpContext { Request = { Method = "GET", Path = "/", Host = new(host) } };

        await guard.InvokeAsync(context, _ => Task.CompletedTask);

        Assert.Equal(isAllowed ? 200 : 400, context.Response.StatusCode);
    }

    private static string Basic(string pair) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))}";
}

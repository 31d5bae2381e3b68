using System.Net;
using Drmv.Worker.Tests.Scheduling;
using Drmv.Worker.Tests.Storage.Databases;

namespace Drmv.Worker.Tests.Web;

public sealed class FrozenStoreTests
{
    [Fact]
    public async Task Every_route_answers_while_the_server_is_frozen_and_health_returns_with_it()
    {
        // With no time limits of the driver's, only the routes' own can end a request.
        using var relay = new FreezingRelay(await PostgresServer.NewDatabaseAsync());
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, $"Store={relay.Url}?connect_timeout=0", DaemonClient.AnyPort);
        await daemon.NextRunAsync();
        await daemon.GetAsync("/metrics");

        relay.Freeze();
        var pages = Task.WhenAll(((string[])["/healthz", "/api/status", "/", "/metrics"]).Select(path => daemon.GetAsync(path)));
        await ClusterTests.TickUntilAsync(workspace, () => Task.FromResult(pages.IsCompleted));
        relay.Thaw();

        Assert.All((await pages)[..^1], page => Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, "unhealthy: The store did not answer within 2 seconds.\n"), (page.Status, page.Body)));
        Assert.Matches(@"(?m)^drmv_store_up\S* 0$", (await pages)[^1].Body);
        Assert.Equal(HttpStatusCode.OK, (await daemon.GetAsync("/healthz")).Status);
    }
}

using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Drmv.Worker.Tests.Scheduling;

namespace Drmv.Worker.Tests.Web;

internal sealed record Page(HttpStatusCode Status, string Body, IReadOnlyDictionary<string, string> Headers);

/// <summary>Calls a daemon's routes over loopback.</summary>
internal static class DaemonClient
{
    public const string AnyPort = "Web:Url=http://127.0.0.1:0";

    private static readonly HttpClient Client = new(new SocketsHttpHandler { UseProxy = false });

    public static async Task<Page> GetAsync(this TestDaemon daemon, string path, Action<HttpRequestMessage>? change = null)
    {
        var port = new Uri((await daemon.Log.WaitForAsync("The page is at ")).Split(' ')[^1]).Port;
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{port}{path}");
        change?.Invoke(request);
        using var response = await Client.SendAsync(request, TestContext.Current.CancellationToken);
        var headers = response.Headers.Concat(response.Content.Headers)
            .ToDictionary(header => header.Key, header => string.Join(", ", header.Value));
        return new(response.StatusCode, await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken), headers);
    }

    public static async Task<JsonNode> StatusAsync(this TestDaemon daemon) =>
        JsonNode.Parse((await daemon.GetAsync("/api/status")).Body)!["portfolios"]![0]!;

    public static double? Metric(this Page metrics, string name, string label = "") => metrics.Body.Split('\n')
        .Where(line => line.StartsWith(name + "{", StringComparison.Ordinal) && line.Contains(label, StringComparison.Ordinal))
        .Select(line => (double?)double.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture))
        .SingleOrDefault();
}

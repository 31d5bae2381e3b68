using System.Net;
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
}

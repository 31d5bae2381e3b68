namespace Drmv.Tests;

internal sealed partial class TestMarket
{
    /// <summary>Serves the stocks in the three vendors' formats, and points the workspace's feed there.</summary>
    public async Task<VendorServer> ServeAsync(Workspace workspace)
    {
        var server = await VendorServer.StartAsync();
        foreach (var (ticker, stock) in this)
        {
            server.Listings[ticker] = stock;
        }

        workspace.Environment["Drmv__Tickers"] = string.Join(',', Keys);
        workspace.Environment["Drmv__Feed__BaseUrl"] = server.Url.AbsoluteUri;
        workspace.Environment["Drmv__Feed__ApiKey"] = VendorServer.ApiKey;
        workspace.Environment["Drmv__Feed__ApiSecret"] = VendorServer.ApiSecret;
        return server;
    }
}

using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Tests.Feeds.Http;

public sealed class KeyTests : FeedRig
{
    [Theory]
    [InlineData(Vendor.Tiingo, null, null, "Set ServiceOptions.ApiKey", 0)]
    [InlineData(Vendor.Alpaca, VendorServer.ApiKey, " ", "Set ServiceOptions.ApiSecret", 0)]
    [InlineData(Vendor.Tiingo, VendorServer.ApiKey + "\nmore", null, "ServiceOptions.ApiKey", 0)]
    [InlineData(Vendor.Tiingo, VendorServer.ApiKey + "x", null, "ServiceOptions.ApiKey", 1)]
    [InlineData(Vendor.Alpaca, VendorServer.ApiKey, VendorServer.ApiSecret + "x", "ServiceOptions.ApiSecret", 1)]
    public async Task A_missing_or_wrong_key_names_its_setting(Vendor vendor, string? key, string? secret, string setting, int calls)
    {
        Assert.Contains(setting, await FailsAsync(MarketDataFault.BadKey, vendor, Options with { ApiKey = key, ApiSecret = secret }));
        Assert.Equal(calls, Calls);
    }

    [Theory]
    [InlineData(400, MarketDataFault.Unavailable)]
    [InlineData(401, MarketDataFault.BadKey)]
    [InlineData(429, MarketDataFault.Throttled)]
    [InlineData(500, MarketDataFault.Unavailable)]
    public async Task A_key_that_the_service_echoes_stays_out_of_the_error(int status, MarketDataFault fault)
    {
        Server.Intercept = _ => VendorReply.Json(status, new { detail = VendorServer.ApiKey, message = VendorServer.ApiSecret });

        await FailsAsync(fault, Vendor.Tiingo);
        await FailsAsync(fault, Vendor.Alpaca);
    }

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task Keys_stay_out_of_addresses_descriptions_and_the_cache(Vendor vendor)
    {
        var url = new UriBuilder(Server.Url)
        {
            UserName = "me",
            Password = VendorServer.ApiSecret,
            Path = "ignored",
            Query = VendorServer.ApiKey,
        };
        var options = Options with { BaseUrl = url.Uri, ApiKey = VendorServer.ApiKey + "\n" };

        var prices = await GetAsync(vendor, Request("PLAIN"), options);

        var file = Assert.Single(Directory.GetFiles(Cache.Path, "*", SearchOption.AllDirectories));
        var addresses = Server.Requests.Select(request => request.Path + string.Concat(request.Query));
        var visible = string.Concat(addresses) + options + prices.Source + file + await File.ReadAllTextAsync(file, Cancellation);
        Assert.DoesNotContain(VendorServer.ApiKey, visible);
        Assert.DoesNotContain(VendorServer.ApiSecret, visible);
    }

    [Fact]
    public async Task Yahoo_is_sent_the_user_agent_and_no_key()
    {
        await GetAsync(Vendor.Yahoo, Request("PLAIN"), Options with { UserAgent = "Mine/2 (test)" });

        Assert.Equal("Mine/2 (test)", Server.Requests[0].Headers["User-Agent"]);
        Assert.DoesNotContain(VendorServer.ApiKey, string.Concat(Server.Requests[0].Headers));
    }

    [Fact]
    public async Task A_redirect_is_not_followed()
    {
        await using var elsewhere = await VendorServer.StartAsync();
        Server.Script(VendorReply.Text(307, "").WithHeader("Location", elsewhere.Url.ToString()));

        Assert.Contains("redirect", await FailsAsync(MarketDataFault.Unavailable, Vendor.Alpaca));
        Assert.Empty(elsewhere.Requests);
    }

    [Theory]
    [InlineData("http://127.0.0.1:8080", false)]
    [InlineData("http://localhost", false)]
    [InlineData("http://[::1]", false)]
    [InlineData("https://mirror.invalid", true)]
    public void Loopback_never_goes_through_a_proxy(string address, bool usesProxy)
    {
        using var handler = ServiceClient.HandlerFor(new Uri(address));

        Assert.Equal(usesProxy, handler.UseProxy);
    }

    [Fact]
    public void A_base_url_must_be_http()
    {
        var options = Options with { BaseUrl = new UriBuilder(Server.Url) { Scheme = "ftp" }.Uri };

        Assert.Contains("ServiceOptions.BaseUrl", Assert.Throws<ArgumentException>(() => ServiceFeed.Yahoo(options)).Message);
    }
}

using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using Drmv.MarketData.Feeds.Http;
using Drmv.MarketData.Feeds.Services;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace Drmv.MarketData.Tests.Feeds.Http;

public sealed class FailureTests : FeedRig
{
    private static readonly VendorReply TooMany = VendorReply.Text(429, "Too Many Requests");

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task Throttling_and_outages_are_retried_after_a_wait(Vendor vendor)
    {
        Server.Script(TooMany, VendorReply.Text(503, ""), VendorReply.Text(200, "<html>Will be right back</html>"));

        Assert.Equal(Friday, (await SeriesAsync(vendor, "PLAIN")).Bars[^1].Date);
        Assert.Equal(3, Clock.Waits.Count);
    }

    [Theory]
    [InlineData(429, "Too Many Requests", MarketDataFault.Throttled, 4)]
    [InlineData(200, "Too Many Requests", MarketDataFault.Throttled, 4)]
    [InlineData(502, "", MarketDataFault.Unavailable, 4)]
    [InlineData(200, "", MarketDataFault.Unavailable, 4)]
    [InlineData(200, "<html>Will be right back</html>", MarketDataFault.Unavailable, 4)]
    [InlineData(404, "<html>Not Found</html>", MarketDataFault.Unavailable, 1)]
    [InlineData(404, """{"detail":"Not Found","message":"Not Found"}""", MarketDataFault.Unavailable, 1)]
    [InlineData(200, """{"chart":""", MarketDataFault.BadData, 1)]
    public async Task A_lasting_failure_is_never_a_delisting(int status, string body, MarketDataFault fault, int callsEach)
    {
        Server.Intercept = _ => VendorReply.Text(status, body);

        foreach (var vendor in Enum.GetValues<Vendor>())
        {
            Assert.Matches(@"ServiceOptions\.BaseUrl|another feed", await FailsAsync(fault, vendor));
        }

        Assert.Equal(3 * callsEach, Calls);
    }

    [Theory]
    [InlineData("Retry-After", "42")]
    [InlineData("Retry-After", "Sat, 14 Jun 2025 00:30:42 GMT")]
    [InlineData("X-RateLimit-Reset", "1749861042")]
    public async Task The_wait_that_the_service_asks_for_is_honoured(string header, string value)
    {
        Server.Script(TooMany.WithHeader(header, value).WithHeader("Date", "Sat, 14 Jun 2025 00:30:00 GMT"));

        await SeriesAsync(Vendor.Alpaca, "PLAIN");

        Assert.Equal([TimeSpan.FromSeconds(42)], Clock.Waits);
    }

    [Fact]
    public async Task A_very_long_wait_fails_at_once()
    {
        Server.Script(TooMany.WithHeader("Retry-After", "3600"));

        Assert.Contains("3600 seconds", await FailsAsync(MarketDataFault.Throttled, Vendor.Yahoo));
        Assert.Empty(Clock.Waits);
    }

    [Fact]
    public async Task After_three_failed_calls_the_service_is_left_alone_for_a_while()
    {
        Server.Intercept = _ => TooMany;
        var feed = Feed(Vendor.Yahoo);
        for (var attempt = 0; attempt < 5; attempt++)
        {
            await FailsAsync(MarketDataFault.Throttled, feed.GetPricesAsync(Request("PLAIN"), Cancellation));
        }

        Assert.Equal(3 * 4, Calls);
        Server.Intercept = null;
        Clock.Advance(TimeSpan.FromSeconds(31));
        Assert.Single((await feed.GetPricesAsync(Request("PLAIN"), Cancellation)).Series);
    }

    [Fact]
    public async Task A_port_with_no_service_is_unavailable()
    {
        // Bound but not listening, so that the port is this test's own.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var message = await FailsAsync(
            MarketDataFault.Unavailable, Vendor.Yahoo, Options with { BaseUrl = new($"http://{socket.LocalEndPoint}") });

        Assert.Contains("no connection", message);
    }

    [Fact]
    public async Task A_dropped_connection_and_a_reply_cut_short_are_retried()
    {
        Server.Script(VendorReply.Reset, new VendorReply(context =>
        {
            context.Response.ContentLength = 1000;
            return context.Response.WriteAsync("[]");
        }));

        Assert.NotEmpty((await SeriesAsync(Vendor.Tiingo, "PLAIN")).Bars);
    }

    [Fact]
    public async Task A_service_that_never_answers_is_given_up_within_ten_seconds()
    {
        var began = Clock.GetUtcNow();
        Server.Intercept = _ =>
        {
            Clock.Advance(TimeSpan.FromSeconds(4.5));
            return VendorReply.Silence;
        };

        Assert.Contains("does not answer", await FailsAsync(MarketDataFault.Unavailable, Vendor.Yahoo));
        Assert.InRange((Clock.GetUtcNow() - began).TotalSeconds, 9, 10);
    }

    [Fact]
    public async Task Cancelling_one_request_is_no_outage_and_leaves_the_feed_usable()
    {
        using var cancellation = new CancellationTokenSource();
        Server.Script(new VendorReply(context => Task.WhenAll(cancellation.CancelAsync(), VendorReply.Silence.WriteAsync(context))));
        var feed = Feed(Vendor.Yahoo);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => feed.GetPricesAsync(Request("PLAIN"), cancellation.Token));

        Assert.Single((await feed.GetPricesAsync(Request("PLAIN"), Cancellation)).Series);
    }

    [Fact]
    public async Task A_reply_that_declares_too_much_is_refused_unread()
    {
        Server.Script(new VendorReply(async context =>
        {
            context.Response.ContentLength = (256L << 20) + 1;
            await context.Response.WriteAsync("[");
            await VendorReply.Silence.WriteAsync(context);
        }));

        Assert.Contains("256 MB", await FailsAsync(MarketDataFault.BadData, Vendor.Tiingo));
    }

    [Fact]
    public async Task The_limit_counts_the_unpacked_bytes_of_a_reply_with_no_length()
    {
        Server.Script(PaddedEmptyList(17), PaddedEmptyList(257));

        Assert.Empty((await SeriesAsync(Vendor.Tiingo, "LARGE")).Bars);
        Assert.Contains("256 MB", await FailsAsync(MarketDataFault.BadData, Vendor.Tiingo));
    }

    [Fact]
    public async Task The_rate_limit_spaces_calls_on_the_given_clock_and_rejects_none()
    {
        var clock = new FakeTimeProvider();
        var pipeline = CallPipeline.Build(new CallTimes(TimeSpan.FromSeconds(1), TimeSpan.Zero, TimeSpan.Zero), clock);
        var calls = Enumerable.Range(0, 5).Select(_ => pipeline.ExecuteAsync(_ => ValueTask.CompletedTask, Cancellation).AsTask()).ToList();

        for (var second = 0; second < calls.Count; second++)
        {
            await calls[second];
            Assert.Equal(second + 1, calls.Count(call => call.IsCompleted));
            clock.Advance(TimeSpan.FromSeconds(1));
        }
    }

    [Fact]
    public void Only_a_remote_service_is_paced()
    {
        var alpaca = new AlpacaService().Profile;

        Assert.InRange(TimeSpan.FromMinutes(1) / CallTimes.For(new Uri(alpaca.Origin), alpaca).Spacing, 100, 200);
        Assert.Equal(TimeSpan.Zero, CallTimes.For(Server.Url, alpaca).Spacing);
    }

    private static VendorReply PaddedEmptyList(int megabytes) => new VendorReply(async context =>
    {
        await using var zip = new GZipStream(context.Response.Body, CompressionLevel.Fastest);
        var spaces = Enumerable.Repeat((byte)' ', 1 << 20).ToArray();
        for (var written = 0; written < megabytes; written++)
        {
            await zip.WriteAsync(spaces);
        }

        await zip.WriteAsync("[]"u8.ToArray());
    }).WithHeader("Content-Encoding", "gzip");
}

using System.Text;
using System.Text.Json.Nodes;

namespace Drmv.MarketData.Tests.Feeds;

public sealed class MutatedReplyTests : FeedRig
{
    private const int Rounds = 600;

    private static readonly string[] OddValues =
    [
        "null", "[]", "{}", "[null]", "[[]]", "true", "0", "-1", "1e999", "1e-320", "1e308", "8999999999", "-8999999999",
        "\"\"", "\"Infinity\"",
        "\"\\ud800\"", "\"0001-01-01T00:00:00Z\"", "\"9999-12-31T23:59:59-14:00\"", "\"America\"", "\"../x\"", "\"a\\u0000b\"",
    ];

    [Theory]
    [MemberData(nameof(Vendors))]
    public async Task A_mutated_reply_gives_sound_bars_or_a_clear_error(Vendor vendor)
    {
        var originals = await SoundRepliesAsync(vendor);
        var random = new Random(1);
        var refusals = 0;

        for (var round = 0; round < Rounds; round++)
        {
            var replies = originals.Select(Encoding.UTF8.GetBytes).ToArray();
            var victim = random.Next(replies.Length);
            replies[victim] = round % 3 == 0 ? WithBytesChanged(replies[victim], random) : WithValueChanged(originals[victim], random);
            Server.Intercept = request => VendorReply.Bytes(200, replies[ListOf(request)]);
            try
            {
                using var feed = Feed(vendor, Options with { CacheFolder = null });
                var prices = await feed.GetPricesAsync(Request("FEW"), Cancellation);
                Assert.Equal(1, prices.Series.Count + prices.UnknownTickers.Count);
                Assert.All(prices.Series, AssertSound);
            }
            catch (MarketDataException error)
            {
                Assert.Contains(vendor.ToString(), error.Message);
                refusals++;
            }
        }

        Assert.InRange(refusals, Rounds / 10, Rounds * 9 / 10);
    }

    private static void AssertSound(PriceSeries series)
    {
        Assert.Equal(series.Bars.OrderBy(bar => bar.Date), series.Bars);
        Assert.All(series.Bars, bar => Assert.True(double.IsFinite(bar.AdjustedClose) && double.IsFinite(bar.Close) && bar.Date <= Friday));
        Assert.All(series.Actions, action => Assert.True(action.Dividend >= 0 && action.SplitRatio > 0));
    }

    private static int ListOf(VendorRequest request) =>
        request.Query.ContainsKey("types") ? 2 : request.Query.GetValueOrDefault("adjustment") == "all" ? 1 : 0;

    private static byte[] WithBytesChanged(byte[] reply, Random random)
    {
        reply[random.Next(reply.Length)] = (byte)random.Next(256);
        return random.Next(4) == 0 ? reply[..random.Next(reply.Length)] : reply;
    }

    private static byte[] WithValueChanged(string reply, Random random)
    {
        var root = JsonNode.Parse(reply)!;
        var nodes = Descendants(root).ToList();
        var node = nodes[random.Next(nodes.Count)];
        if (random.Next(5) > 0)
        {
            node.ReplaceWith("ODD");
        }
        else if (node.Parent is JsonArray array)
        {
            array.Remove(node);
        }
        else
        {
            node.Parent!.AsObject().Remove(node.GetPropertyName());
        }

        return Encoding.UTF8.GetBytes(root.ToJsonString().Replace("\"ODD\"", OddValues[random.Next(OddValues.Length)]));
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        IEnumerable<JsonNode?> children = node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? [];
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }

    private async Task<List<string>> SoundRepliesAsync(Vendor vendor)
    {
        Server.Listings["FEW"] = TradedStock.Walk(
            5, Sessions(Friday.AddDays(-2), Friday), new() { [Friday] = 1 }, new() { [Friday.AddDays(-1)] = 2 });
        await GetAsync(vendor, Request("FEW"));

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Server.Url };
        var replies = new List<string>();
        foreach (var request in Server.Requests)
        {
            using var again = new HttpRequestMessage(
                HttpMethod.Get, $"{request.Path}?{string.Join('&', request.Query.Select(p => $"{p.Key}={p.Value}"))}");
            foreach (var (name, value) in request.Headers.Where(header => header.Key != "Accept-Encoding"))
            {
                again.Headers.TryAddWithoutValidation(name, value);
            }

            using var response = await http.SendAsync(again, Cancellation);
            replies.Add(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(Cancellation));
        }

        return replies;
    }
}

using System.Text.Json.Nodes;
using Drmv.Worker.Tests.Scheduling;

namespace Drmv.Worker.Tests.Plugins;

/// <summary>The sample is built with the tests, which do not reference it.</summary>
public sealed class SamplePluginTests : IDisposable
{
    private const string Model = "inverse-volatility";

    private static readonly string Sample = Path.Combine(
        Repository.Root, "samples/Drmv.SamplePlugin/bin", new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name, "net10.0/Drmv.SamplePlugin.dll");

    private readonly Workspace workspace = new();

    [Fact]
    public async Task The_built_program_takes_its_prices_and_its_weights_from_the_plugin()
    {
        await using var server = await ServeAsync();

        var result = await workspace.RunProgramAsync(
            $"allocate --json --as-of 2025-01-03 --window 10 --tickers CALM,WILD --model {Model} --feed csv-server --set Feed:BaseUrl={server.Url} --plugins", Sample);

        // WILD's returns swing three times as far as CALM's.
        var allocation = result.Succeeded().Json;
        Assert.Equal(0.75, (double)allocation["weights"]!["CALM"]!, 1e-9);
        Assert.Equal(Model, (string?)allocation["model"]);
        Assert.Null(allocation["gap"]);
    }

    [Fact]
    public async Task Its_model_is_replayed_compared_and_swept()
    {
        workspace.Environment["Drmv__Plugins"] = Sample;

        var own = (await workspace.JsonAsync($"backtest --from 2024-11-01 --model {Model.ToUpperInvariant()}"))["results"]!.AsArray();
        var compared = (await workspace.JsonAsync($"backtest --from 2024-11-01 --model mv --compare {Model}"))["results"]!.AsArray();
        var swept = (await workspace.JsonAsync($"sweep --from 2024-11-01 --model mv --vary Model=mv,{Model}")).ToJsonString();

        Assert.Equal([Model, "equal"], own.Select(run => (string?)run!["model"]));
        Assert.Equal(["mv", Model, "equal"], compared.Select(run => (string?)run!["model"]));
        Assert.Equal((double)own[0]!["finalWealth"]!, (double)compared[1]!["finalWealth"]!);
        Assert.NotEqual((double)own[0]!["finalWealth"]!, (double)compared[0]!["finalWealth"]!);
        Assert.Contains(own[0]!["finalWealth"]!.ToJsonString(), swept, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_daemon_decides_with_it_and_verify_says_what_it_cannot_recompute_alone()
    {
        await using (var daemon = new TestDaemon(workspace, feed: null, $"Plugins={Sample}", $"Strategy:Model={Model}"))
        {
            await daemon.NextRunAsync();
        }

        var loaded = (await workspace.JsonAsync("verify --plugins", Sample))["portfolios"]![0]!;
        var alone = (await workspace.RunAsync("verify --json")).Succeeded();

        Assert.Equal((1, null, null), ((int)loaded["decisions"]!, loaded["notRecomputed"], loaded["maxGap"]));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse($$"""[{ "model": "{{Model}}", "weeks": ["2025-01-03"] }]"""), alone.Json["portfolios"]![0]!["notRecomputed"]));
        Assert.Contains("--plugins", alone.Error, StringComparison.Ordinal);
        Assert.Contains(Model, (await workspace.RunAsync("export decisions")).Succeeded().Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Only_a_settings_file_that_is_named_may_load_it()
    {
        workspace.Folder.Write("appsettings.json", new JsonObject { ["Drmv"] = new JsonObject { ["Plugins"] = new JsonArray(Sample) } }.ToJsonString());

        (await workspace.RunAsync($"allocate --model {Model}")).Failed(2, "run code", "--config appsettings.json");
        (await workspace.RunAsync($"allocate --model {Model} --config appsettings.json")).Succeeded();
    }

    [Fact]
    public async Task A_plugin_that_cannot_be_used_is_named_with_the_cause()
    {
        var copy = workspace.Folder.PathOf("copy.dll");
        File.Copy(Sample, copy);
        workspace.Folder.Write("text.dll", "not an assembly");

        (await workspace.RunAsync("allocate --plugins absent.dll")).Failed(2, "absent.dll does not exist");
        (await workspace.RunAsync("allocate --plugins .")).Failed(2, "is a folder");
        (await workspace.RunAsync("allocate --plugins text.dll")).Failed(2, "text.dll is not a .NET assembly");
        (await workspace.RunAsync("allocate --plugins", typeof(Dapper.SqlMapper).Assembly.Location)).Failed(2, "adds nothing");
        (await workspace.RunAsync("allocate --plugins", $"{Sample},{copy}")).Failed(2, $"copy.dll names a model \"{Model}\", as does InverseVolatilityModel");
        (await workspace.RunAsync($"allocate --model {Model}")).Failed(2, "Strategy:Model", "Plugins");
        (await workspace.RunAsync("allocate --model inverse --plugins", Sample)).Failed(2, Model);
    }

    [Theory]
    [InlineData(200, "2025-01-03,-1", 3, "above zero")]
    [InlineData(200, "closed", 3, "csv-server failed with FormatException")]
    [InlineData(410, "", 3, "has no ticker WILD")]
    [InlineData(503, "", 5, "csv-server failed with HttpRequestException")]
    public async Task Its_feed_is_checked_like_any_other(int status, string body, int exitCode, string message)
    {
        await using var server = await ServeAsync(VendorReply.Text(status, body));

        (await workspace.RunAsync($"allocate --window 10 --tickers CALM,WILD --feed csv-server --set Feed:BaseUrl={server.Url} --plugins", Sample)).Failed(exitCode, message);
    }

    [Fact]
    public async Task Weights_that_break_a_limit_are_refused() =>
        (await workspace.RunAsync($"allocate --model {Model} --set Strategy:MaxPositions=2 --plugins", Sample)).Failed(4, Model, "Strategy:MaxPositions");

    public void Dispose() => workspace.Dispose();

    private static async Task<VendorServer> ServeAsync(VendorReply? wild = null)
    {
        static VendorReply Closes(double swing)
        {
            var close = 100.0;
            return VendorReply.Text(200, string.Join('\n', Enumerable.Range(-19, 20).Select(
                week => FormattableString.Invariant($"{new DateOnly(2025, 1, 3).AddDays(7 * week):O},{close *= (week % 2 == 0 ? 1 + swing : 1 - swing)}"))));
        }

        var server = await VendorServer.StartAsync();
        server.Intercept = request => request.Path == "/CALM.csv" ? Closes(0.01) : wild ?? Closes(0.03);
        return server;
    }
}

using System.Text.RegularExpressions;

namespace Drmv.Worker.Tests.Settings;

/// <summary>The systemd unit's and the image's own variables, with their folders moved into a workspace.</summary>
public sealed class DefaultStoreTests : IDisposable
{
    private const string Unit = "deploy/drmv.service";
    private const string Config = "--config etc/appsettings.json";

    private readonly Workspace workspace = new();

    private string DefaultPath => Moved("/var/lib/drmv/drmv.db");

    [Theory]
    [InlineData(Unit, "/var/lib/drmv/drmv.db", "/var/cache/drmv")]
    [InlineData("Dockerfile", "/data/drmv.db", "/data/cache")]
    public void The_default_paths_apply_until_the_file_names_others(string deployment, string store, string cache)
    {
        Deploy(deployment);
        workspace.Folder.Write("appsettings.json", """{ "Drmv": { "Feed": { "Cache": null } } }""");
        var unset = workspace.Settings();
        workspace.Folder.Write("appsettings.json", """{ "Drmv": { "Store": "mine.db", "Feed": { "Cache": "mine" } } }""");
        var set = workspace.Settings();

        Assert.Equal((Moved(store), Moved(cache)), (unset.Store, unset.OnePortfolio().Feed.Cache));
        Assert.Equal((workspace.Folder.PathOf("mine.db"), workspace.Folder.PathOf("mine")), (set.Store, set.OnePortfolio().Feed.Cache));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_file_from_the_first_releases_init_keeps_to_the_default_path(bool hasAccount)
    {
        await InstallAsync(""" "Store": "drmv.db" """, hasAccount);

        var run = await workspace.JsonAsync($"rebalance {Config}");

        Assert.Equal(hasAccount ? "already-decided" : "decided", (string?)run["portfolios"]![0]!["status"]);
        Assert.Equal((true, false), (File.Exists(DefaultPath), File.Exists(Moved("/etc/drmv.db"))));
    }

    [Fact]
    public async Task An_account_beside_that_file_is_kept_where_the_default_path_has_none()
    {
        await InstallAsync(""" "Store": "drmv.db" """, hasAccount: false);
        (await workspace.RunAsync("rebalance --store etc/drmv.db")).Succeeded();

        Assert.Equal("already-decided", (string?)(await workspace.JsonAsync($"rebalance {Config}"))["portfolios"]![0]!["status"]);
    }

    [Theory]
    [InlineData("run", "")]
    [InlineData("rebalance", "")]
    [InlineData("rebalance", """, "Portfolios": { "renamed": {} }""")]
    [InlineData("deposit 5", "")]
    [InlineData("check", "")]
    public async Task No_new_account_is_opened_while_the_default_path_holds_one(string command, string more)
    {
        await InstallAsync($""" "Store": "other.db" {more}""", hasAccount: true);

        (await workspace.RunAsync($"{command} {Config}")).Failed(2, DefaultPath, Moved("/etc/other.db"));

        Assert.False(File.Exists(Moved("/etc/other.db")));
    }

    [Fact]
    public async Task The_same_holds_for_an_empty_PostgreSQL_whose_password_is_not_shown()
    {
        await InstallAsync($""" "Store": "{await PostgresServer.NewDatabaseAsync()}" """, hasAccount: true);

        var run = (await workspace.RunAsync($"rebalance {Config}")).Failed(2, DefaultPath, "127.0.0.1");

        Assert.DoesNotContain("s3cret", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_store_that_has_the_account_is_used_and_may_gain_another()
    {
        await InstallAsync(""" "Store": "other.db", "Portfolios": { "default": {}, "new": {} } """, hasAccount: true);
        File.Copy(DefaultPath, Moved("/etc/other.db"));

        var run = await workspace.JsonAsync($"rebalance {Config}");

        Assert.Equal(["already-decided", "decided"], run["portfolios"]!.AsArray().Select(portfolio => (string?)portfolio!["status"]));
    }

    public void Dispose() => workspace.Dispose();

    private string Moved(string path) => Path.GetFullPath(workspace.Folder.Path + path);

    private void Deploy(string deployment)
    {
        workspace.Environment.Remove("Drmv__Feed__Cache");
        var text = File.ReadAllText(Path.Combine(Repository.Root, deployment));
        foreach (var variable in Regex.Matches(text, @"^(?:Environment=|ENV )(?!PATH)(\w+)=(\S+)", RegexOptions.Multiline).Select(match => match.Groups))
        {
            workspace.Environment[variable[1].Value] = Moved(variable[2].Value);
        }
    }

    private async Task InstallAsync(string settings, bool hasAccount)
    {
        Deploy(Unit);
        Directory.CreateDirectory(Path.GetDirectoryName(DefaultPath)!);
        workspace.Folder.Write("etc/appsettings.json", $$"""{ "Drmv": { {{settings}} } }""");
        if (hasAccount)
        {
            (await workspace.RunAsync("rebalance --store", DefaultPath)).Succeeded();
        }
    }
}

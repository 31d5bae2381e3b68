using Drmv.Worker.Runs;
using Drmv.Worker.Storage;
using Microsoft.Data.Sqlite;
using static Drmv.Worker.Tests.Scheduling.TestDaemon;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class StartTests
{
    [Theory]
    [InlineData("Feed:Path=absent.csv", 3, "absent.csv")]
    [InlineData("Tickers=NOPE", 3, "NOPE")]
    [InlineData("Strategy:Window=2000", 3, "history")]
    public async Task A_mistake_that_stops_every_portfolio_ends_the_daemon(string mistake, int exitCode, string fragment)
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, mistake, "Portfolios:a:Strategy:Gamma=1", "Portfolios:b:Strategy:Gamma=2");

        await AssertEndsAsync(daemon, (ExitCode)exitCode, fragment);
        Assert.False(File.Exists(daemon.Settings.Store));
    }

    [Fact]
    public async Task A_bad_key_ends_the_daemon_without_showing_the_key()
    {
        await using var vendor = await VendorServer.StartAsync();
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(
            workspace, feed: null, "Feed:Kind=tiingo", $"Feed:BaseUrl={vendor.Url}", "Feed:ApiKey=wrong-key", "Tickers=A");

        await AssertEndsAsync(daemon, ExitCode.BadUsage, "Feed:ApiKey");
        Assert.DoesNotContain("wrong-key", daemon.Log.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Real_prices_for_a_demo_account_end_the_daemon()
    {
        using var workspace = new Workspace();
        await DecideOneWeekAsync(workspace);
        workspace.Clock.SetUtcNow(NewYork("2025-01-11 12:00"));
        await using var daemon = new TestDaemon(workspace, feed: null, "Feed:Path=prices.csv");

        await AssertEndsAsync(daemon, ExitCode.BadUsage, "never mix");
    }

    [Theory]
    [InlineData("insert into drmv_migrations values (99, '9.0')", "newer drmv")]
    [InlineData("update drmv_accounts set body = 'x'", "damaged")]
    public async Task A_store_that_cannot_be_trusted_ends_the_daemon(string change, string fragment)
    {
        using var workspace = new Workspace();
        await DecideOneWeekAsync(workspace);
        using (var connection = new SqliteConnection($"Data Source={workspace.Settings().Store};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand(change, connection);
            command.ExecuteNonQuery();
        }

        await using var daemon = new TestDaemon(workspace, feed: null);

        await AssertEndsAsync(daemon, ExitCode.Unreachable, fragment);
    }

    [Fact]
    public async Task A_locked_store_is_worth_waiting_for()
    {
        using var workspace = new Workspace();
        await DecideOneWeekAsync(workspace);
        using var connection = new SqliteConnection($"Data Source={workspace.Settings().Store};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand("begin exclusive", connection);
        command.ExecuteNonQuery();
        await using var journal = Journal.Open(workspace.Settings().Store, lockTimeout: TimeSpan.Zero);

        var error = await Assert.ThrowsAsync<DrmvException>(() => journal.LoadAsync("default", TestContext.Current.CancellationToken));

        Assert.True(RunReport.IsTransient(error), error.Message);
    }

    [Fact]
    public async Task Stale_prices_at_start_are_tried_again()
    {
        using var workspace = new Workspace();
        var feed = new FlakyFeed(workspace.Clock) { Through = Day("2024-12-27") };
        await using var daemon = new TestDaemon(workspace, feed);
        var stale = await daemon.NextRunAsync();

        feed.Through = DateOnly.MaxValue;

        Assert.Equal("decided", (await daemon.RunAtAsync(stale.FollowUp!.At)).OutcomeName);
    }

    [Fact]
    public async Task Portfolios_that_fail_do_not_stop_one_that_works()
    {
        using var workspace = new Workspace();
        string[] broken = [.. Enumerable.Range(0, 20).Select(number => $"Portfolios:bad{number}:Tickers=NOPE")];
        await using var daemon = new TestDaemon(workspace, feed: null, [.. broken, "Portfolios:good:Strategy:Gamma=1"]);

        var runs = await daemon.NextRunsAsync(21);

        Assert.Equal("decided", runs.Single(run => run.Portfolio.Name == "good").OutcomeName);
        Assert.Equal(20, runs.Count(run => run is { NeedsAttention: true, FollowUp: not null }));
        workspace.Clock.SetUtcNow(NewYork("2025-01-10 20:30"));
        await daemon.Log.WaitForAsync("good: Week 2025-01-10 decided");
    }

    private static async Task DecideOneWeekAsync(Workspace workspace)
    {
        await using var daemon = new TestDaemon(workspace, feed: null);
        Assert.Equal("decided", (await daemon.NextRunAsync()).OutcomeName);
    }

    private static async Task AssertEndsAsync(TestDaemon daemon, ExitCode code, string fragment)
    {
        Assert.Equal(code, await daemon.EndAsync());
        var error = Assert.Single(daemon.Log.Lines, line => line.Contains("Z error: ", StringComparison.Ordinal));
        Assert.Contains(fragment, error, StringComparison.Ordinal);
        Assert.Equal(0, daemon.Log.Count("   at ") + daemon.Log.Count("Trying again"));
    }
}

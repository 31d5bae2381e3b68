using System.Text.Json.Nodes;
using Drmv.Worker.Hosting;
using Drmv.Worker.Logging;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class LogTests
{
    [Fact]
    public async Task Every_start_shows_the_allocation_and_the_next_run_and_only_the_first_the_orders()
    {
        using var workspace = new Workspace();
        await using var first = new TestDaemon(workspace, feed: null);
        var decision = (await first.NextRunAsync()).Outcome!.Week.Decision!;
        await first.StopAsync();
        await using var second = new TestDaemon(workspace, feed: null);
        await second.NextRunAsync();

        var (ticker, weight) = DisplayText.Targets(decision.Allocation).First();
        foreach (var (log, status) in new[] { (first.Log, "decided"), (second.Log, "already decided") })
        {
            Assert.Equal(1, log.Count($"default: Week 2025-01-03 {status}. Equity 100,000.00 ({DisplayText.Synthetic})."));
            Assert.Equal(1, log.Count($"default: Target allocation: {ticker} {DisplayText.Percent(weight)}, "));
            Assert.Equal(1, log.Count("default: Next run on Fri 2025-01-10 20:30:00 America/New_York."));
            Assert.All(log.Lines, line => Assert.Matches(@"^2025-01-04T12:00:00Z info: (default: |Drmv \S+ is starting|Stopped\.)", line));
        }

        Assert.Equal((decision.Orders.Count, 0), (first.Log.Count("Order: buy"), second.Log.Count("Order: ")));
    }

    [Fact]
    public async Task A_skipped_week_is_a_warning_with_its_reason()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "Strategy:ReturnFloor=0.5");

        var run = await daemon.NextRunAsync();

        Assert.Equal(("skipped", null), (run.OutcomeName, run.FollowUp));
        var line = await daemon.Log.WaitForAsync("warning: default: Week 2025-01-03 skipped");
        Assert.EndsWith(run.Outcome!.Week.Reason, line, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Json_lines_carry_exact_values()
    {
        using var workspace = new Workspace();
        await using var daemon = new TestDaemon(workspace, feed: null, "LogFormat=json");
        var allocation = (await daemon.NextRunAsync()).Outcome!.Week.Decision!.Allocation;

        var lines = daemon.Log.Lines.Select(line => JsonNode.Parse(line)!).ToList();

        Assert.All(lines, line => Assert.Equal(("2025-01-04T12:00:00Z", "info"), ((string?)line["time"], (string?)line["level"])));
        var week = lines.Single(line => line["status"] is not null);
        Assert.Equal(("default", "2025-01-03", "decided"), ((string?)week["portfolio"], (string?)week["week"], (string?)week["status"]));
        Assert.Equal((100_000m, true), ((decimal)week["equity"]!, (bool)week["synthetic"]!));
        Assert.Equal(
            allocation.Weights, lines.Single(line => line["weights"] is not null)["weights"]!.AsObject().Select(entry => (double)entry.Value!));
        Assert.Equal("2025-01-10T20:30:00-05:00", (string?)lines[^1]["nextRun"]);
    }

    [Theory]
    [InlineData("""{ "Default": "Warning" }""", false, false)]
    [InlineData("""{ "Default": "Trace" }""", true, false)]
    [InlineData("""{ "Quartz": "Information" }""", true, true)]
    public async Task The_Logging_section_sets_the_levels(string levels, bool showsAllocation, bool showsQuartz)
    {
        using var workspace = new Workspace();
        workspace.Folder.Write("appsettings.json", $$"""{ "Logging": { "LogLevel": {{levels}} }, "Drmv": { "LogFormat": "json" } }""");
        await using var daemon = new TestDaemon(workspace, feed: null);

        await daemon.NextRunAsync();

        Assert.Equal((showsAllocation, showsQuartz), (daemon.Log.Count("Target allocation") > 0, daemon.Log.Count("\"category\":\"Quartz") > 0));
    }

    [Theory]
    [InlineData("""{ "LogLevel": { "Default": "Loud" } }""", "Logging:LogLevel:Default")]
    [InlineData("\"quiet\"", "Logging")]
    public async Task A_bad_Logging_section_is_a_bad_setting(string section, string fragment)
    {
        using var workspace = new Workspace();
        workspace.Folder.Write("appsettings.json", $$"""{ "Logging": {{section}} }""");

        var error = await Assert.ThrowsAsync<DrmvException>(
            () => new Daemon(workspace.Settings(), workspace.Clock, TextWriter.Null).RunAsync(TestContext.Current.CancellationToken));

        Assert.Equal(ExitCode.BadUsage, error.Code);
        Assert.Contains(fragment, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_librarys_error_is_passed_on_once_an_hour_without_the_password()
    {
        using var workspace = new Workspace();
        using var log = new LogWatcher();
        using var logs = LineLogging.CreateFactory(workspace.Settings("Store=postgresql://ann:hush%2Fhush@127.0.0.1/drmv"), workspace.Clock, log);
        void Fail() => logs.CreateLogger("Npgsql.Connection").Log(
            LogLevel.Error, default, "Could not connect.\n   at Npgsql.Open()", new InvalidOperationException("Refused hush/hush"), (text, _) => text);

        Fail();
        Fail();
        workspace.Clock.Advance(TimeSpan.FromHours(1));
        Fail();

        Assert.Equal((2, 2, 0), (log.Lines.Count, log.Count("error: Could not connect. Refused"), log.Count("hush")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Text_from_outside_cannot_break_a_line(bool isJson)
    {
        using var workspace = new Workspace();
        using var log = new LogWatcher();
        var logger = new LineLogger("test", log, isJson ? LogFormat.Json : LogFormat.Text, workspace.Clock);

        logger.Log(LogLevel.Warning, default, "A\nB\u001b[2J", null, (text, _) => text);

        Assert.DoesNotContain(Assert.Single(log.Lines), char.IsControl);
    }
}

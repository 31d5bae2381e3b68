using Drmv.Worker.Commands;
using Drmv.Worker.Output;
using Drmv.Worker.Tests.Scheduling;

namespace Drmv.Worker.Tests;

public sealed class FailureTests : IDisposable
{
    private const string Key = "k3y+of/ours";

    private readonly Workspace workspace = new();

    [Theory]
    [InlineData(typeof(OverflowException), null)]
    [InlineData(typeof(IOException), null)]
    [InlineData(typeof(EndOfStreamException), "Information")]
    [InlineData(typeof(OverflowException), "debug")]
    [InlineData(typeof(InvalidOperationException), "Trace")]
    public async Task A_fault_of_ours_exits_1_and_has_its_stack_at_the_debug_level(Type type, string? level)
    {
        workspace.Environment["Drmv__Feed__ApiKey"] = Key;
        workspace.Environment["Logging__LogLevel__Default"] = level ?? "";
        using StringWriter error = new();
        var clock = new BrokenClock((Exception)Activator.CreateInstance(type, $"Broke on {Key}.")!);

        var code = await Cli.RunAsync(["allocate"], new(TextWriter.Null, error, workspace.Folder.Path, workspace.Environment, clock), TestContext.Current.CancellationToken);

        Assert.Equal(1, code);
        Assert.StartsWith($"error: This is a fault in drmv ({type.Name})", error.ToString(), StringComparison.Ordinal);
        Assert.All(["Broke on ***.", "   at "], part => Assert.Equal(level is "debug" or "Trace", error.ToString().Contains(part, StringComparison.Ordinal)));
        Assert.DoesNotContain(Key, error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1e18)]
    public async Task Prices_that_grow_an_account_past_counting_are_bad_data(double weeklyGrowth)
    {
        var rows = Enumerable.Range(0, 48).Select(week => $"{TestMarket.Friday(week):O},{Math.Min(2e-8 * Math.Pow(weeklyGrowth, Math.Clamp(week - 4, 0, 19)), 9e11)},{100 + week}");
        workspace.Folder.Write("wild.csv", string.Join('\n', rows.Prepend("Date,A,B")));

        (await workspace.RunAsync("backtest --prices wild.csv --model equal --window 2 --cash 1e12 --set Feed:UnitJumps=accept --set Feed:SteadyPrices=A"))
            .Failed(3, "too large to count");
    }

    [Fact]
    public void A_failed_write_names_its_destination_and_exits_2()
    {
        using var full = new OutputStream(new FullStream(), "The output");

        var failure = Failure.Of(Assert.ThrowsAny<IOException>(() => full.Write([1])));

        Assert.Equal(new(ExitCode.BadUsage, "The output cannot be written: No space left. Free some space, or send it elsewhere."), failure);
    }

    [Theory]
    [InlineData("at postgresql://me:p%40ss@db/x failed", "at postgresql://me:***@db/x failed")]
    [InlineData("Host=db;Password=\"a;b\";Port=1", "Host=db;Password=***;Port=1")]
    [InlineData("postgres://db/x?sslpassword=hush&user=me", "postgres://db/x?sslpassword=***&user=me")]
    [InlineData("GET /?token=k3y%2Bof%2Fours", "GET /?token=***")]
    [InlineData("http://127.0.0.1:5080/a is fine", "http://127.0.0.1:5080/a is fine")]
    public void Secrets_are_masked(string text, string expected) => Assert.Equal(expected, Secrets.Redact(text, Key, ""));

    [Theory]
    [InlineData(null, "Warning", false)]
    [InlineData("None", "Information", true)]
    public async Task The_daemons_log_level_can_be_set_in_the_environment_over_the_file(string? inFile, string level, bool showsAllocation)
    {
        workspace.Folder.Write("appsettings.json", inFile is null ? "{}" : $$"""{ "logging": { "loglevel": { "default": "{{inFile}}" } } }""");
        workspace.Environment["Logging__LogLevel__Default"] = level;
        await using var daemon = new TestDaemon(workspace, feed: null);

        await daemon.NextRunAsync();

        Assert.Equal(showsAllocation, daemon.Log.Count("Target allocation") > 0);
    }

    [Fact]
    public void The_daemons_debug_lines_hold_no_key()
    {
        using var log = new LogWatcher();
        workspace.Environment["Logging__LogLevel__Default"] = "Debug";
        using var logs = Logging.LineLogging.CreateFactory(workspace.Settings($"Feed:ApiKey={Key}", "LogFormat=json"), workspace.Clock, log);

        Logging.LoggerExtensions.LogStackTrace(logs.CreateLogger("Drmv"), new FormatException($"Broke on {Key}."));

        Assert.Contains("Broke on ***.", Assert.Single(log.Lines), StringComparison.Ordinal);
        Assert.Equal(0, log.Count("k3y"));
    }

    public void Dispose() => workspace.Dispose();

    private sealed class BrokenClock(Exception fault) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => throw fault;
    }

    private sealed class FullStream : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left");
    }
}

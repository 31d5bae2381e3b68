using System.Globalization;
using System.Threading.Channels;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Hosting;
using Drmv.Worker.Live;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>The real host and Quartz, running in this process on a workspace's fake clock.</summary>
internal sealed class TestDaemon : IAsyncDisposable
{
    private readonly Workspace workspace;
    private readonly CancellationTokenSource stop = new();
    private readonly Channel<RunReport> reports = Channel.CreateUnbounded<RunReport>();
    private readonly Channel<TradeReport> trades = Channel.CreateUnbounded<TradeReport>();

    /// <param name="feed">Null uses the feeds that the settings name.</param>
    /// <param name="assignments">As <c>--set</c> takes them.</param>
    public TestDaemon(Workspace workspace, IPriceFeed? feed, params string[] assignments)
    {
        this.workspace = workspace;
        Settings = workspace.Settings(assignments);
        Journal = Worker.Storage.Journal.Open(Settings.Store);
        var daemon = new Daemon(Settings, workspace.Clock, Log)
        {
            MakeFeed = feed is null ? null : _ => feed,
            RunFinished = report => reports.Writer.TryWrite(report),
            TradeFinished = report => trades.Writer.TryWrite(report),
        };
        Exit = Task.Run(() => RunAsync(daemon));
    }

    public DrmvSettings Settings { get; }

    /// <summary>The test's own view of the store.</summary>
    public IJournal Journal { get; }

    public LogWatcher Log { get; } = new();

    public Task<ExitCode> Exit { get; }

    public static DateTimeOffset NewYork(string time)
    {
        var local = DateTime.Parse(time, CultureInfo.InvariantCulture);
        return new DateTimeOffset(local, TradingCalendar.Nyse().TimeZone.GetUtcOffset(local)).ToUniversalTime();
    }

    public static DateOnly Day(string day) => DateOnly.Parse(day, CultureInfo.InvariantCulture);

    public Task<RunReport> NextRunAsync() => NextAsync(reports, "a run");

    /// <summary>A pass at the broker follows each run that succeeds, and each firing of the trade trigger.</summary>
    public Task<TradeReport> NextTradeAsync() => NextAsync(trades, "a pass at the broker");

    /// <summary>Moves the clock, and waits for the pass that the trade trigger then makes.</summary>
    public Task<TradeReport> TradeAtAsync(DateTimeOffset time)
    {
        workspace.Clock.SetUtcNow(time.ToUniversalTime());
        return NextTradeAsync();
    }

    public async Task<List<RunReport>> NextRunsAsync(int count)
    {
        var runs = new List<RunReport>();
        while (runs.Count < count)
        {
            runs.Add(await NextRunAsync());
        }

        return runs;
    }

    /// <summary>Moves the clock, and waits for the run that a trigger then makes.</summary>
    public Task<RunReport> RunAtAsync(DateTimeOffset time)
    {
        workspace.Clock.SetUtcNow(time.ToUniversalTime());
        return NextRunAsync();
    }

    public Task<RunReport> RunOnScheduleAsync() =>
        RunAtAsync(PortfolioStatus.NextRunAfter(Settings.Portfolios[0].Schedule, workspace.Clock.GetUtcNow())!.Value);

    public Task<IReadOnlyList<WeekRecord>> WeeksAsync(string portfolio = "default") =>
        Journal.ReadWeeksAsync(portfolio, DateOnly.MinValue, DateOnly.MaxValue, TestContext.Current.CancellationToken);

    public async Task<ExitCode> EndAsync()
    {
        await Log.WithinTimeoutAsync(Exit, "the daemon to end");
        return await Exit;
    }

    /// <summary>Stops the daemon, which must exit cleanly, and gives the runs that the test has not yet seen.</summary>
    public async Task<List<RunReport>> StopAsync()
    {
        await stop.CancelAsync();
        Assert.Equal(ExitCode.Done, await EndAsync());
        return await reports.Reader.ReadAllAsync().ToListAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await EndAsync();
        await Journal.DisposeAsync();
        stop.Dispose();
    }

    private async Task<T> NextAsync<T>(Channel<T> channel, string what)
    {
        await Log.WithinTimeoutAsync(channel.Reader.WaitToReadAsync().AsTask(), what);
        Assert.True(channel.Reader.TryRead(out var report), $"The daemon ended:\n{Log}");
        return report;
    }

    private async Task<ExitCode> RunAsync(Daemon daemon)
    {
        try
        {
            return await daemon.RunAsync(stop.Token);
        }
        finally
        {
            reports.Writer.Complete();
            trades.Writer.Complete();
            Log.End();
        }
    }
}

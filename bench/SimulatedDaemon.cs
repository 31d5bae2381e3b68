using System.Threading.Channels;
using Drmv.MarketData;
using Drmv.Worker;
using Drmv.Worker.Hosting;
using Drmv.Worker.Live;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Microsoft.Extensions.Time.Testing;

namespace Drmv.Bench;

/// <summary>The real host, Quartz, page and SQLite store on a fake clock, with demo prices that can be taken down.</summary>
internal sealed class SimulatedDaemon : IPriceFeed, IAsyncDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("drmv-bench-");
    private readonly Channel<RunReport> reports = Channel.CreateUnbounded<RunReport>();
    private readonly CancellationTokenSource stop = new();
    private readonly DemoFeed demo;
    private readonly DrmvSettings settings;
    private readonly Task<ExitCode> running;

    public SimulatedDaemon(DateTimeOffset start, IEnumerable<(string Path, string Value)> flags)
    {
        Clock = new(start);
        demo = new(TradingCalendar.Nyse(), Clock);
        settings = SettingsLoader.Load(new(folder.FullName) { Flags = [("Web:Url", "http://127.0.0.1:0"), .. flags] });
        var daemon = new Daemon(settings, Clock, TextWriter.Null) { MakeFeed = _ => this, RunFinished = report => reports.Writer.TryWrite(report) };
        running = daemon.RunAsync(stop.Token);
    }

    public FakeTimeProvider Clock { get; }

    public DateTimeOffset DownUntil { get; set; }

    public DateTimeOffset NextScheduled => PortfolioStatus.NextRunAfter(settings.Portfolios[0].Schedule, Clock.GetUtcNow())!.Value.ToUniversalTime();

    public Task<RunReport> NextRunAsync() => reports.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2));

    public Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default) => Clock.GetUtcNow() < DownUntil
        ? throw new MarketDataException(MarketDataFault.Unavailable, "The feed is down.")
        : demo.GetPricesAsync(request, cancellationToken);

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
        folder.Delete(recursive: true);
    }
}

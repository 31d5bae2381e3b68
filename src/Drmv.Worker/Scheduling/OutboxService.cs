using System.Threading.Channels;
using Drmv.Worker.Logging;
using Drmv.Worker.Notifications;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Scheduling;

/// <summary>Sends waiting notifications after each run and once a minute, on its own thread so that a dead webhook delays no job.</summary>
internal sealed class OutboxService : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    private readonly Channel<bool> wakeUps =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly OutboxSender sender;
    private readonly ITimer timer;
    private readonly ILogger log;

    public OutboxService(DrmvSettings settings, IJournal journal, TimeProvider clock, RunTracker tracker, ILogger<OutboxService> log)
    {
        this.log = log;
        sender = new(journal.Outbox, settings, clock, warning => log.LogWarning("{Warning}", warning));
        timer = clock.CreateTimer(_ => wakeUps.Writer.TryWrite(true), null, Interval, Timeout.InfiniteTimeSpan);
        tracker.RunFinished += _ => wakeUps.Writer.TryWrite(true);
        tracker.TradeFinished += _ => wakeUps.Writer.TryWrite(true);
    }

    public override void Dispose()
    {
        base.Dispose();
        timer.Dispose();
        sender.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        string? lastCause = null;
        await foreach (var _ in wakeUps.Reader.ReadAllAsync(stoppingToken))
        {
            timer.Change(Interval, Timeout.InfiniteTimeSpan);
            try
            {
                await sender.SendDueAsync(stoppingToken);
                lastCause = null;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                var cause = Failure.Of(error).Message;
                if (cause != lastCause)
                {
                    log.LogWarning("Notifications are held up. {Cause}", cause);
                    log.LogStackTrace(error);
                }

                lastCause = cause;
            }
        }
    }
}

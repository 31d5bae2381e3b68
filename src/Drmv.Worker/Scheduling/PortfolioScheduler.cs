using Drmv.Worker.Live;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Quartz;

namespace Drmv.Worker.Scheduling;

/// <summary>The Quartz scheduler. Each portfolio has a job, a cron trigger, and at most one start, one follow-up and one trade trigger.</summary>
/// <remarks>It has a container of its own, because the host cannot wait at start for a database that is down.</remarks>
internal sealed class PortfolioScheduler(DrmvSettings settings, TimeProvider clock, StoreRetryPolicy retryPolicy, ILoggerFactory logs) : IAsyncDisposable
{
    private readonly ClusterStore? cluster = TextFormat.IsPostgresUrl(settings.Store) ? new(settings.Store, logs) : null;
    private readonly string name = ClusterStore.NameOf(settings.Portfolios);
    private StandaloneSchedulerFactory? factory;
    private IScheduler? scheduler;

    /// <summary>More than the cores, since a job may spend its time waiting for a feed.</summary>
    public static int MaxConcurrency { get; } = Math.Clamp(2 * Environment.ProcessorCount, 4, 16);

    public bool IsClustered => cluster is not null;

    private IScheduler Scheduler => scheduler ?? throw new InvalidOperationException("The scheduler is not open.");

    /// <summary>Creates any tables and registers every portfolio. Nothing fires here until <see cref="StartAsync"/>.</summary>
    public Task OpenAsync(TriggerHandler fire, CancellationToken cancellationToken)
    {
        async Task TryAsync()
        {
            await CloseAsync();
            factory = QuartzSchedulerBuilder.Create(quartz => Configure(quartz, fire)).Build();
            scheduler = await factory.GetScheduler(cancellationToken);
            await RegisterAsync(cancellationToken);
        }

        return retryPolicy.RetryTransientAsync(() => WithSetUpLockAsync(TryAsync, cancellationToken), cancellationToken);
    }

    public Task StartAsync(CancellationToken cancellationToken) =>
        retryPolicy.RetryForeverAsync(async () => await Scheduler.Start(cancellationToken), cancellationToken);

    /// <summary>Has some daemon of the cluster run a portfolio now.</summary>
    public Task RunSoonAsync(PortfolioSettings portfolio, CancellationToken cancellationToken) =>
        StoreAsync(Once(portfolio, RunCause.Start, followUp: null), TriggerConflict.Keep, cancellationToken);

    public Task SetFollowUpAsync(PortfolioSettings portfolio, FollowUp followUp, CancellationToken cancellationToken) =>
        StoreAsync(Once(portfolio, RunCause.FollowUp, followUp), TriggerConflict.Replace, cancellationToken);

    public Task SetTradeAsync(PortfolioSettings portfolio, FollowUp pass, CancellationToken cancellationToken) =>
        StoreAsync(Once(portfolio, RunCause.Trade, pass), TriggerConflict.Replace, cancellationToken);

    public async Task<FollowUp?> FindFollowUpAsync(PortfolioSettings portfolio, CancellationToken cancellationToken)
    {
        ITrigger? trigger = null;
        await retryPolicy.RetryForeverAsync(
            async () => trigger = await Scheduler.GetTrigger(KeyOf(portfolio, RunCause.FollowUp), cancellationToken), cancellationToken);
        return trigger is null ? null : PortfolioJob.FollowUpOf(trigger);
    }

    /// <summary>Puts back stored triggers that are missing or set aside, as after a restore from backup.</summary>
    public Task RepairAsync(CancellationToken cancellationToken) =>
        retryPolicy.RetryForeverAsync(() => WithSetUpLockAsync(() => RegisterAsync(cancellationToken), cancellationToken), cancellationToken);

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        await (cluster?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private static TriggerKey KeyOf(PortfolioSettings portfolio, RunCause cause) => new(portfolio.Name, cause.Name());

    private async Task CloseAsync()
    {
        if (scheduler is not null)
        {
            await scheduler.Shutdown(waitForJobsToComplete: true, CancellationToken.None);
        }

        if (factory is not null)
        {
            await factory.DisposeAsync();
        }

        (scheduler, factory) = (null, null);
    }

    private void Configure(IQuartzBuilder quartz, TriggerHandler fire)
    {
        // Quartz uses the factory that it is given only where it also sees a provider.
        quartz.Services.AddSingleton(logs).AddSingleton<ILoggerProvider>(NullLoggerProvider.Instance).AddLogging();
        quartz.Services.AddSingleton(fire).AddTransient<PortfolioJob>();
        quartz.UseTimeProvider(clock);
        quartz.UseDefaultThreadPool(MaxConcurrency);
        quartz.ConfigureScheduler(options => (options.InstanceName, options.ShutdownJobInterruption) = (name, ShutdownJobInterruption.Always));
        cluster?.Configure(quartz);
    }

    private async Task RegisterAsync(CancellationToken cancellationToken)
    {
        var now = clock.GetUtcNow();
        var jobs = (await Scheduler.GetJobKeys(GroupMatcher<JobKey>.AnyGroup(), cancellationToken)).ToHashSet();
        var stored = (await Scheduler.GetTriggerKeys(GroupMatcher<TriggerKey>.AnyGroup(), cancellationToken)).ToHashSet();
        var missing = new Dictionary<IJobDetail, IReadOnlyCollection<ITrigger>>();
        foreach (var portfolio in settings.Portfolios.Where(portfolio => !stored.Contains(KeyOf(portfolio, RunCause.Schedule))))
        {
            var job = JobBuilder.Create<PortfolioJob>().WithIdentity(portfolio.Name).StoreDurably().RequestRecovery().Build();
            if (PortfolioStatus.NextRunAfter(portfolio.Schedule, now) is { } first)
            {
                missing[job] = [Cron(portfolio, first)];
            }
            else if (!jobs.Contains(job.Key))
            {
                await Scheduler.AddJob(job, AddJobOptions.Replacing, cancellationToken);
            }
        }

        if (missing.Count > 0)
        {
            await Scheduler.ScheduleJobs(missing, ScheduleJobOptions.Replacing, cancellationToken);
        }

        if (cluster is not null)
        {
            await Scheduler.ResetTriggersFromErrorState(GroupMatcher<TriggerKey>.AnyGroup(), cancellationToken);
            await cluster.DeleteAbandonedAsync(name, now, cancellationToken);
        }
    }

    private ITrigger Cron(PortfolioSettings portfolio, DateTimeOffset first) => TriggerBuilder.Create(clock)
        .WithIdentity(KeyOf(portfolio, RunCause.Schedule))
        .ForJob(portfolio.Name)
        .UsingJobData(PortfolioJob.DataOf(RunCause.Schedule))
        .StartAt(first.ToUniversalTime())
        .WithSchedule(CronScheduleBuilder.Create(portfolio.Schedule.Cron)
            .InTimeZone(QuartzTimeZones.For(portfolio.Schedule.TimeZone))
            .WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed))
        .Build();

    private ITrigger Once(PortfolioSettings portfolio, RunCause cause, FollowUp? followUp) => TriggerBuilder.Create(clock)
        .WithIdentity(KeyOf(portfolio, cause))
        .ForJob(portfolio.Name)
        .UsingJobData(PortfolioJob.DataOf(cause, followUp))
        .StartAt(followUp?.At.ToUniversalTime() ?? clock.GetUtcNow())
        .WithSchedule(SimpleScheduleBuilder.Create().WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
        .Build();

    private Task StoreAsync(ITrigger trigger, TriggerConflict conflict, CancellationToken cancellationToken) =>
        retryPolicy.RetryForeverAsync(async () => await Scheduler.ScheduleTrigger(trigger, conflict, cancellationToken), cancellationToken);

    private Task WithSetUpLockAsync(Func<Task> work, CancellationToken cancellationToken) => cluster?.WithSetUpLockAsync(work, cancellationToken) ?? work();
}

using System.Diagnostics.Metrics;
using Drmv.Engine.Accounting;
using Drmv.Worker.Live;
using Drmv.Worker.Output;
using Drmv.Worker.Runs;
using Drmv.Worker.Settings;
using Microsoft.AspNetCore.Http;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace Drmv.Worker.Web;

/// <summary>The daemon's figures for Prometheus, read from the store at each scrape.</summary>
internal sealed class DaemonMetrics : IDisposable
{
    /// <summary>No instrument has more series for one portfolio than there are outcomes of a run or a pass.</summary>
    private const int MaxSeriesEach = 8;

    private readonly Meter meter = new("Drmv");
    private readonly Dictionary<string, PortfolioSettings> portfolios;
    private readonly StatusReader reader;

    /// <summary>Null while the store cannot be read, so that no stale figure is given.</summary>
    private volatile Snapshot? snapshot;

    public DaemonMetrics(DrmvSettings settings, StatusReader reader, RunTracker tracker)
    {
        this.reader = reader;
        portfolios = settings.Portfolios.ToDictionary(portfolio => portfolio.Name);

        Gauge("equity", "The account's value at its last prices.", status => status.Account.IsOpen ? (double)status.Account.Equity() : null);
        Gauge("cash", "The account's cash.", status => status.Account.IsOpen ? (double)status.Account.Cash : null);
        Gauge("debt", "A loss that the cash could not cover, which the equity is net of.", status => status.Account.IsOpen ? (double)status.Account.Debt : null);
        Gauge("last_week_timestamp_seconds", "The Friday of the last recorded week, at 00:00 UTC.", status => Seconds(status.LastWeek?.Week));
        Gauge("next_run_timestamp_seconds", "The next scheduled run.", status => status.NextRun?.ToUnixTimeSeconds());
        Gauge("gap", "The last decision's optimality gap, if it was proved.", status => status.LastDecision?.Allocation.ProvedGap());
        Gauge("theta", "The last decision's radius.", status => status.LastDecision?.Allocation.Theta);
        Gauge("cash_weight", "The share of the account that the last decision set aside.", status => status.LastDecision?.CashWeight);
        Gauge("mean_bound", "The last decision's lower bound of the mean weekly return, at 95%.", status => status.LastDecision?.MeanBound);
        Gauge("waiting_orders", "Orders that wait for an open.", status => status.Account.Waiting.Count);
        Gauge("skipped", "1 if the last week was skipped.", status => status.Account.LastStatus == WeekStatus.Skipped ? 1 : 0);
        Gauge("synthetic", "1 if the account trades on the demo's synthetic prices.", status => status.Account.IsSynthetic ? 1 : 0);
        Gauge("overdue", "1 if a week is overdue.", status => status.IsUnreadable || reader.IsOverdue(portfolios[status.Name], status.Account) ? 1 : 0);

        BrokerGauge("paused", "1 if trading is paused.", broker => broker.State.Pause is null ? 0 : 1);
        BrokerGauge("needs_approval", "1 if a decision waits for approval, or the next one will.", broker => broker.State.Doubts.IsEmpty ? 0 : 1);
        BrokerGauge("pending", "1 if the latest decision is not carried out in full.", broker => broker.State.Target?.IsReached() == false ? 1 : 0);
        BrokerGauge("open_orders", "Our orders that have no final status.", broker => broker.OpenOrders);
        BrokerGauge("filled_orders", "The latest decision's orders that filled.", broker => broker.FilledOrders);
        BrokerGauge("unfilled_orders", "The latest decision's orders that were refused, or ended short.", broker => broker.UnfilledOrders);
        BrokerGauge("slippage", "What the latest decision's fills lost against its closes, as a fraction.", broker => broker.Slippage());

        meter.CreateObservableGauge("drmv_store_up", () => snapshot is null ? 0 : 1, description: "1 if the store could be read.");
        meter.CreateObservableGauge<int>(
            "drmv_outbox_backlog",
            () => snapshot is { } known ? [new Measurement<int>(known.Backlog)] : [],
            description: "Notifications that wait to be sent.");
        Counter("runs", "This daemon's runs since it started.", tracker.Counts);
        Counter("broker_passes", "This daemon's passes at the broker since it started.", tracker.TradeCounts);
    }

    public void Configure(MeterProviderBuilder metrics) => metrics
        .ConfigureResource(resource => resource.AddService("drmv", serviceVersion: Names.Version, autoGenerateServiceInstanceId: false))
        .AddMeter(meter.Name)
        .AddView(instrument => instrument.Meter == meter
            ? new() { CardinalityLimit = MaxSeriesEach * portfolios.Count }
            : MetricStreamConfiguration.Drop)
        .AddPrometheusExporter(options => (options.ScrapeEndpointPath, options.ScrapeResponseCacheDurationMilliseconds) = (Routes.Metrics, 0));

    /// <summary>Runs before the exporter, whose callbacks cannot wait for the store.</summary>
    public async Task RefreshAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path == Routes.Metrics)
        {
            try
            {
                snapshot = new(await reader.ReadAsync(context.RequestAborted), await reader.CountWaitingMessagesAsync(context.RequestAborted));
            }
            catch (DrmvException)
            {
                snapshot = null;
            }
        }

        await next(context);
    }

    public void Dispose() => meter.Dispose();

    private static double? Seconds(DateOnly? day) =>
        day is { } known ? new DateTimeOffset(known, TimeOnly.MinValue, TimeSpan.Zero).ToUnixTimeSeconds() : null;

    private void Gauge(string name, string description, Func<PortfolioStatus, double?> read) => meter.CreateObservableGauge(
        $"drmv_{name}",
        () => from status in snapshot?.Portfolios ?? []
              let value = read(status)
              where value is not null
              select new Measurement<double>(value.Value, new KeyValuePair<string, object?>("portfolio", status.Name)),
        description: description);

    private void BrokerGauge(string name, string description, Func<BrokerSummary, double?> read) =>
        Gauge($"broker_{name}", description, status => BrokerSummary.Of(status) is { } broker ? read(broker) : null);

    private void Counter(string name, string description, IReadOnlyDictionary<(string Portfolio, string Outcome), long> counts) => meter.CreateObservableCounter(
        $"drmv_{name}",
        () => counts.Select(count => new Measurement<long>(count.Value, new("portfolio", count.Key.Portfolio), new("outcome", count.Key.Outcome))),
        description: description);

    private sealed record Snapshot(IReadOnlyList<PortfolioStatus> Portfolios, int Backlog);
}

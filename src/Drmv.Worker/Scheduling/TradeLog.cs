using Drmv.Worker.Logging;
using Drmv.Worker.Output;
using Drmv.Worker.Runs;
using Drmv.Worker.Trading;
using Microsoft.Extensions.Logging;

namespace Drmv.Worker.Scheduling;

/// <summary>Tells a person what a pass at the broker did, and when the next comes.</summary>
internal sealed class TradeLog(ILogger<TradeLog> log)
{
    /// <summary>What each portfolio's last pass said. One that waits for a person repeats itself every few minutes.</summary>
    private readonly Dictionary<string, string?> lastReasons = [];

    public void Write(TradeReport report)
    {
        lock (lastReasons)
        {
            var name = report.Portfolio.Name;
            foreach (var warning in report.Outcome?.Warnings ?? [])
            {
                log.LogWarning("{Portfolio}: {Warning}", name, warning);
            }

            if (report.Outcome is null || report.Outcome.Reason != lastReasons.GetValueOrDefault(name))
            {
                WriteNews(name, report);
            }

            lastReasons[name] = report.Outcome?.Reason;
        }
    }

    private void WriteNews(string name, TradeReport report)
    {
        if (report.Outcome is { } outcome)
        {
            var level = outcome.Status is TradeStatus.PartlyDone or TradeStatus.NeedsApproval or TradeStatus.Paused ? LogLevel.Warning : LogLevel.Information;
            log.Log(level, "{Portfolio}: At the broker: {TradeStatus}. {Reason}", name, report.OutcomeName, outcome.Reason);
            foreach (var order in outcome.Status is TradeStatus.Done or TradeStatus.PartlyDone ? outcome.Orders : [])
            {
                log.LogInformation("{Portfolio}: Broker order: {Order}.", name, new LogValue(BrokerText.Order(order), BrokerJson.Order(order)));
            }
        }
        else
        {
            log.Log(report.NeedsAttention ? LogLevel.Error : LogLevel.Warning, "{Portfolio}: The pass at the broker failed. {Cause}", name, report.Failure!.Value.Message);
            log.LogStackTrace(report.Error!);
        }

        if (report.Next is { } next)
        {
            log.LogInformation("{Portfolio}: Next pass at the broker on {NextPass}.", name, LogValue.Time(next.At, report.Portfolio.Schedule.TimeZone));
        }
    }
}

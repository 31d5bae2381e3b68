using System.Globalization;
using Drmv.Worker.Runs;
using Quartz;

namespace Drmv.Worker.Scheduling;

/// <summary>Does the work of a trigger that has fired.</summary>
internal delegate Task TriggerHandler(string portfolio, RunCause cause, FollowUp? followUp, CancellationToken cancellationToken);

/// <summary>The Quartz job of one portfolio, whose name is the job's. A cluster's tables hold this type's name.</summary>
[DisallowConcurrentExecution]
internal sealed class PortfolioJob(TriggerHandler fire) : IJob
{
    private const string Cause = "cause";
    private const string Week = "week";
    private const string Settlement = "settlement";
    private const string TroubleSince = "troubleSince";

    /// <summary>What a trigger carries, so that whichever daemon fires it knows why.</summary>
    public static JobDataMap DataOf(RunCause cause, FollowUp? followUp = null)
    {
        var data = new JobDataMap { [Cause] = cause.Name() };
        if (followUp is not null)
        {
            data[Week] = $"{followUp.Week:O}";
            data[Settlement] = followUp.IsSettlement ? bool.TrueString : bool.FalseString;
            data[TroubleSince] = $"{followUp.TroubleSince:O}";
        }

        return data;
    }

    public static FollowUp? FollowUpOf(ITrigger trigger)
    {
        var data = trigger.JobDataMap;
        return !data.ContainsKey(Week) ? null : new(
            trigger.StartTimeUtc,
            DateOnly.Parse((string)data[Week]!, CultureInfo.InvariantCulture),
            bool.Parse((string)data[Settlement]!),
            DateTimeOffset.TryParse((string?)data[TroubleSince], CultureInfo.InvariantCulture, out var since) ? since : null);
    }

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var cause = Names.Parse<RunCause>((string)context.Trigger.JobDataMap[Cause]!);
        await fire(context.JobDetail.Key.Name, cause, FollowUpOf(context.Trigger), cancellationToken);
    }
}

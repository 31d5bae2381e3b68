using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace Drmv.Tests;

/// <summary>A fake clock that jumps over each <c>Task.Delay</c>, so that retries need no one to move it. Timeouts wait as usual.</summary>
internal sealed class SkippingClock(DateTimeOffset start) : FakeTimeProvider(start)
{
    private readonly ConcurrentQueue<TimeSpan> waits = new();

    /// <summary>The delays that were skipped, oldest first.</summary>
    public IReadOnlyList<TimeSpan> Waits => [.. waits];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);

        // A delay passes its own task as the timer's state.
        if (state is Task)
        {
            waits.Enqueue(dueTime);
            ThreadPool.QueueUserWorkItem(_ => Advance(dueTime));
        }

        return timer;
    }
}

using System.Text;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>Collects a log's lines, and lets a test wait for one.</summary>
internal sealed class LogWatcher : TextWriter
{
    /// <summary>Only a failing test ever waits this long.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);

    private readonly List<string> lines = [];
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool isOver;

    public override Encoding Encoding => Encoding.UTF8;

    public IReadOnlyList<string> Lines
    {
        get
        {
            lock (lines)
            {
                return [.. lines];
            }
        }
    }

    public override void WriteLine(string? value) => Change(() => lines.Add(value ?? ""));

    /// <summary>Says that no more lines will come, so that nothing waits in vain.</summary>
    public void End() => Change(() => isOver = true);

    public int Count(string fragment) => Lines.Count(line => line.Contains(fragment, StringComparison.Ordinal));

    /// <summary>The line in which a fragment shows for the given time.</summary>
    public async Task<string> WaitForAsync(string fragment, int times = 1)
    {
        while (true)
        {
            Task next;
            lock (lines)
            {
                if (lines.Where(line => line.Contains(fragment, StringComparison.Ordinal)).ElementAtOrDefault(times - 1) is { } found)
                {
                    return found;
                }

                Assert.False(isOver, $"The log ended without \"{fragment}\":\n{this}");
                next = changed.Task;
            }

            await WithinTimeoutAsync(next, $"\"{fragment}\"");
        }
    }

    public async Task WithinTimeoutAsync(Task task, string what)
    {
        try
        {
            await task.WaitAsync(Timeout, TestContext.Current.CancellationToken);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"Waited in vain for {what}. The log ends:\n{string.Join('\n', Lines.TakeLast(40))}");
        }
    }

    public override string ToString() => string.Join('\n', Lines);

    private void Change(Action change)
    {
        lock (lines)
        {
            change();
            changed.SetResult();
            changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }
}

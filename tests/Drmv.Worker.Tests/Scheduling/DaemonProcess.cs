using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Drmv.Worker.Tests.Scheduling;

/// <summary>The built program, running as a daemon on the real clock.</summary>
internal sealed class DaemonProcess : IDisposable
{
    public const int HangUp = 1;
    public const int Interrupt = 2;
    public const int Kill = 9;
    public const int Terminate = 15;

    private readonly Process process;
    private readonly Task reading;

    public DaemonProcess(Workspace workspace, string commandLine, params string[] more)
    {
        process = workspace.StartProgram(commandLine, more);
        Output = process.StandardOutput.ReadToEndAsync();
        reading = Task.Run(ReadLogAsync);
    }

    public LogWatcher Log { get; } = new();

    public Task<string> Output { get; }

    /// <summary>A child inherits the signals that its parent ignores, and never sees them.</summary>
    public static bool IsIgnored(int signal)
    {
        var mask = OperatingSystem.IsLinux()
            ? File.ReadLines("/proc/self/status").First(line => line.StartsWith("SigIgn:", StringComparison.Ordinal))
            : null;
        return mask is not null && (Convert.ToUInt64(mask.Split('\t')[1], 16) & (1UL << (signal - 1))) != 0;
    }

    public async Task<int> SignalAsync(int signal)
    {
        Assert.Equal(0, SendSignal(process.Id, signal));
        await Log.WithinTimeoutAsync(Task.WhenAll(process.WaitForExitAsync(), reading), "the program to end");
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private async Task ReadLogAsync()
    {
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            Log.WriteLine(line);
        }

        Log.End();
    }
}

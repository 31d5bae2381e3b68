using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Drmv.Worker.Tests.Scheduling;

namespace Drmv.Worker.Tests;

/// <summary>What other systems do differently, as far as any system can show it.</summary>
public sealed class PlatformTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task A_cluster_reads_its_stored_schedule_on_a_system_without_time_zones()
    {
        workspace.Environment["TZDIR"] = Directory.CreateDirectory(workspace.Folder.PathOf("no-zones")).FullName;
        workspace.Environment["Drmv__Store"] = await PostgresServer.NewDatabaseAsync();
        workspace.Environment["Drmv__Schedule__Cron"] = "* * * * * ?";
        using var daemon = new DaemonProcess(workspace, "run");

        // The first run is the start's own. Only Quartz fires the next.
        await daemon.Log.WaitForAsync("already decided");

        Assert.Equal(0, daemon.Log.Count("error"));
    }

    [Theory]
    [InlineData(PosixSignal.SIGTERM)]
    [InlineData(PosixSignal.SIGHUP)]
    public async Task On_Windows_a_shutdown_or_a_closed_window_is_held_up_until_the_program_has_ended(PosixSignal signal)
    {
        var signals = new Signals(isWindows: true);
        var stopping = Task.Delay(Timeout.Infinite, signals.Token);
        var handler = new Thread(() => signals.Handle(new(signal)));
        handler.Start();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stopping);
        var returnedEarly = handler.Join(millisecondsTimeout: 200);
        signals.Dispose();

        Assert.False(returnedEarly);
        Assert.True(handler.Join(TimeSpan.FromSeconds(30)));
    }

    [Fact]
    public void A_consoles_code_page_is_put_back()
    {
        var page = Encoding.Latin1;
        using (new Utf8Console(() => page, encoding => page = encoding))
        {
            Assert.Equal(Encoding.UTF8.CodePage, page.CodePage);
        }

        Assert.Same(Encoding.Latin1, page);
    }

    [Fact]
    public void A_process_without_a_console_starts_all_the_same() =>
        Assert.Null(Record.Exception(() => new Utf8Console(() => Encoding.Latin1, _ => throw new IOException("The handle is invalid.")).Dispose()));

    [Fact]
    public async Task A_file_that_a_spreadsheet_holds_open_is_explained_and_kept()
    {
        var path = workspace.Folder.Write("out/summary.csv", "mine");
        using (new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            (await workspace.RunAsync("backtest --from 2024-12-01 --out out")).Failed(2, "summary.csv", "Close any program that has it open");
        }

        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Fact]
    public async Task A_current_folder_that_has_been_deleted_is_explained()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let a folder in use be deleted.");
        string[] arguments = ["-c", "mkdir gone && cd gone && rmdir ../gone && exec dotnet \"$0\" status", Path.Combine(AppContext.BaseDirectory, "drmv.dll")];
        using var shell = Process.Start(new ProcessStartInfo("sh", arguments) { WorkingDirectory = workspace.Folder.Path, RedirectStandardError = true })!;

        var error = await shell.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        await shell.WaitForExitAsync(TestContext.Current.CancellationToken);

        new RunResult(shell.ExitCode, "", error).Failed(2, "current folder");
    }

    [Fact]
    public void On_Windows_a_solver_that_does_not_load_names_the_runtime_that_it_needs() =>
        Assert.Contains("Visual C++ Redistributable", Failure.SolverNeeds(isWindows: true, isLinux: false), StringComparison.Ordinal);

    public void Dispose() => workspace.Dispose();
}

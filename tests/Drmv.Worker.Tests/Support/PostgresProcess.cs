using System.Diagnostics;

namespace Drmv.Tests;

/// <summary>PostgreSQL from the installed binaries, with its data in a temporary folder.</summary>
internal sealed class PostgresProcess : PostgresServer
{
    private const string DebianRoot = "/usr/lib/postgresql";

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static readonly string? RunAs = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? "nobody" : null;

    private readonly TempFolder folder = new();

    /// <summary>The folder that holds initdb and pg_ctl, or null.</summary>
    public static string? Binaries { get; } = FindBinaries();

    private string Data => folder.PathOf("data");

    public override async Task StartAsync()
    {
        if (!Directory.Exists(Data))
        {
            await InitialiseAsync();
        }

        await RunAsync(Tool("pg_ctl"), RunAs, "start", "--wait", "--timeout=120", "-D", Data, "-l", folder.PathOf("log"));
    }

    public override Task StopAsync() => StopAsync("fast");

    protected override async ValueTask RemoveAsync()
    {
        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            await StopAsync("immediate");
        }

        folder.Dispose();
    }

    private static string Tool(string name) => Path.Combine(Binaries!, name);

    private static string? FindBinaries()
    {
        var debian = Directory.Exists(DebianRoot) ? Directory.GetDirectories(DebianRoot).OrderDescending().ToArray() : [];
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return debian.Select(version => Path.Combine(version, "bin"))
            .Concat(path)
            .FirstOrDefault(bin => File.Exists(Path.Combine(bin, OperatingSystem.IsWindows() ? "initdb.exe" : "initdb")));
    }

    private Task StopAsync(string mode) => RunAsync(Tool("pg_ctl"), RunAs, "stop", "--wait", "--timeout=120", "-D", Data, "-m", mode);

    private async Task InitialiseAsync()
    {
        var passwordFile = folder.Write("password", Password);
        if (RunAs is not null)
        {
            await RunAsync("chown", user: null, "-R", RunAs, folder.Path);
        }

        await RunAsync(
            Tool("initdb"),
            RunAs,
            ["-D", Data, "-U", User, $"--pwfile={passwordFile}", "--auth=scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"]);

        // The tests kill processes, never the machine, so nothing needs to reach the disk.
        await File.AppendAllTextAsync(
            Path.Combine(Data, "postgresql.conf"),
            $"""
            listen_addresses = '127.0.0.1'
            port = {Port}
            unix_socket_directories = ''
            max_connections = 200
            shared_buffers = 32MB
            fsync = off

            """);
    }

    private async Task RunAsync(string program, string? user, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            UserName = user,
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            var log = File.Exists(folder.PathOf("log")) ? await File.ReadAllTextAsync(folder.PathOf("log")) : "";
            throw new InvalidOperationException($"{program} failed: {await output}{await error}{log}");
        }
    }
}

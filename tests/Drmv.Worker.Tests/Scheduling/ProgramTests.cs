using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class ProgramTests
{
    public ProgramTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");

    [Theory]
    [InlineData("", DaemonProcess.Terminate)]
    [InlineData("run --json", DaemonProcess.Interrupt)]
    [InlineData("run", DaemonProcess.HangUp)]
    public async Task It_logs_an_allocation_and_exits_0_on_a_signal(string commandLine, int signal)
    {
        Assert.SkipWhen(DaemonProcess.IsIgnored(signal), "The tests were started with this signal ignored, as a script's background job is.");
        using var workspace = new Workspace();
        using var daemon = new DaemonProcess(workspace, commandLine);
        await daemon.Log.WaitForAsync("Next run on");

        Assert.Equal(0, await daemon.SignalAsync(signal));
        Assert.Equal(1, daemon.Log.Count("Target allocation"));
        Assert.Empty(await daemon.Output);
    }

    [Fact]
    public async Task It_exits_0_on_a_signal_during_start_up()
    {
        await using var vendor = await VendorServer.StartAsync();
        vendor.Intercept = _ => VendorReply.Silence;
        using var workspace = new Workspace();
        using var daemon = new DaemonProcess(workspace, $"run --feed yahoo --tickers A --set Feed:BaseUrl={vendor.Url}");
        await daemon.Log.WaitForAsync("is starting");

        Assert.Equal(0, await daemon.SignalAsync(DaemonProcess.Terminate));
        Assert.Equal(0, daemon.Log.Count("error"));
    }

    [Fact]
    public async Task A_mistake_gives_its_exit_code()
    {
        using var workspace = new Workspace();

        (await workspace.RunProgramAsync("run --prices absent.csv")).Failed(3, "absent.csv");
    }

    [Fact]
    public async Task It_tells_systemd_when_it_is_ready_and_when_it_stops()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux, where systemd runs.");
        using var workspace = new Workspace();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(workspace.Environment["NOTIFY_SOCKET"] = workspace.Folder.PathOf("notify")));
        using var daemon = new DaemonProcess(workspace, "run");

        async Task<string> HearAsync()
        {
            var buffer = new byte[256];
            var heard = systemd.ReceiveAsync(buffer);
            await daemon.Log.WithinTimeoutAsync(heard, "word to systemd");
            return Encoding.UTF8.GetString(buffer, 0, await heard);
        }

        Assert.Equal("READY=1", await HearAsync());
        Assert.Equal(0, await daemon.SignalAsync(DaemonProcess.Terminate));
        Assert.Equal("STOPPING=1", await HearAsync());
    }

    [Fact]
    public async Task The_frameworks_own_settings_have_no_say()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var url = $"http://{taken.LocalEndpoint}";
        using var workspace = new Workspace();
        workspace.Environment["ASPNETCORE_URLS"] = url;
        workspace.Environment["ASPNETCORE_PREFERHOSTINGURLS"] = "true";
        workspace.Environment["Kestrel__Endpoints__Http__Url"] = url;
        workspace.Environment["DOTNET_ENVIRONMENT"] = "Development";
        workspace.Folder.Write("appsettings.json", "not JSON");
        using var daemon = new DaemonProcess(workspace, "run --set Web:Url=http://127.0.0.1:0 --config", workspace.Folder.Write("own.json", "{}"));

        Assert.DoesNotContain(url, await daemon.Log.WaitForAsync("page"), StringComparison.Ordinal);
        Assert.Equal(1, daemon.Log.Count("The page is at"));
    }
}

using System.Diagnostics;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Commands;

/// <summary>Where a run cannot do what the settings ask, it says so.</summary>
public sealed class UnmetWishTests : IDisposable
{
    private readonly Workspace workspace = new(EveningOf(Friday(29)));

    public UnmetWishTests()
    {
        var market = Walks(2, 30);
        market["NEW"] = Weekly([.. Enumerable.Repeat(double.NaN, 27), 10, 11, 12]);
        workspace.Folder.Write("prices.csv", market.ToCsv());
    }

    [Theory]
    [InlineData("allocate --set Strategy:Bounds:NEW:Min=0.3", "Strategy:Bounds:NEW:Min is not met")]
    [InlineData("plan --periods 2 --window 10", "Left out of one period or more (less history than the window): NEW.")]
    [InlineData("backtest --set Account:MinTrade=90000", "equal: after 7 decisions the holdings stayed over 25% from the target")]
    public async Task It_warns(string command, string warning) =>
        Assert.Contains(warning, (await workspace.RunAsync($"{command} --prices prices.csv")).Succeeded().Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("{}")]
    [InlineData("null")]
    public void An_empty_map_clears_an_earlier_one(string empty)
    {
        workspace.Environment["Drmv__Strategy__Bounds__A__Max"] = "0.1";

        Assert.Single(workspace.Settings("Strategy={}").OnePortfolio().Rules.Strategy.Limits.Bounds);
        Assert.Empty(workspace.Settings($"Strategy:Bounds={empty}").OnePortfolio().Rules.Strategy.Limits.Bounds);
    }

    [Fact]
    public async Task A_bound_can_name_a_ticker_with_an_equals_sign()
    {
        workspace.Folder.Write("gold.csv", Walks(2, 30).ToCsv().Replace(",B", ",GC=F", StringComparison.Ordinal));

        var allocation = await workspace.JsonAsync("allocate --prices gold.csv --set Strategy:Bounds:GC=F:Max=0.01");

        Assert.Equal(0.01, (double)allocation["weights"]!["GC=F"]!, tolerance: 1e-9);
    }

    [Fact]
    public async Task A_share_of_a_whole_number_is_rounded()
    {
        var sweep = await workspace.JsonAsync("sweep --prices prices.csv --vary Window=-10%,+10%");

        Assert.Equal(["21", "25"], sweep["results"]!.AsArray().Select(cell => cell!["settings"]!.AsObject().Single().Value!.ToString()));
    }

    [Theory]
    [InlineData("rebalance --store", "Host=127.0.0.1;Username=me;Password=hunter2")]
    [InlineData("verify --store", "host=127.0.0.1 password=hunter2 dbname=drmv")]
    [InlineData("verify --store", "postgresql:/me:hunter2@127.0.0.1/drmv")]
    [InlineData("verify", "postgresql://me:hunter2@127.0.0.1/drmv")]
    [InlineData("verify", "--stor=postgresql://me:hunter2@127.0.0.1/drmv")]
    [InlineData("status --set", "Notify:0:Kind=http://127.0.0.1/hunter2")]
    public async Task A_secret_in_the_wrong_place_is_refused_and_not_shown(string command, string argument)
    {
        var run = (await workspace.RunAsync(command, argument)).Failed(2);

        Assert.DoesNotContain("hunter2", run.Out + run.Error, StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(workspace.Folder.Path));
    }

    [Theory]
    [InlineData("allocate --prices nowhere.csv", 3)]
    [InlineData("allocate --prices prices.csv", 2)]
    [InlineData("alocate", 2)]
    public async Task Output_to_a_full_disk_still_gives_an_exit_code(string command, int exitCode)
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no /dev/full.");
        var program = Path.Combine(AppContext.BaseDirectory, "drmv.dll");
        using var shell = Process.Start(
            new ProcessStartInfo("sh", ["-c", $"dotnet \"$0\" {command} >/dev/full 2>/dev/full", program]) { WorkingDirectory = workspace.Folder.Path })!;

        await shell.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(exitCode, shell.ExitCode);
    }

    public void Dispose() => workspace.Dispose();
}

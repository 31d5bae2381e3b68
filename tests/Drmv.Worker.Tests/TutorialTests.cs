using System.Text.RegularExpressions;
using Drmv.Worker.Tests.Brokers.Simulator;
using Drmv.Worker.Tests.Scheduling;

namespace Drmv.Worker.Tests;

/// <summary>Follows docs/tutorial.md on a Monday morning, with Yahoo and Alpaca on loopback.</summary>
public sealed partial class TutorialTests : IDisposable
{
    private static readonly string[] Tickers = ["AAPL", "JNJ", "MSFT", "XOM"];
    private static readonly DateOnly LastClose = TestMarket.Friday(60);

    private readonly Workspace workspace = new(TestDaemon.NewYork($"{TestMarket.Monday(61):O} 10:00"));

    [Fact]
    public async Task Every_command_succeeds_and_prints_what_is_shown()
    {
        await using var yahoo = await VendorServer.StartAsync();
        foreach (var (seed, ticker) in Tickers.Index())
        {
            yahoo.Listings[ticker] = TradedStock.Walk(seed, TestMarket.Sessions(61));
        }

        var account = new PaperAccount(workspace.Clock.GetUtcNow, ticker => (decimal)yahoo.Listings[ticker].AsOf(LastClose)[^1].Close) { Cash = 100_000 };
        await using var alpaca = await AlpacaSimulator.StartAsync(account);
        workspace.Environment["Drmv__Feed__BaseUrl"] = yahoo.Url.AbsoluteUri;
        workspace.Environment["Drmv__Broker__BaseUrl"] = alpaca.Url.AbsoluteUri;
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "tutorial.md")).ReplaceLineEndings("\n")
            .Replace("YOUR_KEY_ID", AlpacaSimulator.ApiKey, StringComparison.Ordinal)
            .Replace("YOUR_SECRET", AlpacaSimulator.ApiSecret, StringComparison.Ordinal);

        foreach (Match block in Block().Matches(page))
        {
            var (kind, file, text) = (block.Groups["kind"].Value, block.Groups["file"].Value, block.Groups["text"].Value);
            if (file.Length > 0)
            {
                workspace.Folder.Write(file, text);
            }

            foreach (var step in kind == "console" ? $"\n{text}".Split("\n$ ")[1..] : [])
            {
                var lines = step.TrimEnd().Split('\n');
                AssertShows(lines[0], lines[1..], await RunAsync(lines[0]));
            }
        }

        Assert.True(File.Exists(workspace.Folder.PathOf("report.html")));
        Assert.Equal(Tickers, account.Shares.Keys.Order(StringComparer.Ordinal));
    }

    public void Dispose() => workspace.Dispose();

    /// <summary>A line that is only … stands for any lines, and … within a line for any part of it.</summary>
    private static void AssertShows(string command, string[] shown, string printed)
    {
        var pattern = shown.Select(line => line == "…" ? @"(.*\n)*?" : $@"{string.Join(".*", line.Split('…').Select(Regex.Escape))}\n");

        Assert.True(Regex.IsMatch(printed, $@"\A{string.Concat(pattern)}\z"), $"The tutorial does not show what `{command}` prints:\n{printed}");
    }

    /// <summary>Does what a shell would, and gives the standard output, or the daemon's log of its first run.</summary>
    private async Task<string> RunAsync(string command)
    {
        switch (command.Split(' '))
        {
            case ["export", .. var assignments]:
                Array.ForEach(assignments, assignment => workspace.Environment[assignment.Split('=')[0]] = assignment.Split('=')[1]);
                return "";
            case [.. var words, ">", var file]:
                workspace.Folder.Write(file, await RunAsync(string.Join(' ', words)));
                return "";
            case ["drmv", "run"]:
                await using (var daemon = new TestDaemon(workspace, feed: null))
                {
                    await daemon.Log.WaitForAsync("Next run on");
                    return $"{daemon.Log}\n";
                }

            default:
                Assert.StartsWith("drmv ", command, StringComparison.Ordinal);
                return (await workspace.RunAsync(command["drmv ".Length..])).Succeeded().Out.ReplaceLineEndings("\n");
        }
    }

    [GeneratedRegex(@"^```(?<kind>\w+) ?(?<file>.*)\n(?<text>(?s:.*?))^```$", RegexOptions.Multiline)]
    private static partial Regex Block();
}

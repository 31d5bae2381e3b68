using Microsoft.Playwright;

namespace Drmv.Worker.Tests.Reports;

/// <summary>One browser for all the tests of pages, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string Variable = "DRMV_TEST_CHROMIUM";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] Arguments =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>Opens a file or a page on loopback. The test skips where there is no Chromium.</summary>
    internal async Task<Tab> OpenAsync(Uri address, bool withScripts = true)
    {
        if (browser is null)
        {
            var path = Find();
            Prerequisite.Require(path is not null, $"Chromium, on PATH or named by {Variable}");
            playwright ??= await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Arguments });
        }

        return await Tab.OpenAsync(await browser.NewPageAsync(new() { JavaScriptEnabled = withScripts }), address);
    }

    /// <summary>Opens a file that a command wrote in the workspace.</summary>
    internal Task<Tab> OpenAsync(Workspace workspace, string file) => OpenAsync(new Uri(workspace.Folder.PathOf(file)));

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        playwright?.Dispose();
    }

    private static string? Find() => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named
        ? named
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(_ => Names, Path.Combine)
            .FirstOrDefault(File.Exists);
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>;

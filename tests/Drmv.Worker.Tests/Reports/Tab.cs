using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Drmv.Worker.Tests.Reports;

/// <summary>A page open in the browser, read as a person would read it.</summary>
internal sealed class Tab(IPage page) : IAsyncDisposable
{
    private const int Desktop = 1200;
    private const int Phone = 360;

    /// <summary>The charts that have no marks, show twice, or have text that is too small or off the screen.</summary>
    private const string BadCharts = """
        () => [...document.querySelectorAll('figure')].filter(figure => {
            const shown = [...figure.querySelectorAll('svg')].filter(svg => svg.checkVisibility());
            if (shown.length != 1) return true;
            const marks = [...shown[0].querySelectorAll('[style*="--model"], [style*="--band"], [style*="--equal"]')];
            const zoom = shown[0].getScreenCTM().a;
            const isLegible = text => parseFloat(getComputedStyle(text).fontSize) * zoom >= 10
                && text.getBoundingClientRect().left >= 0 && text.getBoundingClientRect().right <= innerWidth;
            return !marks.some(mark => mark.getBoundingClientRect().width > 0)
                || ![...shown[0].querySelectorAll('text')].every(isLegible)
                || /NaN|Infinity|rgb\(/.test(shown[0].outerHTML);
        }).map(figure => figure.querySelector('h3').textContent)
        """;

    private readonly ConcurrentQueue<string> complaints = new();

    public IPage Page => page;

    public static async Task<Tab> OpenAsync(IPage page, Uri address)
    {
        var tab = new Tab(page);
        page.Console += (_, message) => tab.complaints.Enqueue($"Console: {message.Text}");
        page.PageError += (_, error) => tab.complaints.Enqueue($"Error: {error}");
        page.Request += (_, request) =>
        {
            if (!request.IsNavigationRequest)
            {
                tab.complaints.Enqueue($"Request: {request.Url}");
            }
        };
        await page.SetViewportSizeAsync(Desktop, 900);
        await page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    /// <summary>Asserts that a figure on the page is the one in the JSON, to the digits that it shows.</summary>
    public static void AssertShows(JsonNode? expected, string shown)
    {
        var digits = shown.Split('\n')[0].Replace(",", "", StringComparison.Ordinal);
        var unit = digits.EndsWith('%') ? 0.01 : 1;
        var number = decimal.Parse(digits.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture);
        Assert.Equal(expected!.GetValue<double>(), (double)number * unit, tolerance: 0.5001 * unit * Math.Pow(10, -number.Scale));
    }

    public Task<string> TextAsync() => page.InnerTextAsync("body");

    public async Task<string[]> ChartTitlesAsync() => [.. await page.Locator("figure > h3").AllTextContentsAsync()];

    public ILocator Chart(string title) =>
        page.Locator("figure", new() { Has = page.GetByRole(AriaRole.Heading, new() { Name = title, Exact = true }) });

    /// <summary>Points at the right edge of a chart, and gives the date and then each name and value that appear.</summary>
    public async Task<string[]> ReadOutLastAsync(string title)
    {
        var drawing = Chart(title).Locator("svg:visible");
        var box = (await drawing.BoundingBoxAsync())!;
        await drawing.HoverAsync(new() { Position = new() { X = box.Width - 2, Y = box.Height / 2 } });
        return [.. await Chart(title).Locator(".readout :is(strong, span, output):visible").AllInnerTextsAsync()];
    }

    public Task<string> TileAsync(string label) =>
        page.Locator(".tiles > div", new() { Has = page.GetByText(label, new() { Exact = true }) }).Locator("dd").InnerTextAsync();

    /// <summary>The cells of a table's body, with the rows that fold away.</summary>
    public async Task<string[][]> RowsAsync(string title)
    {
        await UnfoldAsync();
        return await page.EvaluateAsync<string[][]>(
            """
            title => [...document.querySelectorAll('table')]
                .filter(table => [title, title + ', continued'].includes(table.ariaLabel))
                .flatMap(table => [...table.tBodies[0].rows])
                .map(row => [...row.cells].map(cell => cell.innerText.trim()))
            """,
            title);
    }

    /// <summary>What every page must do, on a desktop in light mode and on a phone in dark mode.</summary>
    public async Task AssertSoundAsync()
    {
        await UnfoldAsync();
        foreach (var (width, scheme) in new[] { (Phone, ColorScheme.Dark), (Desktop, ColorScheme.Light) })
        {
            await page.SetViewportSizeAsync(width, 900);
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await AssertLegibleAsync();
            var findings = (await page.RunAxe()).Violations.Where(finding => finding.Impact is "serious" or "critical");
            Assert.Empty(findings.Select(finding => $"{finding.Id} in {scheme} mode: {finding.Nodes[0].Html}"));
        }

        Assert.Equal((1, 0), (await page.Locator("script").CountAsync(), await page.Locator("b").CountAsync()));
        Assert.Contains("not investment advice", await TextAsync(), StringComparison.Ordinal);
    }

    public async Task AssertLegibleOnAPhoneAsync()
    {
        await page.SetViewportSizeAsync(Phone, 900);
        await AssertLegibleAsync();
    }

    public async ValueTask DisposeAsync() => await page.CloseAsync();

    private async Task AssertLegibleAsync()
    {
        Assert.Equal(page.ViewportSize!.Width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(await page.EvaluateAsync<string[]>(BadCharts));
        Assert.Empty(complaints);
    }

    private async Task UnfoldAsync() => await page.EvaluateAsync("document.querySelectorAll('details').forEach(fold => fold.open = true)");
}

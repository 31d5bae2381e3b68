using Xunit.Sdk;

namespace Drmv.Worker.Tests.Reports;

/// <summary>Shows that the checks which every page passes are able to fail.</summary>
[Collection(nameof(Chromium))]
public sealed class TabTests(Chromium chromium)
{
    [Theory]
    [InlineData("<p style='color:#ddd'>faint</p>", "color-contrast")]
    [InlineData("<p style='width:900px'>wide</p>", "908")]
    [InlineData("<img src='absent.png' alt='absent'>", "Request:")]
    [InlineData("<figure><h3>Blank</h3><svg></svg></figure>", "Blank")]
    public async Task A_faulty_page_is_not_sound(string body, string complaint)
    {
        using var folder = new TempFolder();
        var file = folder.Write("page.html", $"<!DOCTYPE html><html lang='en'><title>Faulty</title><p>This is not investment advice.</p>{body}");
        await using var tab = await chromium.OpenAsync(new Uri(file));

        var failure = await Assert.ThrowsAnyAsync<XunitException>(tab.AssertSoundAsync);

        Assert.Contains(complaint, failure.Message, StringComparison.Ordinal);
    }
}

using System.Text;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Tests.Settings;

public sealed class SettingsFileTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("""{ "Logging": { "LogLevel": { "Default": "None" } }, "AllowedHosts": "*" }""")]
    [InlineData("""{ "ConnectionStrings": { "Default": "Server=db" }, "Kestrel": {}, "Serilog": { "Using": [] }, "Dev": { "Port": 1 } }""")]
    [InlineData("""{ "$schema": "./theirs.json", "Web": { "Port": 80 }, "Store": { "Name": "Shop" }, "Account": { "Id": 7 } }""")]
    [InlineData("""{ "Model": "large", "Plugins": [{ "Name": "a" }], "AppSettings": { "Store": "Shop" }, "Notify": true }""")]
    [InlineData("""{ "Port": #{Port}# }""")]
    [InlineData("""{ "Name": "a", "Name": "b" }""")]
    public async Task Another_applications_file_is_ignored_unless_it_is_named(string text)
    {
        Write(text);

        var settings = workspace.Settings();

        Assert.Equal((null, null, 0), (settings.File, settings.Logging, settings.Warnings.Count));
        (await workspace.RunAsync("status --config appsettings.json")).Failed(2, "appsettings.json");
    }

    [Theory]
    [InlineData("""{ "Tickers": ["A"] }""", "Tickers")]
    [InlineData("""{ "AllowedHosts": "*", "strategy": { "Gamma": 1 } }""", "strategy")]
    [InlineData("""{ "Stratgy": { "Gama": 1 } }""", "Stratgy")]
    [InlineData("""{ "Store": "mine.db" }""", "Store")]
    [InlineData("""{ "Feed": "yahoo" }""", "Feed")]
    [InlineData("""{ "Gamma": 0.2 }""", "Gamma")]
    [InlineData("""{ "Preset": "balanced" }""", "Preset")]
    [InlineData("""{ "Strategy:Bootstrap:Seed": 2 }""", "Strategy:Bootstrap:Seed")]
    [InlineData("""{ "Drmv__Store": "a.db" }""", "Drmv__Store")]
    [InlineData("""{ "Drvm": { "Tickers": ["A"] } }""", "Drvm")]
    [InlineData("""{ "Portfolios": { "a": { "Account": {} }, "b": {} } }""", "Portfolios")]
    [InlineData("""{ "Notify": [{ "Kind": "slack" }] }""", "Notify")]
    [InlineData("""{ "Drmv": {}, "Account": { "Cash": 5 } }""", "Account")]
    [InlineData("""{ "$schema": "./drmv.schema.json", "Settings": {} }""", "Settings")]
    public async Task Our_keys_outside_Drmv_stop_the_run(string text, string key)
    {
        Write(text);

        (await workspace.RunAsync("status")).Failed(2, $"\"{key}\" is not a section");
    }

    [Fact]
    public async Task A_file_that_is_shared_with_another_application_is_read_with_a_warning()
    {
        Write("""{ "AllowedHosts": "*", "Drmv": { "Strategy": { "Window": 30 } } }""");

        Assert.Equal(30, workspace.Settings().OnePortfolio().Rules.Window);
        Assert.Contains("and not AllowedHosts", (await workspace.RunAsync("status")).Succeeded().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "Tickers": [A] }""", "not valid JSON")]
    [InlineData("{ 'Drmv': {} }", "double quotes")]
    [InlineData("{ \"Drmv\": { \"Tickers\": []\n\"Store\": \"a.db\" } }", "at the end of the line before")]
    [InlineData("{ \"Drmv\": {\n# Mine\n} }", "Start a comment with //")]
    [InlineData("```json\n{ \"Drmv\": {} }\n```", "backticks")]
    [InlineData("""{ "Drmv": {} """, "missing }")]
    [InlineData("""{ "Drmv": {}, "drmv": {} }""", "twice")]
    [InlineData("""{ “Drmv”: {} }""", "straight quotes")]
    [InlineData("""{ "Drmv": { "Feed": { "Path": "C:\data\prices.csv" } } }""", "C:/data/prices.csv")]
    [InlineData("""{ "Drmv": { "Store": "C:\temp\new.db" } }""", "C:/data/prices.csv")]
    public async Task A_broken_file_of_ours_is_named_with_its_fix(string text, string expected)
    {
        Write(text);

        (await workspace.RunAsync("status")).Failed(2, expected);
    }

    [Fact]
    public void A_file_from_Windows_PowerShell_is_read_while_an_editor_has_it_open()
    {
        var path = workspace.Folder.PathOf(SettingsLoader.FileName);
        File.WriteAllText(path, "{\r\n\"Drmv\": { \"Tickers\": [\"Å\"] }\r\n}", Encoding.Unicode);
        using var editor = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read);

        Assert.Equal(["Å"], workspace.Settings().OnePortfolio().Rules.Tickers);
    }

    [Theory]
    [InlineData("~/drmv.db")]
    [InlineData(@"~\drmv.db")]
    public void A_tilde_is_the_home_folder(string path) => Assert.Equal(
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "drmv.db"), workspace.Settings($"Store={path}").Store);

    public void Dispose() => workspace.Dispose();

    private void Write(string text) => workspace.Folder.Write(SettingsLoader.FileName, text);
}

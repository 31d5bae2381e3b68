using System.Text.Json.Nodes;
using Drmv.Worker.Settings;
using Json.Schema;

namespace Drmv.Worker.Tests.Settings;

public sealed class ShippedSettingsTests : IDisposable
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(SettingsSchema.Document().ToJsonString());

    private readonly Workspace workspace = new();

    [Theory]
    [InlineData(SettingsLoader.FileName)]
    [InlineData(SettingsSchema.FileName)]
    public async Task The_repository_ships_what_init_writes(string file)
    {
        (await workspace.RunAsync("init")).Succeeded();

        Assert.Equal(File.ReadAllText(workspace.Folder.PathOf(file)), File.ReadAllText(Path.Combine(Repository.Root, file)));
    }

    [Fact]
    public async Task The_template_changes_no_default_and_leaves_a_preset_free_to_work()
    {
        var defaults = workspace.Settings().OnePortfolio().Effective.ToJsonString();
        (await workspace.RunAsync("init")).Succeeded();
        var path = workspace.Folder.PathOf(SettingsLoader.FileName);

        Assert.Equal(defaults, workspace.Settings().OnePortfolio().Effective.ToJsonString());
        Assert.True(Schema.Evaluate(SettingsSource.TryParseJson(File.ReadAllText(path))).IsValid);
        File.WriteAllText(path, File.ReadAllText(path).Replace("\"Preset\": \"paper\"", "\"Preset\": \"steady\"", StringComparison.Ordinal));
        Assert.Equal(52, workspace.Settings().OnePortfolio().Rules.Window);
    }

    [Theory]
    [InlineData("\"Preset\": \"paper\"", "\"Preset\": \"balanced\"", "Strategy:Preset=balanced")]
    [InlineData("\"Preset\": \"paper\"", "\"Preset\": \"guarded\"", "Strategy:Preset=guarded")]
    [InlineData("\"Method\": \"paper\"", "\"Method\": \"mean\"", "Strategy:Bootstrap:Method=mean")]
    public async Task One_edit_to_the_template_does_all_that_the_flag_does(string before, string after, string assignment)
    {
        var expected = workspace.Settings(assignment).OnePortfolio().Effective.ToJsonString();
        (await workspace.RunAsync("init")).Succeeded();
        var path = workspace.Folder.PathOf(SettingsLoader.FileName);

        File.WriteAllText(path, File.ReadAllText(path).Replace(before, after, StringComparison.Ordinal));

        Assert.Equal(expected, workspace.Settings().OnePortfolio().Effective.ToJsonString());
        Assert.Empty(workspace.Settings().Warnings);
    }

    [Fact]
    public async Task Init_recommends_balanced_with_its_losses_and_comments_out_what_would_override()
    {
        var printed = (await workspace.RunAsync("init")).Succeeded().Out;
        var file = File.ReadAllText(workspace.Folder.PathOf(SettingsLoader.FileName));

        Assert.All([printed, file], text => Assert.Matches("(?s)balanced is recommended.*21 markets.*trailed", text));
        Assert.All(["Scale", "Quantile", "RiskFreeRate", "Store"], key => Assert.Contains($"// \"{key}\": ", file, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Init_never_overwrites()
    {
        var path = workspace.Folder.Write(SettingsLoader.FileName, "mine");

        (await workspace.RunAsync("init")).Failed(2, "exists already");

        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Theory]
    [InlineData(true, """{ "Strategy": { "Theta": null, "Bounds": { "A": { "Max": 0.5 } }, "Groups": { "g": { "Tickers": ["A"], "Min": 0.1 } } } }""")]
    [InlineData(true, """{ "Portfolios": { "a": { "Account": { "Fill": "next-open" }, "Notify": [{ "Kind": "ntfy", "Url": "http://127.0.0.1/t" }] } } }""")]
    [InlineData(false, """{ "Strategy": { "Gama": 1 } }""")]
    [InlineData(false, """{ "Strategy": { "Window": 2601 } }""")]
    [InlineData(false, """{ "Strategy": { "Window": null } }""")]
    [InlineData(false, """{ "Strategy": { "Bootstrap": { "Quantile": 0 } } }""")]
    [InlineData(false, """{ "Portfolios": { "a": { "Account": { "Fill": "noon" } } } }""")]
    [InlineData(false, """{ "Portfolios": { "a": { "Store": "a.db" } } }""")]
    public void The_schema_and_the_program_agree(bool isValid, string settings)
    {
        var text = $$"""{ "Drmv": {{settings}} }""";
        workspace.Folder.Write(SettingsLoader.FileName, text);

        Assert.Equal(isValid, Schema.Evaluate(JsonNode.Parse(text)).IsValid);
        Assert.Equal(isValid, Record.Exception(() => workspace.Settings()) is null);
    }

    public void Dispose() => workspace.Dispose();
}

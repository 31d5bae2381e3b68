using System.Text.RegularExpressions;
using Drmv.Worker.Commands;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Tests;

public sealed partial class DocsTests
{
    private static readonly string[] Pages = [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")];

    [Fact]
    public void The_settings_page_has_one_row_for_each_setting_and_no_other()
    {
        var rows = Row().Matches(Page("settings.md")).ToDictionary(row => row.Groups["path"].Value, row => row.Value);
        var settings = Catalogue.Flatten(Catalogue.Root).ToLookup(known => EntryKey().IsMatch(known.Path));

        Assert.Equal(settings[false].Select(known => known.Path).Order(), rows.Keys.Order());
        Assert.All(settings[true], key => Assert.Contains($"\"{key.Setting.Name}\"", rows[EntryKey().Replace(key.Path, "")], StringComparison.Ordinal));
    }

    [Fact]
    public void The_settings_page_has_the_real_defaults_and_choices()
    {
        var rows = Row().Matches(Page("settings.md")).ToDictionary(row => row.Groups["path"].Value);

        Assert.All(Catalogue.Flatten(Catalogue.Root).Where(known => rows.ContainsKey(known.Path)), known =>
        {
            var shown = rows[known.Path].Groups["default"].Value.Trim('`').Replace(",", "", StringComparison.Ordinal);
            Assert.Equal((known.Setting as Scalar)?.Default?.ToString() ?? "", shown);
            Assert.All((known.Setting as Choice)?.Options ?? [], option => Assert.Contains($"`{option}`", Page("settings.md"), StringComparison.Ordinal));
        });
    }

    [Theory]
    [InlineData("check")]
    [InlineData("prices --from 2024-12-01")]
    [InlineData("allocate --holdings held.csv")]
    [InlineData("backtest --from 2024-12-01 --benchmark DEMO-A")]
    [InlineData("sweep --from 2024-12-01 --vary Gamma=1")]
    [InlineData("plan --periods 1")]
    [InlineData("rebalance")]
    [InlineData("deposit 1")]
    [InlineData("status")]
    [InlineData("verify")]
    public async Task The_commands_page_names_every_json_field(string command)
    {
        using var workspace = new Workspace();
        workspace.Folder.Write("held.csv", "Symbol,Quantity\nDEMO-A,10\n$CASH,5000\n");
        (await workspace.RunAsync("rebalance")).Succeeded();

        var json = (await workspace.JsonAsync(command)).ToJsonString();

        var fields = Regex.Matches(json, "\"([a-z][A-Za-z]*)\":").Select(field => field.Groups[1].Value).Distinct();
        Assert.Empty(fields.Except(Regex.Split(Page("commands.md"), @"\W+")));
    }

    [Fact]
    public void Init_quotes_the_evidence_page()
    {
        string[] RowOf(string preset) => Page("evidence.md").Split('\n').First(line => line.StartsWith($"| {preset} |", StringComparison.Ordinal)).Split(" | ");

        var (balanced, paper) = (RowOf("balanced"), RowOf("paper"));

        Assert.Matches(
            $@"{balanced[1].TrimStart('+')} above .*paper: {paper[1].TrimStart('−')} below.* on {balanced[3].Split(' ')[0]} of them", SettingsTemplate.PresetAdvice);
    }

    [Fact]
    public void The_commands_page_has_one_section_for_each_command_with_all_its_flags()
    {
        var root = Cli.Build(ProcessEnvironment.OfProcess(TextWriter.Null, TextWriter.Null));
        var sections = Page("commands.md").Split("\n## ").Skip(1)
            .SelectMany(section => section.Split('\n')[0].Split(", "), (section, name) => KeyValuePair.Create(name, section)).ToDictionary();

        Assert.All(root.Subcommands, command => Assert.All(
            command.Options.Select(option => option.Name).Prepend($"drmv {command.Name}"),
            name => Assert.Contains(name, sections[command.Name], StringComparison.Ordinal)));
        Assert.All(root.Options, option => Assert.Contains($"`{option.Name}", Page("commands.md") + Page("settings.md"), StringComparison.Ordinal));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_the_readme_lists_every_page()
    {
        var links = Pages.SelectMany(page => Link().Matches(File.ReadAllText(page))
            .Select(link => (Page: page, Target: Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)!)))).ToList();

        Assert.All(links, link => Assert.True(Path.Exists(link.Target), $"{link.Page} links to {link.Target}."));
        Assert.Empty(Pages[1..].Except(links.Where(link => link.Page == Pages[0]).Select(link => link.Target)));
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(Repository.Root, "docs", name));

    [GeneratedRegex(@"^\| `(?<path>[A-Z][\w:]*)`(: (?<default>[^|]+))? \|.*", RegexOptions.Multiline)]
    private static partial Regex Row();

    /// <summary>A key inside a named or numbered entry, which its parent's row shows in an example.</summary>
    [GeneratedRegex(@":(NAME|N):\w+$")]
    private static partial Regex EntryKey();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}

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
        var rows = FirstCell().Matches(Page("settings.md")).Select(row => row.Groups[1].Value);

        Assert.Equal(Catalogue.Flatten(Catalogue.Root).Select(known => known.Path).Order(), rows.Order());
    }

    [Fact]
    public void The_commands_page_has_one_section_for_each_command_with_all_its_flags()
    {
        var root = Cli.Build(ProcessEnvironment.OfProcess(TextWriter.Null, TextWriter.Null));
        var sections = Page("commands.md").Split("\n## ").ToDictionary(section => section.Split('\n')[0]);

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

    [GeneratedRegex(@"^\| `([A-Z][\w:]*)` \|", RegexOptions.Multiline)]
    private static partial Regex FirstCell();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}

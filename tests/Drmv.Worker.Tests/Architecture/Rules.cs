using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Drmv.Worker.Commands;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Tests.Architecture;

/// <summary>Each rule lists what breaks it.</summary>
internal static partial class Rules
{
    private static readonly string[] Outside =
    [
        "System.IO.", "System.Net.", "System.Data.", "System.Console", "System.TimeProvider", "System.Diagnostics.Stopwatch", "System.Diagnostics.Process",
        "System.Threading.Timer", "System.Threading.PeriodicTimer", "Microsoft.Extensions.", "Microsoft.AspNetCore.",
    ];

    private static readonly string[] SystemClock =
    [
        "System.DateTime.get_Now", "System.DateTime.get_UtcNow", "System.DateTime.get_Today", "System.DateTimeOffset.get_Now", "System.DateTimeOffset.get_UtcNow",
    ];

    public static IEnumerable<string> ProjectsUsed(Assembly assembly) =>
        assembly.GetReferencedAssemblies().Select(name => name.Name!).Where(name => name.StartsWith("drmv", StringComparison.OrdinalIgnoreCase));

    public static IEnumerable<string> Friends(Assembly assembly) =>
        assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);

    /// <summary>An exception may be caught wherever it comes from, as when a native library is missing.</summary>
    public static IEnumerable<string> InputOutputClockOrHost(IEnumerable<CompiledType> types) =>
        from type in types
        from used in type.Uses.Where(name => Outside.Any(start => name.StartsWith(start, StringComparison.Ordinal)) && !name.EndsWith("Exception", StringComparison.Ordinal))
            .Concat(type.Calls.Where(call => call.StartsWith("System.Environment.GetEnvironmentVariable", StringComparison.Ordinal)))
        select $"{type.Name} uses {used}";

    public static IEnumerable<string> SystemClockCalls(IEnumerable<CompiledType> types) =>
        from type in types from call in type.Calls.Intersect(SystemClock) select $"{type.Name} calls {call}";

    /// <summary>The uses that lie on a cycle among folders with the same parent. The parent's own files may use them, and be used by them.</summary>
    public static IEnumerable<string> FolderCycles(IReadOnlyList<CompiledType> types)
    {
        var byName = types.ToDictionary(type => type.Name);
        var uses = (from type in types
                    from used in type.Uses.Where(byName.ContainsKey).Select(name => byName[name])
                    let depth = type.Folder.AsSpan().CommonPrefixLength(used.Folder) + 1
                    where depth <= Math.Min(type.Folder.Length, used.Folder.Length)
                    select (From: string.Join('/', type.Folder[..depth]), To: string.Join('/', used.Folder[..depth]), Why: $"{type.Name} uses {used.Name}")).ToList();
        var next = uses.ToLookup(use => use.From, use => use.To);
        bool Reaches(string from, string to, HashSet<string> seen) => from == to || (seen.Add(from) && next[from].Any(step => Reaches(step, to, seen)));
        return uses.Where(use => Reaches(use.To, use.From, []))
            .GroupBy(use => $"{use.From} -> {use.To}", use => use.Why)
            .Select(edge => $"{edge.Key}: {edge.First()} ({edge.Count()} in all)");
    }

    public static IEnumerable<string> SettingsFlagsOrExitCodes(IEnumerable<CompiledType> types)
    {
        var sections = string.Join('|', Catalogue.Root.Children.Select(setting => setting.Name));
        var forbidden = new Regex($@"\b({sections}):[A-Z{{]|\b({sections}):$|Drmv__|appsettings|(?<![\w-])--[a-z]{{2}}|\b[Ee]xit (code|\d)|\bdrmv (run|rebalance|allocate|backtest|prices|check)\b");
        return from type in types from text in type.Strings where forbidden.IsMatch(text) select $"{type.Name}: {text}";
    }

    /// <summary>Each <c>Type.Property</c> in a string, where the type is public, must be real and must be reworded to a real setting or flag.</summary>
    public static IEnumerable<string> OptionsWithoutSetting(IEnumerable<CompiledType> types, ILookup<string, Type> publicTypes) =>
        from type in types
        from text in type.Strings
        from match in Member().Matches(text)
        let owners = publicTypes[match.Groups["type"].Value]
        where owners.Any()
        let setting = SettingNames.Reword(match.Value)
        where !owners.Any(owner => owner.GetProperty(match.Groups["property"].Value) is not null) || !(IsSetting(setting) || IsFlag(setting))
        select $"{type.Name} names {match.Value}, which becomes {setting}";

    private static bool IsSetting(string path) =>
        path.Split(':').Aggregate<string, Setting?>(Catalogue.Root, (parent, name) => (parent as Section)?.Children.FirstOrDefault(child => child.Name == name)) is not null;

    private static bool IsFlag(string name) =>
        Cli.Build(ProcessEnvironment.OfProcess(TextWriter.Null, TextWriter.Null)).Subcommands.Any(command => command.Options.Any(option => option.Name == name));

    [GeneratedRegex(@"(?<![\w.])(?<type>[A-Z]\w+)\.(?<property>[A-Z]\w+)")]
    private static partial Regex Member();
}

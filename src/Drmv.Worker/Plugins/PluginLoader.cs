using System.Reflection;
using System.Text.RegularExpressions;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker.Plugins;

/// <summary>Finds the models and feeds in plug-in assemblies.</summary>
internal static partial class PluginLoader
{
    /// <param name="takenModels">The names that a model may not have.</param>
    /// <param name="takenFeeds">The names that a feed may not have.</param>
    /// <exception cref="DrmvException">A plug-in is missing or broken, adds nothing, or uses a name that is taken.</exception>
    public static PluginSet Load(IEnumerable<string> paths, IEnumerable<string> takenModels, IEnumerable<string> takenFeeds)
    {
        var models = new Registry<IPortfolioModel>("model", model => model.Name, takenModels);
        var feeds = new Registry<IPriceFeedFactory>("feed", feed => feed.Name, takenFeeds);
        foreach (var path in paths.Distinct())
        {
            var classes = ClassesOf(path);
            if (models.AddFrom(path, classes) + feeds.AddFrom(path, classes) == 0)
            {
                throw Refused(path, $"adds nothing. It needs a public class that implements {nameof(IPortfolioModel)} or {nameof(IPriceFeedFactory)}.");
            }
        }

        return new(models.Added, feeds.Added);
    }

    private static Type[] ClassesOf(string path)
    {
        if (!File.Exists(path))
        {
            throw Refused(path, $"{(Directory.Exists(path) ? "is a folder" : "does not exist")}. In Plugins, name the .dll that its build wrote.");
        }

        try
        {
            return Array.FindAll(PluginLoadContext.LoadPlugin(path).GetExportedTypes(), type => type is { IsAbstract: false, ContainsGenericParameters: false });
        }
        catch (BadImageFormatException)
        {
            throw Refused(path, "is not a .NET assembly that can be run. In Plugins, name the .dll that its build wrote.");
        }
        catch (Exception error) when (error is IOException or TypeLoadException or InvalidOperationException or UnauthorizedAccessException)
        {
            throw Refused(path, $"cannot be loaded: {error.Message.Trim()} Build it against Drmv {Names.Version}, and keep its dependencies beside it.");
        }
    }

    private static DrmvException Refused(string path, string problem) => new(ExitCode.BadUsage, $"The plug-in {path} {problem}");

    /// <summary>A name goes into lists, file names and metric labels.</summary>
    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_-]{0,39}\z")]
    private static partial Regex ValidName();

    private sealed class Registry<T>(string kind, Func<T, string> nameOf, IEnumerable<string> taken)
    {
        private readonly Dictionary<string, string> owners = taken.ToDictionary(name => name, _ => "drmv itself", StringComparer.OrdinalIgnoreCase);

        public List<T> Added { get; } = [];

        /// <returns>How many were added.</returns>
        public int AddFrom(string path, Type[] classes)
        {
            var found = Array.FindAll(classes, typeof(T).IsAssignableFrom);
            foreach (var type in found)
            {
                var (instance, name) = Create(path, type);
                if (name is null || !ValidName().IsMatch(name))
                {
                    throw Refused(path, $"names a {kind} \"{name}\". A name is up to 40 letters, digits, hyphens and underscores, and starts with a letter.");
                }

                if (!owners.TryAdd(name, $"{type.Name} in {path}"))
                {
                    throw Refused(path, $"names a {kind} \"{name}\", as does {owners[name]}. Rename it, or take it out of Plugins.");
                }

                Added.Add(instance);
            }

            return found.Length;
        }

        private (T Instance, string? Name) Create(string path, Type type)
        {
            var constructor = type.GetConstructor([]) ?? throw Refused(path, $"has the {kind} {type.Name}, which needs a public constructor with no parameters.");
            try
            {
                var instance = (T)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [], null);
                return (instance, nameOf(instance));
            }
            catch (Exception error)
            {
                throw Refused(path, $"failed to start its {kind} {type.Name}: {error.GetBaseException().Message.Trim()} Mend it, or take it out of Plugins.");
            }
        }
    }
}

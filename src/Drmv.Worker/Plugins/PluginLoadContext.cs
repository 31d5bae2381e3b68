using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;

namespace Drmv.Worker.Plugins;

/// <summary>Gives a plug-in its own dependencies, but the program's Drmv libraries, so that both mean the same interfaces.</summary>
internal sealed class PluginLoadContext(string path) : AssemblyLoadContext(path)
{
    // A sweep reads the settings once for each cell.
    private static readonly ConcurrentDictionary<string, Assembly> Loaded = new();

    private readonly AssemblyDependencyResolver resolver = new(path);

    public static Assembly LoadPlugin(string path) => Loaded.GetOrAdd(path, file => new PluginLoadContext(file).LoadFromAssemblyPath(file));

    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name is not ("Drmv.Strategy" or "Drmv.MarketData" or "Drmv.Engine") && resolver.ResolveAssemblyToPath(assemblyName) is { } file
            ? LoadFromAssemblyPath(file)
            : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } file ? LoadUnmanagedDllFromPath(file) : 0;
}

using System.Text.Json.Nodes;

namespace Drmv.Worker.Settings;

/// <summary>Where the store is, given the settings and the default path that the systemd unit and the image have.</summary>
/// <param name="Store">A full SQLite path, or a postgresql:// URL.</param>
/// <param name="Displaced">The default path, where the settings file names another store. Under release 1.0.0 the accounts went there all the same.</param>
internal sealed record StoreLocation(string Store, string? Displaced = null)
{
    public const string DefaultName = "drmv.db";
    public const string DefaultVariable = "DRMV_DEFAULT_STORE";

    /// <param name="layers">The checked sources, the file first.</param>
    /// <param name="defaultPath">From <see cref="DefaultVariable"/>.</param>
    public static StoreLocation Of(JsonObject[] layers, string fileFolder, string? defaultPath)
    {
        var besideFile = Path.Combine(fileFolder, DefaultName);
        var layer = Array.FindLast(layers, layer => layer[nameof(Store)] is not null);
        if (layer?.Text(nameof(Store)) is not { } store)
        {
            return new(defaultPath ?? besideFile);
        }

        if (defaultPath is null || layer != layers[0] || store == defaultPath)
        {
            return new(store);
        }

        // Release 1.0.0's init wrote "Store": "drmv.db" for everyone, so that means the default, unless only the file it names exists.
        return store == besideFile && (File.Exists(defaultPath) || !File.Exists(store)) ? new(defaultPath) : new(store, defaultPath);
    }
}

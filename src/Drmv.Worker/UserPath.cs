namespace Drmv.Worker;

/// <summary>Paths as people write them.</summary>
internal static class UserPath
{
    /// <summary>A leading <c>~</c> is the home folder, since neither a settings file nor a Windows shell expands it.</summary>
    /// <param name="folder">What a relative path starts from.</param>
    public static string Full(string path, string folder) =>
        path is "~" or ['~', '/' or '\\', ..] && Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home
            ? Path.GetFullPath(Path.Join(home, path.AsSpan(1).TrimStart(@"/\")))
            : Path.GetFullPath(path, folder);
}

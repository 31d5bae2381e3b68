namespace Drmv.Worker.Output;

/// <summary>Files that the user asked for.</summary>
internal static class UserFile
{
    /// <summary>Creates the file, and any folders that it needs.</summary>
    public static StreamWriter Create(string path, FileMode mode = FileMode.Create)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new(new FileStream(path, mode, FileAccess.Write)) { NewLine = "\n" };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DrmvException(ExitCode.BadUsage, $"{path} cannot be written: {error.Message} Choose another path.");
        }
    }
}

namespace Drmv.Worker.Output;

/// <summary>Files that the user asked for.</summary>
internal static class UserFile
{
    /// <summary>Writes the file whole, or leaves none that could pass for it.</summary>
    public static void Write(string path, string text, FileMode mode = FileMode.Create)
    {
        var file = Create(path, mode);
        try
        {
            using (file)
            {
                file.Write(text);
            }
        }
        catch (IOException)
        {
            File.Delete(path);
            throw;
        }
    }

    /// <summary>Creates the file, and any folders that it needs.</summary>
    public static StreamWriter Create(string path, FileMode mode = FileMode.Create)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new(new OutputStream(new FileStream(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0), path), bufferSize: 1 << 14) { NewLine = "\n" };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DrmvException(ExitCode.BadUsage, $"{path} cannot be written: {error.Message} Close any program that has it open, or choose another path.");
        }
    }
}

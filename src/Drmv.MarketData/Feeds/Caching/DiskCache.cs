using System.Security.Cryptography;
using System.Text;

namespace Drmv.MarketData.Feeds.Caching;

/// <summary>The latest download of each symbol from one service at one address, a file each.</summary>
internal sealed class DiskCache(string root, string service, string origin)
{
    // Far more than centuries of bars need: a larger file is not one of ours.
    private const long LargestFile = 64 << 20;

    private readonly string folder = Path.Combine(root, $"{service.ToLowerInvariant()}-{Fingerprint(origin)}");

    /// <summary>Null where there is no file, or none that can be trusted.</summary>
    public Download? Load(string symbol)
    {
        try
        {
            var file = new FileInfo(PathOf(symbol));
            var download = file is { Exists: true, Length: <= LargestFile } ? DownloadFormat.Read(File.ReadAllBytes(file.FullName)) : null;
            return download?.History.Series?.Ticker == symbol ? download : null;
        }
        catch (Exception error) when (IsFileTrouble(error))
        {
            return null;
        }
    }

    /// <summary>Replaces the symbol's file in one step, so that a reader or a crash never meets half of it.</summary>
    /// <returns>A warning if the file could not be written.</returns>
    public string? Save(string symbol, Download download)
    {
        var draft = Path.Combine(folder, $"{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            try
            {
                File.WriteAllBytes(draft, DownloadFormat.Write(download));
                File.Move(draft, PathOf(symbol), overwrite: true);
            }
            finally
            {
                File.Delete(draft);
            }

            return null;
        }
        catch (Exception error) when (IsFileTrouble(error))
        {
            return $"Downloads cannot be saved in {root}, so the next run will fetch them again. Set ServiceOptions.CacheFolder to a writable folder.";
        }
    }

    // The fingerprint keeps ^GSPC apart from GSPC, and CON from the device of that name on Windows.
    private string PathOf(string symbol) =>
        Path.Combine(folder, $"{string.Concat(symbol.Where(char.IsAsciiLetterOrDigit))}-{Fingerprint(symbol)}.prices");

    private static string Fingerprint(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    private static bool IsFileTrouble(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;
}

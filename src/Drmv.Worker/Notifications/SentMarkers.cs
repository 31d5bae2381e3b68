using System.Security.Cryptography;
using System.Text;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Notifications;

/// <summary>Remembers across restarts which alerts were sent while the store, and so the outbox, was unusable. Each is an empty file.</summary>
/// <param name="cacheFolder">Preferred, because a service's temporary folder may not outlast a restart.</param>
internal sealed class SentMarkers(string store, string? cacheFolder)
{
    private readonly string[] folders = cacheFolder is null ? [Path.GetTempPath()] : [cacheFolder, Path.GetTempPath()];

    public bool Contains(OutboxMessage message) => folders.Any(folder => File.Exists(PathOf(folder, message)));

    public void Add(OutboxMessage message)
    {
        foreach (var folder in folders)
        {
            try
            {
                Directory.CreateDirectory(folder);
                File.Open(PathOf(folder, message), FileMode.CreateNew).Dispose();
                return;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // With no folder to write to, the alert repeats at each start, which is better than silence.
            }
        }
    }

    private string PathOf(string folder, OutboxMessage message)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{store}\n{message.Target}\n{message.Key}"));
        return Path.Combine(folder, $"drmv-alert-{Convert.ToHexStringLower(hash, 0, 8)}");
    }
}

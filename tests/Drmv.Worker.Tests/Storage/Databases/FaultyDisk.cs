using static SQLitePCL.raw;

namespace Drmv.Worker.Tests.Storage.Databases;

public enum DiskFault
{
    /// <summary>One operation fails, and the later ones work.</summary>
    FailsOnce,

    /// <summary>Half of a write is stored, and no later write is.</summary>
    Fills,

    /// <summary>Half of a write is stored, and nothing more happens, as when the process dies.</summary>
    IsCutOff,

    /// <summary>As <see cref="IsCutOff"/>, and a random part of what was not yet synced is lost.</summary>
    LosesPower,
}

/// <summary>Counts a store's writes, syncs, truncations and deletions, and has a fault at one of them. Each gives SQLite's result code.</summary>
/// <param name="point">The operation that fails, counted from 0.</param>
internal sealed class FaultyDisk(DiskFault fault, int point)
{
    private readonly List<Change> changes = [];
    private int operations;

    public bool HasFailed => operations > point;

    public int Write(string file, byte[] bytes, long offset, Func<int, int> write)
    {
        var isFirstFailure = operations == point;
        var fails = Fails(isWrite: true);
        var length = !fails ? bytes.Length : isFirstFailure && fault != DiskFault.FailsOnce ? bytes.Length / 2 : 0;
        changes.Add(new(file, bytes[..length], offset));
        var result = length > 0 ? write(length) : SQLITE_OK;
        return !fails ? result : fault == DiskFault.Fills ? SQLITE_FULL : SQLITE_IOERR_WRITE;
    }

    public int Sync(string file)
    {
        if (Fails(isWrite: false))
        {
            return SQLITE_IOERR_FSYNC;
        }

        changes.FindAll(change => change.File == file).ForEach(change => change.IsSynced = true);
        return SQLITE_OK;
    }

    public int Truncate(Func<int> truncate) => Fails(isWrite: false) ? SQLITE_IOERR_TRUNCATE : truncate();

    public int Delete(string file, bool isSynced, Func<int> delete)
    {
        if (Fails(isWrite: false))
        {
            return SQLITE_IOERR_DELETE;
        }

        // Syncing the folder is an operation of its own, after the file has gone.
        var (result, isUnconfirmed) = (delete(), isSynced && Fails(isWrite: false));
        changes.Add(new(file, Bytes: null, Offset: 0) { IsSynced = isSynced && !isUnconfirmed });
        return isUnconfirmed ? SQLITE_IOERR_DIR_FSYNC : result;
    }

    /// <summary>Repeats in a folder the changes that outlast a power cut: all that were synced, and some of the others.</summary>
    public void ReplaySurvivors(string folder, Random random)
    {
        foreach (var change in changes.Where(change => change.IsSynced || (change.Bytes is not null && random.Next(2) == 0)))
        {
            var path = Path.Combine(folder, change.File);
            if (change.Bytes is null)
            {
                File.Delete(path);
                continue;
            }

            using var file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write);
            RandomAccess.Write(file, change.Bytes, change.Offset);
        }
    }

    private bool Fails(bool isWrite)
    {
        var index = operations++;
        return index == point || (index > point && fault != DiskFault.FailsOnce && (isWrite || fault != DiskFault.Fills));
    }

    /// <param name="Bytes">Null deletes the file.</param>
    private sealed record Change(string File, byte[]? Bytes, long Offset)
    {
        public bool IsSynced { get; set; }
    }
}

using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using static SQLitePCL.raw;

namespace Drmv.Worker.Tests.Storage.Databases;

/// <summary>Routes the changes that SQLite makes to one store's files through a <see cref="FaultyDisk"/>. Other files are untouched.</summary>
/// <remarks>It registers a shim over SQLite's own file layer, as https://sqlite.org/vfs.html describes.</remarks>
internal static class SqliteFileHooks
{
    // Places in sqlite3_vfs and sqlite3_io_methods, counted in 64-bit words.
    private const int VfsWords = 21, VfsName = 3, VfsOpen = 5, VfsDelete = 6;
    private const int MethodWords = 19, MethodWrite = 3, MethodTruncate = 4, MethodSync = 5;

    private static readonly ConcurrentDictionary<string, FaultyDisk> Disks = new();
    private static readonly ConcurrentDictionary<nint, OpenFile> Files = new();
    private static readonly ConcurrentDictionary<nint, nint> HookedMethods = new();

    // Fields keep the delegates alive while SQLite holds pointers to them.
    private static readonly OpenCall OnOpen = Open;
    private static readonly DeleteCall OnDelete = Delete;
    private static readonly WriteCall OnWrite = Write;
    private static readonly TruncateCall OnTruncate = Truncate;
    private static readonly SyncCall OnSync = Sync;

    private static readonly Lazy<nint> SystemVfs = new(Register);

    private delegate int OpenCall(nint vfs, nint name, nint file, int flags, nint flagsUsed);

    private delegate int DeleteCall(nint vfs, nint name, int syncsFolder);

    private delegate int WriteCall(nint file, nint bytes, int length, long offset);

    private delegate int TruncateCall(nint file, long length);

    private delegate int SyncCall(nint file, int flags);

    /// <param name="fileName">The store's, which no other test may use. SQLite resolves links, so whole paths would not match.</param>
    public static async Task WithDiskAsync(string fileName, FaultyDisk disk, Func<Task> work)
    {
        _ = SystemVfs.Value;
        Disks[fileName] = Disks[$"{fileName}-journal"] = disk;
        try
        {
            await work();
        }
        finally
        {
            Disks.Clear();
        }
    }

    private static nint Register()
    {
        SQLitePCL.Batteries_V2.Init();
        var system = FindVfs(0);
        var shim = Copy(system, VfsWords, (VfsName, Marshal.StringToCoTaskMemUTF8("faulty")), (VfsOpen, Pointer(OnOpen)), (VfsDelete, Pointer(OnDelete)));
        Assert.Equal(SQLITE_OK, RegisterVfs(shim, makeDefault: 1));
        return system;
    }

    private static int Open(nint vfs, nint name, nint file, int flags, nint flagsUsed)
    {
        var result = Call<OpenCall>(SystemVfs.Value, VfsOpen)(SystemVfs.Value, name, file, flags, flagsUsed);
        if (result == SQLITE_OK && Disks.TryGetValue(NameAt(name), out var disk))
        {
            var methods = Marshal.ReadIntPtr(file);
            Files[file] = new(disk, NameAt(name), methods);
            Marshal.WriteIntPtr(file, HookedMethods.GetOrAdd(methods, original => Copy(
                original, MethodWords, (MethodWrite, Pointer(OnWrite)), (MethodTruncate, Pointer(OnTruncate)), (MethodSync, Pointer(OnSync)))));
        }

        return result;
    }

    private static int Delete(nint vfs, nint name, int syncsFolder)
    {
        int Do(int syncs) => Call<DeleteCall>(SystemVfs.Value, VfsDelete)(SystemVfs.Value, name, syncs);
        return Disks.TryGetValue(NameAt(name), out var disk) ? disk.Delete(NameAt(name), isSynced: syncsFolder != 0, () => Do(0)) : Do(syncsFolder);
    }

    private static int Write(nint file, nint bytes, int length, long offset)
    {
        var ((disk, name, methods), copy) = (Files[file], new byte[length]);
        Marshal.Copy(bytes, copy, 0, length);
        return disk.Write(name, copy, offset, count => Call<WriteCall>(methods, MethodWrite)(file, bytes, count, offset));
    }

    private static int Truncate(nint file, long length) => Files[file].Disk.Truncate(() => Call<TruncateCall>(Files[file].Methods, MethodTruncate)(file, length));

    private static int Sync(nint file, int flags) => Files[file].Disk.Sync(Files[file].Name);

    private static string NameAt(nint path) => Path.GetFileName(Marshal.PtrToStringUTF8(path) ?? "");

    private static nint Pointer<T>(T call)
        where T : Delegate => Marshal.GetFunctionPointerForDelegate(call);

    private static T Call<T>(nint table, int place) => Marshal.GetDelegateForFunctionPointer<T>(Marshal.ReadIntPtr(table, place * nint.Size));

    private static nint Copy(nint table, int words, params (int Place, nint Value)[] changes)
    {
        var copy = Marshal.AllocHGlobal(words * nint.Size);
        for (var place = 0; place < words; place++)
        {
            Marshal.WriteIntPtr(copy, place * nint.Size, Marshal.ReadIntPtr(table, place * nint.Size));
        }

        Array.ForEach(changes, change => Marshal.WriteIntPtr(copy, change.Place * nint.Size, change.Value));
        return copy;
    }

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_vfs_find")]
    private static extern nint FindVfs(nint name);

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_vfs_register")]
    private static extern int RegisterVfs(nint vfs, int makeDefault);

    private sealed record OpenFile(FaultyDisk Disk, string Name, nint Methods);
}

using System.Text;

namespace Drmv.Worker;

/// <summary>Has a Windows console read our output as UTF-8. The code page belongs to the console and outlives us, so it is put back.</summary>
internal sealed class Utf8Console : IDisposable
{
    private readonly Action<Encoding> set;
    private readonly Encoding? before;

    public Utf8Console(Func<Encoding> get, Action<Encoding> set)
    {
        this.set = set;
        var current = get();
        before = TrySet(Encoding) ? current : null;
    }

    /// <summary>What the program writes, whatever the locale is.</summary>
    public static UTF8Encoding Encoding { get; } = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Null where terminals take their encoding from the locale.</summary>
    public static Utf8Console? OfProcess() =>
        OperatingSystem.IsWindows() ? new(() => Console.OutputEncoding, encoding => Console.OutputEncoding = encoding) : null;

    public void Dispose()
    {
        if (before is not null)
        {
            TrySet(before);
        }
    }

    /// <summary>A service or a scheduled task has no console, and Windows then refuses.</summary>
    private bool TrySet(Encoding encoding)
    {
        try
        {
            set(encoding);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}

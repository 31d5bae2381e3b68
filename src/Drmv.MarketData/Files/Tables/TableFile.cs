using System.Text;

namespace Drmv.MarketData.Files.Tables;

/// <summary>A table that can be read any number of times: a text file, or one sheet of a workbook.</summary>
/// <param name="Name">What errors call it.</param>
/// <param name="Sheet">The sheet's name, where a workbook has several.</param>
/// <param name="Open">Starts a reading.</param>
internal sealed record TableSource(string Name, string? Sheet, Func<TableReader> Open)
{
    /// <summary>Whether the text is in some legacy code page, and was read as Western.</summary>
    public bool HasUnknownEncoding { get; init; }

    /// <summary>A warning, if a name from the table may have come out in the wrong letters. Numbers and dates never do.</summary>
    public string? DoubtAbout(string name) =>
        HasUnknownEncoding && !Ascii.IsValid(name)
            ? $"{Name} is not UTF-8, so its names were read as Windows-1252. If they look wrong, save it as UTF-8."
            : null;
}

/// <summary>Finds the tables in a file by its content, whatever its extension says.</summary>
internal static class TableFile
{
    private const int SampleBytes = 32 * 1024;

    /// <summary>Hands a file's tables to <paramref name="read"/>, and turns any failure to get at them into a clear error.</summary>
    public static T Read<T>(string path, Func<IReadOnlyList<TableSource>, T> read)
    {
        try
        {
            return ReadByKind(path, read);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw FileErrors.Of($"{path} cannot be read: {error.Message} Check its permissions, and that no other program has locked it.");
        }
        catch (InvalidDataException)
        {
            throw Damaged(path);
        }
    }

    /// <summary>The file that a path leads to, through any links.</summary>
    public static FileInfo Locate(string path)
    {
        if (!File.Exists(path))
        {
            throw FileErrors.Of(path + (Directory.Exists(path) ? " is a folder. Name a file in it." : " does not exist. Check the path."));
        }

        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
        return target is { Exists: true }
            ? target
            : throw FileErrors.Of($"{path} does not lead to a file on disk. Save the table, and name that file.");
    }

    public static MarketDataException Damaged(string path) => FileErrors.Of($"{path} is damaged or cut off. Download or save it again.");

    /// <summary>Opens a file even while a spreadsheet has it open.</summary>
    public static FileStream OpenBytes(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static T ReadByKind<T>(string path, Func<IReadOnlyList<TableSource>, T> read)
    {
        var length = Locate(path).Length;
        if (length > FileLimits.Bytes)
        {
            throw FileLimits.TooLarge(path, unpacked: false);
        }

        Func<Stream> open = () => OpenBytes(path);
        var start = length == 0 ? [] : Sample(open, length);
        switch (start)
        {
            case [0x50, 0x4B, 3, 4, ..]:
                return Workbook.Read(path, read);
            case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                throw FileErrors.Of($"{path} is an old or password-protected Excel file. Save it as xlsx or CSV, with no password.");
            case [0x1F, 0x8B, ..]:
                open = () => Gzip.Open(path);
                start = Sample(open, Gzip.Measure(path));
                break;
        }

        return read([AsText(path, open, start)]);
    }

    private static TableSource AsText(string path, Func<Stream> open, byte[] start)
    {
        var encoding = TextEncodings.Detect(start);
        var text = encoding.GetString(start);
        if (start.Length < SampleBytes && text.AsSpan().TrimStart('\uFEFF').IsWhiteSpace())
        {
            throw FileErrors.Of($"{path} is empty. Download or save it again.");
        }

        if (TextEncodings.LooksBinary(text) || text.StartsWith("%PDF", StringComparison.Ordinal))
        {
            throw FileErrors.Of($"{path} is a binary file, not a table. Save it as CSV, TSV or xlsx.");
        }

        var separator = Separators.Detect(text);
        return new TableSource(path, null, () => new TextTableReader(path, Decode(open(), encoding), separator))
        {
            HasUnknownEncoding = encoding is UTF8Encoding && !TextEncodings.IsUtf8(start),
        };
    }

    private static StreamReader Decode(Stream bytes, Encoding encoding) =>
        new(bytes, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 8192);

    private static byte[] Sample(Func<Stream> open, long length)
    {
        using var stream = open();
        var start = new byte[Math.Min(length, SampleBytes)];
        Array.Resize(ref start, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return start;
    }
}

using System.Buffers.Binary;
using System.IO.Compression;

namespace Drmv.MarketData.Files.Tables;

/// <summary>Compressed text files.</summary>
internal static class Gzip
{
    private const int ShortestFile = 18;

    public static Stream Open(string path) => new GZipStream(TableFile.OpenBytes(path), CompressionMode.Decompress);

    /// <summary>Unpacks the file without keeping it, so that one too large or cut off is refused before any of it is stored.</summary>
    public static long Measure(string path)
    {
        using var file = TableFile.OpenBytes(path);
        using var content = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[64 * 1024];
        var (length, lastByte) = (0L, (byte)0);
        while (content.Read(buffer) is > 0 and var read)
        {
            (length, lastByte) = (length + read, buffer[read - 1]);
            if (length > FileLimits.Bytes)
            {
                throw FileLimits.TooLarge(path, unpacked: true);
            }
        }

        if (file.Length < ShortestFile)
        {
            throw TableFile.Damaged(path);
        }

        // GZipStream stops quietly where a file is cut. A whole file ends with its length, or its last part's if parts were joined.
        file.Seek(-4, SeekOrigin.End);
        file.ReadExactly(buffer, 0, 4);
        var stated = BinaryPrimitives.ReadUInt32LittleEndian(buffer);
        return stated == length || (stated < length && lastByte == '\n') ? length : throw TableFile.Damaged(path);
    }
}

namespace Drmv.MarketData.Files;

/// <summary>The most that a file may hold. Anything beyond is refused before it fills memory.</summary>
internal static class FileLimits
{
    public const int Assets = 10_000;
    public const long Bytes = 1L << 30;

    /// <summary>Room for a dozen long numbers for each of the most assets allowed.</summary>
    public const int LineLength = 4_000_000;

    public const int Columns = 150_000;

    public static MarketDataException TooManyAssets(string source) =>
        FileErrors.Of($"{source} has more than 10,000 tickers, which is the limit. Keep only those that you need.");

    public static MarketDataException TooLarge(string source, bool unpacked) =>
        FileErrors.Of($"{source} {(unpacked ? "unpacks to" : "holds")} more than 1 GB, which is the limit for a file. "
            + "Keep fewer tickers or dates in it.");
}

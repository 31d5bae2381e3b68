using System.Globalization;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Unix times whose unit only their column can show: those from before 1973 are small enough to pass for other counts.</summary>
internal static class UnixTimes
{
    private const long HalfDay = 43_200;
    private const long LatestSecond = 4_000_000_000;

    /// <summary>Whether the cell could be the time of a bar, which starts on a whole minute.</summary>
    public static bool MayBeOne(ReadOnlySpan<char> cell) => Count(cell) % 60 == 0;

    /// <summary>The counts in a second, where rows lie whole minutes and at least half a day apart. Otherwise null.</summary>
    public static long? UnitOf(List<string> cells)
    {
        var counts = cells.ConvertAll(cell => Count(cell));
        var step = counts.Zip(counts.Skip(1), (one, next) => (Int128?)next - one).Where(step => step != 0).Min(step => step < 0 ? -step : step);
        return !counts.TrueForAll(count => count % 60 == 0) || !(step >= HalfDay) ? null
            : step < HalfDay * 1_000 ? 1
            : step < HalfDay * 1_000_000 ? 1_000
            : step < HalfDay * 1_000_000_000 ? 1_000_000
            : 1_000_000_000;
    }

    public static DateTime? Parse(ReadOnlySpan<char> cell, long unit) =>
        Count(cell) / unit is { } seconds and > -LatestSecond and < LatestSecond ? DateTime.UnixEpoch.AddSeconds(seconds) : null;

    private static long? Count(ReadOnlySpan<char> cell) =>
        long.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var count) ? count : null;
}

using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Reports;

/// <summary>Wording that only the pages need.</summary>
internal static class ReportText
{
    private const int NamesShown = 5;

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Theta(double theta) => theta is > 0 and < 1e-6 ? DisplayText.Small(theta) : $"{SignificantDigits(theta):0.#########}";

    /// <summary>A percentage that always shows its direction.</summary>
    public static string Change(double? fraction, int decimals = 1) =>
        (fraction is { } value && Math.Round(100 * value, decimals) > 0 ? "+" : "") + DisplayText.Percent(fraction, decimals);

    public static string Time(DateTimeOffset time) => $"{time:yyyy-MM-dd HH:mm} {Zone(time)}";

    /// <summary>With a true minus sign, at which a line does not break.</summary>
    public static string Zone(DateTimeOffset time) => time.Offset == TimeSpan.Zero ? "UTC" : $"UTC{time:zzz}".Replace('-', '−');

    public static string Largest(IEnumerable<(string Ticker, double Weight)> largestFirst) =>
        string.Join(", ", largestFirst.Take(NamesShown).Select(asset => $"{asset.Ticker}\u00a0{DisplayText.Percent(asset.Weight, 0)}"));

    /// <summary>The setting's path without its section.</summary>
    public static string Name(this SweepAxis axis) => axis.Path.Split(':', 2)[^1];

    public static string NameOf(this GridResult sweep, GridCell cell) =>
        cell.Values.Count == 0 ? "unvaried" : string.Join(", ", sweep.Axes.Zip(cell.Values, (axis, value) => $"{axis.Name()} = {value}"));

    /// <summary>The number of equal holdings that would be as concentrated.</summary>
    public static double EffectiveNames(Allocation allocation) => 1 / allocation.Weights.Sum(weight => weight * weight);

    private static double SignificantDigits(double value) =>
        value > 0 ? Math.Round(value, Math.Clamp(2 - (int)Math.Floor(Math.Log10(value)), 0, 15)) : value;
}

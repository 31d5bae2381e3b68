using System.Globalization;
using System.Runtime.CompilerServices;
using Quartz;

namespace Drmv.Worker.Settings;

/// <summary>A rule for a text setting.</summary>
/// <param name="Normalise">From the text and its source's folder to the value that is kept, or to null where it is not valid.</param>
internal sealed record TextFormat(string Expected, Func<string, string, string?> Normalise)
{
    public const string BackslashAdvice = @"In JSON, write a Windows path as C:/data/prices.csv or C:\\data\\prices.csv.";

    public static TextFormat Plain { get; } = Where("text on one line", text => text.Length > 0 && !text.Any(char.IsControl));

    public static TextFormat Path { get; } = new("a path", FullPath);

    public static TextFormat Store { get; } = new(
        "the path of a SQLite file, or a postgresql:// URL",
        (text, folder) => IsPostgresUrl(text) ? text : Secrets.MayBeIn(text) ? null : FullPath(text, folder));

    public static TextFormat HttpUrl { get; } = Where(
        "an http:// or https:// URL", text => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https");

    public static TextFormat ListenUrl { get; } = new(
        "an address to listen on, such as http://127.0.0.1:5080, or empty for no page",
        (text, _) => text.Length == 0 ? text : ListenAddress(text));

    public static TextFormat Date { get; } = Where(
        "a date as YYYY-MM-DD", text => DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out _));

    public static TextFormat Time { get; } = Where(
        "a time as HH:MM", text => TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out _));

    public static TextFormat TimeZone { get; } = Where(
        "a time zone's name, such as America/New_York", text => MarketData.TimeZones.TryFind(text, out _));

    public static TextFormat Cron { get; } = Where(
        "a Quartz cron line of six fields, seconds first, such as \"0 30 20 ? * FRI\"", IsCron);

    public static bool IsPostgresUrl(string store) =>
        store.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase) || store.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase);

    private static TextFormat Where(string expected, Func<string, bool> isValid) => new(expected, (text, _) => isValid(text) ? text : null);

    private static string? FullPath(string text, string folder) =>
        text.Length == 0 || text.Any(char.IsControl) ? null : UserPath.Full(text, folder);

    private static string? ListenAddress(string text)
    {
        // ASP.NET's spellings of "every interface" are not valid URLs.
        var address = text.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        return Uri.TryCreate(address, UriKind.Absolute, out var url) && url is { Scheme: "http", PathAndQuery: "/", UserInfo: "" } ? address : null;
    }

    // Kept apart so that Quartz loads only when a source sets a cron line.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool IsCron(string text) => CronExpression.TryParse(text, out _);
}

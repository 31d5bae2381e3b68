using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Reports.Pages;

namespace Drmv.Worker.Reports;

/// <summary>The daemon's page, as one whole HTML document.</summary>
internal static class LivePage
{
    /// <summary>With more portfolios than this, the page lists them, and shows one in full only when it is picked.</summary>
    public const int MaxInFull = 4;

    /// <param name="picked">The value of <c>?portfolio=</c>.</param>
    /// <param name="readHistory">Gives a portfolio's weeks, oldest first. It is called only for those shown in full.</param>
    public static async Task<string> RenderAsync(
        IReadOnlyList<PortfolioStatus> portfolios, string? picked, Func<string, Task<IReadOnlyList<WeekRecord>>> readHistory, DateTimeOffset now)
    {
        var match = portfolios.FirstOrDefault(status => status.Name.Equals(picked, StringComparison.OrdinalIgnoreCase));
        IReadOnlyList<PortfolioStatus> inFull = match is not null ? [match] : portfolios.Count <= MaxInFull ? portfolios : [];
        var shown = new List<(PortfolioStatus, IReadOnlyList<WeekRecord>)>();
        foreach (var status in inFull)
        {
            shown.Add((status, status.IsUnreadable ? [] : await readHistory(status.Name)));
        }

        var unknown = match is null && !string.IsNullOrEmpty(picked) ? picked : null;
        return await Html.RenderAsync(StatusPage.Of(portfolios, shown, unknown, now));
    }
}

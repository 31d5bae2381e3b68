using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.Worker.Live;
using Drmv.Worker.Reports.Pages;
using Drmv.Worker.Settings;
using Drmv.Worker.Sweeps;

namespace Drmv.Worker.Reports;

/// <summary>The reports. Each is one whole HTML document, which loads nothing and works with scripts off.</summary>
internal static class Report
{
    /// <param name="commandLine">How to repeat the run, with no secrets.</param>
    public static Task<string> BacktestAsync(BacktestResult result, PortfolioSettings portfolio, string commandLine) =>
        Html.RenderAsync(BacktestPage.Of(result, portfolio, commandLine));

    public static Task<string> PlanAsync(PlanRun run, PortfolioSettings portfolio, string commandLine) =>
        Html.RenderAsync(PlanPage.Of(run, portfolio, commandLine));

    public static Task<string> SweepAsync(GridResult result, string commandLine) => Html.RenderAsync(SweepPage.Of(result, commandLine));

    /// <summary>The report of a stored account. It has no equal-weight run to compare with, and so no verdict.</summary>
    /// <param name="weeks">Oldest first. May be empty.</param>
    /// <param name="settings">The portfolio's effective settings, without secrets.</param>
    /// <param name="source">Where the prices came from, if any were read yet.</param>
    public static Task<string> AccountAsync(
        PortfolioStatus status, IReadOnlyList<WeekRecord> weeks, AccountStatistics statistics, JsonObject settings, string? source, RebalanceOptions rules) =>
        Html.RenderAsync(AccountPage.Of(status, weeks, statistics, settings, source, rules));
}

using System.Text.Json.Nodes;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Reports.Pages;
using Drmv.Worker.Research;

namespace Drmv.Worker.Reports;

/// <summary>The reports. Each is one whole HTML document, with no script and nothing from the network.</summary>
internal static class Report
{
    /// <param name="commandLine">How to repeat the run, with no secrets.</param>
    public static Task<string> BacktestAsync(BacktestResult result, string commandLine) => Html.RenderAsync(BacktestPage.Of(result, commandLine));

    public static Task<string> PlanAsync(PlanRun run, string commandLine) => Html.RenderAsync(PlanPage.Of(run, commandLine));

    public static Task<string> SweepAsync(SweepResult result, string commandLine) => Html.RenderAsync(SweepPage.Of(result, commandLine));

    /// <summary>A stored account, which has no equal-weight twin and so no verdict.</summary>
    /// <param name="weeks">Oldest first. May be empty.</param>
    /// <param name="settings">The portfolio's effective settings, without secrets.</param>
    /// <param name="source">Where the prices came from, if any were read yet.</param>
    public static Task<string> AccountAsync(
        PortfolioStatus status, IReadOnlyList<WeekRecord> weeks, JsonObject settings, string? source, double riskFreeRate) =>
        Html.RenderAsync(AccountPage.Of(status, weeks, settings, source, riskFreeRate));
}

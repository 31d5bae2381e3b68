using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Live;
using Drmv.Worker.Output;
using Drmv.Worker.Reports;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Commands;

internal sealed class ReportCommand : DrmvCommand
{
    private readonly Argument<string> name = new("FILE.html") { Description = "The file to write." };

    public ReportCommand()
        : base("report", "Writes the stored account's history as one HTML file that works offline.") => Add(name);

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var file = ReportFile.Named(invocation.Get(name), invocation)!;
        await using var journal = Journal.Open(invocation.Settings);
        var status = await PortfolioStatus.ReadAsync(journal, portfolio, invocation.Clock.GetUtcNow(), cancellationToken);
        var weeks = await journal.ReadWeeksAsync(portfolio.Name, DateOnly.MinValue, DateOnly.MaxValue, cancellationToken);
        var lastRun = await journal.ReadLastRunAsync(portfolio.Name, cancellationToken);

        // A daemon may have recorded another week since those were read.
        var events = await journal.ReadEventsAsync(portfolio.Name, cancellationToken)
            .TakeWhile(happened => happened is not WeekValued valued || (weeks is [.., var last] && valued.Week <= last.Week))
            .ToListAsync(cancellationToken);
        var statistics = AccountStatistics.Of(weeks, portfolio.Rules.RiskFreeRate, events);
        await file.WriteAsync(Report.AccountAsync(status, weeks, statistics, lastRun?.Settings ?? portfolio.Effective, lastRun?.Source, portfolio.Rules));
        invocation.Warn(
            weeks.Count == 0 ? [$"Portfolio {portfolio.Name} has no account yet, so the report is empty. For a backtest's report, use `drmv backtest --report FILE.html`."]
            : HighCosts.Warning(weeks) is { } costs ? [costs]
            : []);
        invocation.Print(() => new JsonObject { ["path"] = file.Path }.With(ResearchJson.Statistics(statistics)), _ => { });
        return ExitCode.Done;
    }
}

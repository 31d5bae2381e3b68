using System.CommandLine;
using System.Text.Json.Nodes;
using Drmv.Worker.Output;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Commands;

internal sealed class ExportCommand : DrmvCommand
{
    private readonly Argument<string> table = new Argument<string>("table") { Description = "Which history to print." }.AcceptOnlyFromAmong(Names.All<HistoryTable>());

    public ExportCommand()
        : base("export", "Prints the stored decisions, fills or equity as CSV.") => Add(table);

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var (name, wanted) = (portfolio.Name, Names.Parse<HistoryTable>(invocation.Get(table)));
        await using var journal = Journal.Open(invocation.Settings);
        var (account, _) = await journal.LoadAsync(name, cancellationToken);
        invocation.Warn(!account.IsOpen ? [$"Portfolio {name} has no account yet."] : account.IsSynthetic ? [$"This account trades on {DisplayText.Synthetic}."] : []);

        var weeks = wanted == HistoryTable.Fills ? [] : await journal.ReadWeeksAsync(name, DateOnly.MinValue, DateOnly.MaxValue, cancellationToken);
        var withCashWeight = portfolio.Rules.TrendCash > 0 || weeks.Any(week => week.Decision?.CashWeight > 0);
        var rows = weeks.SelectMany(week => HistoryRows.Of(wanted, week, withCashWeight)).ToAsyncEnumerable();
        if (wanted == HistoryTable.Fills)
        {
            rows = journal.ReadEventsAsync(name, cancellationToken).SelectMany(HistoryRows.Fills);
        }

        var header = HistoryRows.Header(wanted, withCashWeight);
        if (invocation.IsJson)
        {
            var all = await rows.ToListAsync(cancellationToken);
            invocation.PrintJson(new JsonObject
            {
                [wanted.Name()] = Json.Array(all, row => Json.Map(header.Zip(row), cell => cell.First, cell => Json.Cell(cell.Second))),
            });
            return ExitCode.Done;
        }

        using var csv = new CsvWriter(invocation.Process.Out, header);
        await foreach (var row in rows)
        {
            csv.Row(row);
        }

        return ExitCode.Done;
    }
}

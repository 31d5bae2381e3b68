using Drmv.Worker.Live;
using Drmv.Worker.Output;
using Drmv.Worker.Runs;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Commands;

internal sealed class StatusCommand() : DrmvCommand("status", "Shows the stored account, what is waiting, and the next run.")
{
    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        await using var journal = Journal.Open(invocation.Settings);
        var now = invocation.Clock.GetUtcNow();
        var portfolios = await StatusList.ReadAsync(
            invocation.Settings.Portfolios, now, portfolio => PortfolioStatus.ReadAsync(journal, portfolio, now, cancellationToken));
        if (invocation.SettingsRequest.Portfolio is null)
        {
            var others = (await journal.ListPortfoliosAsync(cancellationToken)).Except(portfolios.Select(status => status.Name), StringComparer.OrdinalIgnoreCase).ToList();
            invocation.Warn(others.Count > 0 ? [$"The store also has accounts that these settings do not name under Portfolios: {ListText.Of(others)}."] : []);
        }

        invocation.Print(() => AccountJson.Status(portfolios), terminal => portfolios.ForEach(status => Show(terminal, status)));
        var damaged = portfolios.FindAll(status => status.IsUnreadable);
        damaged.ForEach(status => invocation.Error($"{status.Name}: {status.Trouble}"));
        return damaged.Count > 0 ? ExitCode.Unreachable : ExitCode.Done;
    }

    private static void Show(Terminal terminal, PortfolioStatus status)
    {
        if (status.IsUnreadable)
        {
            terminal.Line($"{status.Name}: the account cannot be read.");
            return;
        }

        if (status.LastWeek is { } week)
        {
            terminal.Line($"{status.Name}: week of {week.Week:O} {week.Status.Name()}{(status.Account.IsSynthetic ? $", on {DisplayText.Synthetic}" : "")}. {week.Reason}".TrimEnd());
            ShowAccount(terminal, status);
        }
        else
        {
            terminal.Line($"{status.Name}: no account yet. `drmv rebalance` or `drmv run` opens one.");
        }

        if (BrokerSummary.Of(status) is { } broker)
        {
            ShowBroker(terminal, broker);
        }

        terminal.Line(status.NextRun is { } next ? $"Next run, if the daemon is up: {next:ddd yyyy-MM-dd HH:mm zzz}." : "Schedule:Cron never fires again.");
    }

    private static void ShowBroker(Terminal terminal, BrokerSummary broker)
    {
        terminal.Line($"At the broker: {broker.Progress.Name()}. {broker.Reason}");
        if (broker.Orders is { Count: > 0 } orders)
        {
            terminal.Table(3, BrokerText.Header, orders.Select(order => BrokerText.Cells(order)));
            terminal.Lines(orders.Where(order => BrokerText.Reason(order) is { } reason && !broker.Reason.Contains(reason, StringComparison.Ordinal)).Select(BrokerText.Order));
        }

        terminal.Lines(BrokerText.Slippage(broker), BrokerText.Outside(broker.State));
    }

    private static void ShowAccount(Terminal terminal, PortfolioStatus status)
    {
        var account = status.Account;
        var equity = account.Equity();
        string Share(decimal value) => DisplayText.Percent(equity > 0 ? (double)(value / equity) : null);

        var positions = account.Positions.OrderByDescending(held => held.Value.Value()).Select(held => new[]
        {
            held.Key,
            $"{held.Value.Mark.Date:O}",
            DisplayText.Quantity(held.Value.Quantity),
            DisplayText.Price(held.Value.Mark.Price),
            DisplayText.Money(held.Value.Value()),
            Share(held.Value.Value()),
        });
        string[][] debt = account.Debt > 0 ? [["Debt", "", "", "", DisplayText.Money(-account.Debt), Share(-account.Debt)]] : [];
        terminal.Table(
            2,
            ["Ticker", "Priced", "Quantity", "Price", "Value", "Weight"],
            [.. positions, ["Cash", "", "", "", DisplayText.Money(account.Cash), Share(account.Cash)], .. debt, ["Equity", "", "", "", DisplayText.Money(equity), ""]]);
        terminal.Lines(DisplayText.Debt(account));
        if (account.Owed > 0)
        {
            terminal.Line($"{DisplayText.Money(account.Owed)} of that is withdrawn, and will be raised by selling at the next rebalance.");
        }

        if (account.Waiting.Count > 0)
        {
            terminal.Line("Waiting for an open:");
            terminal.Orders(account.Waiting);
        }
    }
}

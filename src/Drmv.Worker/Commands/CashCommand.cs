using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Drmv.Worker.Live;
using Drmv.Worker.Output;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Commands;

/// <summary><c>deposit</c> and <c>withdraw</c>.</summary>
internal sealed class CashCommand : DrmvCommand
{
    private const decimal MaxAmount = 1e12m;

    private readonly Argument<string> amount = new("amount") { Description = "In the account's currency, as in 2500 or 99.50." };
    private readonly bool isDeposit;

    private CashCommand(string name, string description, bool isDeposit)
        : base(name, description)
    {
        this.isDeposit = isDeposit;
        Add(amount);
    }

    public static CashCommand Deposit() => new("deposit", "Adds paper cash, which the next rebalance invests.", isDeposit: true);

    public static CashCommand Withdraw() => new("withdraw", "Takes paper cash out. The next rebalance sells what the cash does not cover.", isDeposit: false);

    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        var portfolio = invocation.Settings.OnePortfolio();
        var sum = ParseAmount(invocation.Get(amount));
        await using var journal = Journal.Open(invocation.Settings);
        var cashFlows = new CashFlowService(journal, invocation.Clock);
        var account = await (isDeposit ? cashFlows.DepositAsync(portfolio, sum, cancellationToken) : cashFlows.WithdrawAsync(portfolio, sum, cancellationToken));
        var owed = account.Owed > 0 ? $" The next rebalance sells enough to pay the {DisplayText.Money(account.Owed)} that is owed." : "";
        invocation.Print(
            () => new JsonObject
            {
                ["name"] = portfolio.Name,
                ["amount"] = sum,
                ["equity"] = Json.Trimmed(account.Equity()),
                ["cash"] = Json.Trimmed(account.Cash),
                ["owed"] = Json.Trimmed(account.Owed),
            },
            terminal => terminal.Line(
                $"{portfolio.Name}: {(isDeposit ? "deposited" : "withdrew")} {DisplayText.Money(sum)}. The cash is now {DisplayText.Money(account.Cash)}.{owed}"));
        return ExitCode.Done;
    }

    /// <summary>Takes no thousands marks, and at most two decimals, since 1,000 and 1.000 each mean two things.</summary>
    private static decimal ParseAmount(string text) =>
        decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var sum) && sum is > 0 and <= MaxAmount && sum.Scale <= 2
            ? sum
            : throw new DrmvException(
                ExitCode.BadUsage,
                $"The amount is \"{text}\". It must be above 0 and up to {MaxAmount:0}, with at most two decimals and no other marks, as in 2500 or 99.50.");
}

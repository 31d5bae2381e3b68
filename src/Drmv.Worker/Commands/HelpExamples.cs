using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Drmv.Worker.Commands;

/// <summary>Ends each help page with examples.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly (string Purpose, string Arguments)[] Overview =
    [
        ("Replay the demo's prices, and write a report", "backtest --preset balanced --report report.html"),
        ("Get this week's weights for your own tickers", "allocate --preset balanced --feed yahoo --tickers AAPL,MSFT,XOM,JNJ"),
    ];

    /// <summary>Each belongs to the command that is its first word.</summary>
    private static readonly (string Purpose, string Arguments)[] ByCommand =
    [
        ("Trade the demo's prices on paper", "run"),
        ("Follow real prices, in an account of its own", "run --preset balanced --feed yahoo --tickers AAPL,MSFT,XOM,JNJ --store real.db"),
        ("See what the week's run would do", "rebalance --dry-run"),
        ("Decide the week from cron, for a script", "rebalance --json"),
        ("Get weights from a price file", "allocate --prices prices.csv --preset balanced"),
        ("Get orders in whole shares from what you hold", "allocate --prices prices.csv --holdings holdings.csv --set Account:Shares=whole"),
        ("Replay a price file, and write a report", "backtest --prices prices.csv --preset balanced --report report.html"),
        ("Compare with other models since 2023", "backtest --prices prices.csv --from 2023-01-01 --compare risk-parity,hrp"),
        ("Solve the paper's problem over three windows", "plan --prices prices.csv --periods 3"),
        ("Backtest six combinations of two settings", "sweep --prices prices.csv --vary Gamma=0.15,0.5,1 --vary Window=26,52"),
        ("See what is read from a file, and what looks wrong", "prices --prices prices.csv"),
        ("Print a feed's weekly closes as CSV", "prices --feed yahoo --tickers AAPL,MSFT --csv"),
        ("Show the account in another store", "status --store real.db"),
        ("Write the account's history as a page", "report account.html"),
        ("Print every trade as CSV", "export fills"),
        ("Add 5,000 to the paper account", "deposit 5000"),
        ("Take 1,250.50 out of the paper account", "withdraw 1250.50"),
        ("Recompute the account from its stored inputs", "verify"),
        ("See the orders that would go to the broker", "trade --dry-run"),
        ("Carry out the latest decision", "trade"),
        ("Release the decision that waits", "approve"),
        ("Send no more orders to the broker", "pause"),
        ("Send orders to the broker again", "resume"),
        ("Find out now whether the next run can work", "check"),
        ("Send a test message too", "check --notify"),
        ("Write appsettings.json in this folder", "init"),
        ("Write a settings file of another name", "init --config pension.json"),
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new HelpExamples((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var code = help.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is RootCommand ? Overview : ByCommand.Where(example => example.Arguments.Split(' ')[0] == command.Name);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var (purpose, arguments) in examples)
        {
            output.WriteLine($"  # {purpose}.");
            output.WriteLine($"  drmv {arguments}");
        }

        return code;
    }
}

using System.CommandLine;

namespace Drmv.Worker.Commands;

/// <summary>One of the program's commands.</summary>
internal abstract class DrmvCommand(string name, string description) : Command(name, description)
{
    public abstract Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken);
}

/// <summary>Parses the command line, runs the command, and turns any failure into a message and an exit code.</summary>
internal static class Cli
{
    /// <summary>What shells report for a command that Ctrl+C stopped.</summary>
    private const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments, ProcessEnvironment process, CancellationToken cancellationToken)
    {
        var parsed = Build(process).Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed is { Errors.Count: > 0, Action: System.CommandLine.Invocation.ParseErrorAction })
        {
            process.Say($"error: {UsageError.Describe(parsed)}");
            return (int)ExitCode.BadUsage;
        }

        var configuration = new InvocationConfiguration
        {
            Output = process.Out,
            Error = process.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        var code = await parsed.InvokeAsync(configuration, cancellationToken);
        try
        {
            await process.Out.FlushAsync(CancellationToken.None);
        }
        catch (OutputException full) when (code == (int)ExitCode.Done)
        {
            var failure = Failure.Of(full);
            process.Say($"error: {failure.Message}");
            return (int)failure.Code;
        }
        catch (OutputException)
        {
            // The command's own failure has been told, and matters more.
        }

        return code;
    }

    public static RootCommand Build(ProcessEnvironment process)
    {
        var options = new CommonOptions();
        var root = new RootCommand("Rebalances a stock portfolio every week by Wasserstein distributionally robust mean-variance optimisation.");
        options.AddTo(root);
        HelpExamples.AddTo(root);

        void Bind(Command command, DrmvCommand action) => command.SetAction(
            (parsed, cancellationToken) => RunAsync(action, new(parsed, options, process), cancellationToken));

        foreach (var command in Commands())
        {
            root.Add(command);
            Bind(command, command);
            if (command.Name == "run")
            {
                Bind(root, command);
            }
        }

        return root;
    }

    private static DrmvCommand[] Commands() =>
    [
        new RunCommand(),
        new RebalanceCommand(),
        new TradeCommand(),
        BrokerControlCommand.Approve(),
        BrokerControlCommand.Pause(),
        BrokerControlCommand.Resume(),
        new AllocateCommand(),
        new BacktestCommand(),
        new PlanCommand(),
        new SweepCommand(),
        new PricesCommand(),
        new StatusCommand(),
        new ReportCommand(),
        new ExportCommand(),
        CashCommand.Deposit(),
        CashCommand.Withdraw(),
        new VerifyCommand(),
        new CheckCommand(),
        new InitCommand(),
    ];

    private static async Task<int> RunAsync(DrmvCommand command, Invocation invocation, CancellationToken cancellationToken)
    {
        try
        {
            return (int)await command.RunAsync(invocation, cancellationToken);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return Interrupted;
        }
        catch (Exception exception)
        {
            var failure = Failure.Of(exception);
            invocation.Error(failure.Message);
            invocation.Debug(failure);
            return (int)failure.Code;
        }
    }
}

using Drmv.Strategy;

namespace Drmv.Worker.Commands;

/// <summary>
/// Most of a single allocation's time goes on compiling code that runs once. A spare core can do that for the solver and the tables
/// while the prices are being read, by using them on a toy problem.
/// </summary>
internal static class JitWarmUp
{
    public static void Start(bool withTables)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Run(withTables)) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool withTables)
    {
        Allocator.Allocate(new(DateOnly.MinValue, ["A", "B"], [0.01, -0.02, 0.03, 0.02, 0.01, -0.01]), new());
        if (withTables)
        {
            new Terminal(TextWriter.Null, isTerminal: false).Table(1, ["Ticker", "Weight"], [["A", "1"]]);
        }
    }
}

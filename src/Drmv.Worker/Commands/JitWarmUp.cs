using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.MarketData;

namespace Drmv.Worker.Commands;

/// <summary>
/// Much of a short command's time goes on loading and compiling code that runs once. A spare core can do that for the calendar,
/// the pipeline and the tables while the settings and the prices are being read, by using them on a toy problem.
/// </summary>
internal static class JitWarmUp
{
    private const int Window = 8;

    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments is [("allocate" or "backtest") and var command, ..])
        {
            new Thread(() => Run(isReplay: command == "backtest", withTables: !arguments.Contains("--json"))) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool isReplay, bool withTables)
    {
        var rules = new RebalanceOptions { Window = Window };
        var prices = WeeklyPrices.Build(
            new() { Source = "", Series = [Series("A", 1), Series("B", 2), Series("C", 3)] },
            new() { Calendar = rules.Calendar, Now = new(2021, 1, 1, 0, 0, 0, TimeSpan.Zero) });
        if (isReplay)
        {
            Backtest.Run(prices, rules, new());
        }
        else
        {
            WeeklyStep.Decide(Account.Unopened, rules, new(prices), new(prices.LastWeek));
        }

        if (withTables)
        {
            new Terminal(TextWriter.Null, isTerminal: false).Table(1, ["Ticker", "Weight"], [["A", "1"]]);
        }
    }

    private static PriceSeries Series(string ticker, int pace)
    {
        var bars = new Bar[Window + 4];
        for (var week = 0; week < bars.Length; week++)
        {
            bars[week] = new(new DateOnly(2020, 1, 3).AddDays(7 * week), 100 + Math.Sin(pace * week));
        }

        return new() { Ticker = ticker, Bars = bars };
    }
}

using System.Diagnostics;

namespace Drmv.Bench;

/// <summary>Ten times the work may cost no more than twelve times the time and the memory.</summary>
internal static class GrowthSection
{
    private const double MaxGrowth = 12;

    public static Task RunAsync(Bench bench)
    {
        Cost Backtest(int assets, int weeks)
        {
            var file = Sample.Synthetic(assets, weeks + 24).WriteWide(bench.Scratch("prices.csv"));
            return Bench.MedianRun(3, () => bench.RunProgram("backtest", "--prices", file, "--json")).Cost;
        }

        // In this process, since start-up would hide the reader's growth. Its memory is all that it allocates.
        static Cost Read(string file)
        {
            // A run reads its file once, into new memory. Left alone, only the small file would get to reuse the last read's pages.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            var (clock, before) = (Stopwatch.StartNew(), GC.GetTotalAllocatedBytes(precise: true));
            Bench.ReadAsync(file).GetAwaiter().GetResult();
            return new(clock.Elapsed.TotalSeconds, Cost.InMegabytes(GC.GetTotalAllocatedBytes(precise: true) - before));
        }

        Cost Listing(string file) => Bench.MedianRun(3, () => bench.RunProgram("prices", "--prices", file, "--json")).Cost;

        void CompareReading(string shape, string few, string many)
        {
            // They take turns, so that other load falls on both. The first rounds warm the JIT.
            var rounds = Enumerable.Range(0, 12).Select(_ => (Few: Read(few), Many: Read(many))).ToList()[3..];
            Compare(bench, $"Reading a {shape} table, 500 to 5,000 tickers", Cost.Median(rounds.Select(round => round.Few)), Cost.Median(rounds.Select(round => round.Many)));
            Compare(bench, "The same by `drmv prices`, whole process", Listing(few), Listing(many));
        }

        Table();
        var small = Backtest(484, 260);
        Compare(bench, "Backtest of 260 weeks, 484 to 4,840 stocks", small, Backtest(4_840, 260));
        Compare(bench, "Backtest of 484 stocks, 260 to 2,600 weeks", small, Backtest(484, 2_600));

        var (few, many) = (Sample.Synthetic(500, 520), Sample.Synthetic(5_000, 520));
        CompareReading("wide", few.WriteWide(bench.Scratch("few.csv")), many.WriteWide(bench.Scratch("many.csv")));
        CompareReading("long", few.WriteLong(bench.Scratch("few.csv")), many.WriteLong(bench.Scratch("many.csv")));
        return Task.CompletedTask;
    }

    public static void Table() => Bench.Table("Work", "Time", "Growth", "Memory", "Growth");

    public static void Compare(Bench bench, string work, Cost small, Cost large)
    {
        var (time, memory) = (large.Seconds / small.Seconds, large.Megabytes / small.Megabytes);
        Bench.Row(work, $"{Bench.Time(small.Seconds)} to {Bench.Time(large.Seconds)}", $"{time:F1}×", $"{small.Megabytes:F0} to {large.Megabytes:F0} MB", $"{memory:F1}×");
        bench.Require(time <= MaxGrowth && memory <= MaxGrowth, $"{work}: no more than {MaxGrowth}×");
    }
}

namespace Drmv.Bench;

/// <summary>Ten times the work may cost no more than twelve times the time and the memory.</summary>
internal static class GrowthSection
{
    private const double MostGrowth = 12;

    public static Task RunAsync(Bench bench)
    {
        Cost Backtest(int assets, int weeks)
        {
            var file = Sample.Synthetic(assets, weeks + 24).WriteWide(bench.Scratch("prices.csv"));
            return Bench.MedianRun(3, () => bench.RunProgram("backtest", "--prices", file, "--json")).Cost;
        }

        // In this process, since start-up would hide the reader's growth. Its memory is all that it allocates.
        Cost Read(string file)
        {
            var before = GC.GetTotalAllocatedBytes(precise: true);
            Bench.ReadAsync(file).GetAwaiter().GetResult();
            var megabytes = Cost.InMegabytes(GC.GetTotalAllocatedBytes(precise: true) - before);
            return new(Bench.Median(() => Bench.ReadAsync(file).GetAwaiter().GetResult(), warmUp: 3), megabytes);
        }

        Table();
        var small = Backtest(484, 260);
        Compare(bench, "Backtest of 260 weeks, 484 to 4,840 stocks", small, Backtest(4_840, 260));
        Compare(bench, "Backtest of 484 stocks, 260 to 2,600 weeks", small, Backtest(484, 2_600));

        var (few, many) = (Sample.Synthetic(500, 520), Sample.Synthetic(5_000, 520));
        Compare(bench, "Reading a wide table, 500 to 5,000 tickers", Read(few.WriteWide(bench.Scratch("few.csv"))), Read(many.WriteWide(bench.Scratch("many.csv"))));
        Compare(bench, "Reading a long table, 500 to 5,000 tickers", Read(few.WriteLong(bench.Scratch("few.csv"))), Read(many.WriteLong(bench.Scratch("many.csv"))));
        return Task.CompletedTask;
    }

    public static void Table() => Bench.Table("Work", "Time", "Growth", "Memory", "Growth");

    public static void Compare(Bench bench, string work, Cost small, Cost large)
    {
        var (time, memory) = (large.Seconds / small.Seconds, large.Megabytes / small.Megabytes);
        Bench.Row(work, $"{Bench.Time(small.Seconds)} to {Bench.Time(large.Seconds)}", $"{time:F1}×", $"{small.Megabytes:F0} to {large.Megabytes:F0} MB", $"{memory:F1}×");
        bench.Require(time <= MostGrowth && memory <= MostGrowth, $"{work}: no more than {MostGrowth}×");
    }
}

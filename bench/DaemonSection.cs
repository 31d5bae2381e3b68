using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Drmv.Bench;

/// <summary>The daemon over many years, and with many portfolios.</summary>
internal static class DaemonSection
{
    /// <summary>Makes this program run the decade alone, so that the peak memory is the daemon's.</summary>
    public const string DecadeFlag = "--decade";

    private const int Rounds = 7;

    public static async Task RunAsync(Bench bench)
    {
        await using (SimulatedDaemon few = await StartAsync(100), many = await StartAsync(1_000))
        {
            // They take turns, so that other load falls on both.
            var rounds = new List<(Cost Few, Cost Many)>();
            while (rounds.Count < Rounds)
            {
                rounds.Add((await WeekAsync(few, 100), await WeekAsync(many, 1_000)));
            }

            GrowthSection.Table();
            GrowthSection.Compare(bench, "One week of 100, then 1,000 portfolios", Cost.Median(rounds.Select(round => round.Few)), Cost.Median(rounds.Select(round => round.Many)));
        }

        var decade = bench.Run([Environment.ProcessPath!, DecadeFlag]);
        var heaps = decade.Json["heaps"]!.AsArray().Select(heap => (double)heap!).ToList();
        Console.WriteLine(
            $"\nTen simulated years, with {decade.Json["failed"]:N0} runs that met an outage: the live heap goes from {heaps[0]:F1} MB "
            + $"after the first to {heaps[^1]:F1} MB after the last, and the process peaks at {decade.Cost.Megabytes:F0} MB.");
        bench.Require(decade.Cost.Megabytes < 200 && heaps[^1] - heaps[0] < 1, "Ten years keep the memory flat and under 200 MB");
    }

    /// <summary>Next-open weeks, of which one in five starts with an outage of up to a day, and one a year is lost whole.</summary>
    public static async Task<JsonObject> DecadeAsync()
    {
        // The demo keeps its own history in lists that double in 2020 and 2036, which would show as a step.
        await using var daemon = new SimulatedDaemon(new(2021, 1, 2, 12, 0, 0, TimeSpan.Zero), [("Account:Fill", "next-open")]);
        var (random, heaps, failed) = (new Random(1), new JsonArray(), 0);
        var run = await daemon.NextRunAsync();

        async Task RunAtAsync(DateTimeOffset time)
        {
            daemon.Clock.SetUtcNow(time.ToUniversalTime());
            run = await daemon.NextRunAsync();
            failed += run.Outcome is null ? 1 : 0;
        }

        for (var week = 1; week <= 520; week++)
        {
            while (run.FollowUp is { } followUp)
            {
                await RunAtAsync(followUp.At);
            }

            daemon.DownUntil = daemon.NextScheduled.AddHours(week % 52 == 20 ? 166 : week % 5 == 0 ? 24 * random.NextDouble() : 0);
            await RunAtAsync(daemon.NextScheduled);
            if (week % 52 == 0)
            {
                heaps.Add(Cost.InMegabytes(GC.GetTotalMemory(forceFullCollection: true)));
            }
        }

        return new() { ["heaps"] = heaps, ["failed"] = failed };
    }

    private static async Task<SimulatedDaemon> StartAsync(int portfolios)
    {
        var flags = Enumerable.Range(0, portfolios).Select(number => ($"Portfolios:p{number}:Strategy:Gamma", $"{0.1 + ((double)number / portfolios)}"));
        var daemon = new SimulatedDaemon(new(2025, 1, 4, 12, 0, 0, TimeSpan.Zero), flags);
        await AwaitDecisionsAsync(daemon, portfolios);
        return daemon;
    }

    /// <summary>Its memory is all that the week allocates.</summary>
    private static async Task<Cost> WeekAsync(SimulatedDaemon daemon, int portfolios)
    {
        GC.Collect();
        var (clock, allocated) = (Stopwatch.StartNew(), GC.GetTotalAllocatedBytes());
        daemon.Clock.SetUtcNow(daemon.NextScheduled);
        await AwaitDecisionsAsync(daemon, portfolios);
        return new(clock.Elapsed.TotalSeconds, Cost.InMegabytes(GC.GetTotalAllocatedBytes() - allocated));
    }

    private static async Task AwaitDecisionsAsync(SimulatedDaemon daemon, int portfolios)
    {
        for (var done = 0; done < portfolios; done++)
        {
            if (await daemon.NextRunAsync() is { OutcomeName: not "decided" } run)
            {
                throw new InvalidOperationException($"{run.Portfolio.Name} was {run.OutcomeName}. {run.Failure?.Message}");
            }
        }
    }
}

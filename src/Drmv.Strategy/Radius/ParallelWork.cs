namespace Drmv.Strategy.Radius;

/// <summary>Shares work between threads, where there is enough of it to pay for waking them.</summary>
internal static class ParallelWork
{
    private const double MinCyclesEach = 400_000;

    /// <summary>How many threads a job of about so many processor cycles can use well.</summary>
    public static int For(double cycles, int maxThreads) => (int)Math.Clamp(cycles / MinCyclesEach, 1, maxThreads);

    /// <summary>Runs parts 0 to <paramref name="parts"/> − 1, on the calling thread alone if <paramref name="threads"/> is 1.</summary>
    public static void Run(int parts, int threads, Action<int> runPart)
    {
        if (threads > 1 && parts > 1)
        {
            RunInParallel(parts, threads, runPart);
            return;
        }

        for (var part = 0; part < parts; part++)
        {
            runPart(part);
        }
    }

    /// <summary>One of <paramref name="parts"/> nearly equal runs of 0 to <paramref name="count"/> − 1. Its end is left out.</summary>
    public static (int Start, int End) Share(int count, int part, int parts) =>
        ((int)((long)count * part / parts), (int)((long)count * (part + 1) / parts));

    // A method of its own, so that a small job never loads the parallel library.
    private static void RunInParallel(int parts, int threads, Action<int> runPart) =>
        Parallel.For(0, parts, new ParallelOptions { MaxDegreeOfParallelism = threads }, runPart);
}

using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Drmv.MarketData;
using Drmv.Strategy.Radius;

namespace Drmv.Bench;

internal readonly record struct Cost(double Seconds, double Megabytes)
{
    public static double InMegabytes(long bytes) => bytes / 1e6;

    public static Cost Median(IEnumerable<Cost> costs) => Bench.MedianBy(costs, cost => cost.Seconds);
}

/// <summary>A whole process's result. Its memory is the peak.</summary>
internal sealed record ProcessRun(Cost Cost, string Output)
{
    public double Seconds => Cost.Seconds;

    public JsonNode Json => JsonNode.Parse(Output)!;
}

/// <summary>What every section needs: the program, the data, a scratch folder, clocks, and the list of bars that were missed.</summary>
internal sealed class Bench(string program, string shared) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("drmv-bench-");

    public List<string> Misses { get; } = [];

    public static string Hardware()
    {
        var processor = File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim();
        return $"{processor}, {Environment.ProcessorCount} cores, θ on the {RadiusPaths.Fastest} path, {RuntimeInformation.FrameworkDescription}";
    }

    public static void Table(params string[] header) => Console.WriteLine($"\n| {string.Join(" | ", header)} |\n{string.Concat(header.Select(_ => "|---"))}|");

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) => seconds switch
    {
        < 1e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    /// <summary>The median seconds of one call, after the JIT has settled.</summary>
    public static double Median(Action work, double warmUp = 0.5)
    {
        List<double> Repeat(double seconds)
        {
            var times = new List<double>();
            for (var start = Stopwatch.StartNew(); times.Count < 3 || start.Elapsed.TotalSeconds < seconds;)
            {
                var before = Stopwatch.GetTimestamp();
                work();
                times.Add((Stopwatch.GetTimestamp() - before) / (double)Stopwatch.Frequency);
            }

            return times;
        }

        Repeat(warmUp);
        return Median(Repeat(warmUp / 4));
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    public static async Task<WeeklyPrices> ReadAsync(string path)
    {
        var (calendar, now) = (TradingCalendar.Nyse(), TimeProvider.System.GetUtcNow());
        var bars = await new FileFeed(path).GetPricesAsync(new() { LastSession = calendar.LatestClosedSession(now) });
        return WeeklyPrices.Build(bars, new() { Calendar = calendar, Now = now });
    }

    public string Shared(string name) => Path.Combine(shared, name);

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public void Require(bool holds, string what)
    {
        if (!holds)
        {
            Misses.Add(what);
        }
    }

    public void RequireAgreement(double ours, double theirs, double tolerance, string what) =>
        Require(Math.Abs(ours - theirs) <= tolerance, $"{what}: we have {ours}, and the peer has {theirs}");

    /// <summary>The last release's program, which is built on first use. The benchmarks start in the checkout's root.</summary>
    public string Release() => Run([Path.GetFullPath("bench/release")]).Output.Trim();

    public ProcessRun RunProgram(params string[] arguments) => Run([program, .. arguments]);

    /// <summary>Runs a whole process in the scratch folder, under GNU time for its peak memory.</summary>
    public ProcessRun Run(string[] command, string input = "")
    {
        var start = new ProcessStartInfo("/usr/bin/time", ["--format=%M", $"--output={Scratch("memory")}", .. command])
        {
            WorkingDirectory = scratch.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new(new(seconds, Cost.InMegabytes(1024 * long.Parse(File.ReadAllText(Scratch("memory")), provider: null))), output.Result)
            : throw new InvalidOperationException($"{string.Join(' ', command)} exited {process.ExitCode}: {error.Result}");
    }

    public static ProcessRun MedianRun(int runs, Func<ProcessRun> run) => MedianBy(Enumerable.Range(0, runs).Select(_ => run()), result => result.Seconds);

    /// <summary>Of several results, the one with the median time.</summary>
    public static T MedianBy<T>(IEnumerable<T> results, Func<T, double> seconds)
    {
        var sorted = results.OrderBy(seconds).ToList();
        return sorted[sorted.Count / 2];
    }

    public void Dispose() => scratch.Delete(recursive: true);
}

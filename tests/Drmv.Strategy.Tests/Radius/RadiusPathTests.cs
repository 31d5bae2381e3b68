using System.Diagnostics;
using System.Runtime.InteropServices;
using Drmv.Strategy.Radius;

namespace Drmv.Strategy.Tests.Radius;

public class RadiusPathTests
{
    private const string ReportVariable = "DRMV_TEST_RADIUS_REPORT";

    [Fact]
    public void Every_path_gives_the_same_bits_for_every_length_of_window()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var weeks = 2 + seed % 150;
            var assets = random.Next(1, 40);
            var window = seed % 4 == 0 ? Windows.Market(seed, assets, weeks) : Windows.Awkward(seed, assets, weeks);
            var quantile = random.Next(2) == 0 ? 1 : 1 - random.NextDouble();

            SameOnEveryPath(window, new BootstrapOptions { Resamples = random.Next(1, 700), Quantile = quantile, Seed = seed });
        }
    }

    [Theory]
    [InlineData(ReturnWindow.MaxAssets, 23, 600, 1.0)]
    [InlineData(484, 52, 2000, 0.5)]
    [InlineData(484, 104, 2000, 1.0)]
    [InlineData(20, 23, BootstrapOptions.MaxResamples, 1.0)]
    [InlineData(1, 127, BootstrapOptions.MaxResamples, 0.9)]
    [InlineData(3, ReturnWindow.MaxWeeks, 900, 0.95)]
    public void Threads_change_nothing(int assets, int weeks, int resamples, double quantile)
    {
        var window = Windows.Market(seed: 1, assets, weeks);
        var options = new BootstrapOptions { Resamples = resamples, Quantile = quantile };

        var alone = BootstrapRadius.Estimate(window, options, maxThreads: 1, RadiusPath.Plain);

        Assert.Equal(alone, BootstrapRadius.Estimate(window, options, maxThreads: 3, RadiusPath.Plain));
        Assert.Equal(alone, BootstrapRadius.Estimate(window, options));
        Assert.All([1, 2, 7, int.MaxValue], threads => Assert.Equal(alone, BootstrapRadius.Estimate(window, options, threads)));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512", nameof(RadiusPath.Avx2))]
    [InlineData("DOTNET_EnableAVX2", nameof(RadiusPath.Vector128))]
    [InlineData("DOTNET_EnableHWIntrinsic", nameof(RadiusPath.Plain))]
    public async Task A_process_with_an_instruction_set_switched_off_takes_a_slower_path_to_the_same_bits(string setting, string fastestLeft)
    {
        using var folder = new TempFolder();
        var report = folder.PathOf("report.txt");
        var method = $"{typeof(RadiusPathTests).FullName}.{nameof(Every_path_gives_the_same_bits_for_the_usual_windows)}";
        var dotnet = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet");
        var start = new ProcessStartInfo(Path.GetFullPath(dotnet), [typeof(RadiusPathTests).Assembly.Location, "-method", method])
        {
            Environment = { [setting] = "0", [ReportVariable] = report },
            RedirectStandardOutput = true,
        };

        using var child = Process.Start(start)!;
        var output = await child.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await child.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.True(child.ExitCode == 0, output);
        var expected = RadiusPaths.Supported.Last(path => path <= Enum.Parse<RadiusPath>(fastestLeft));
        Assert.Equal([expected.ToString(), .. UsualThetas()], File.ReadAllLines(report));
    }

    /// <summary>Also the child's part of the test above.</summary>
    [Fact]
    public void Every_path_gives_the_same_bits_for_the_usual_windows()
    {
        var thetas = UsualThetas();

        if (Environment.GetEnvironmentVariable(ReportVariable) is { } report)
        {
            File.WriteAllLines(report, [RadiusPaths.Fastest.ToString(), .. thetas]);
        }
    }

    private static string[] UsualThetas() =>
    [
        .. from weeks in new[] { 2, 23, 52, 104, 260 }
           from window in new[] { Windows.Market(weeks, assets: 60, weeks), Windows.Awkward(weeks, assets: 9, weeks) }
           from quantile in new[] { 1, 0.9 }
           let theta = SameOnEveryPath(window, new BootstrapOptions { Quantile = quantile })
           select FormattableString.Invariant($"{theta:R}"),
    ];

    private static double SameOnEveryPath(ReturnWindow window, BootstrapOptions options)
    {
        var plain = BootstrapRadius.Estimate(window, options, maxThreads: 1, RadiusPath.Plain);
        Assert.All(RadiusPaths.Supported.Skip(1), path => Assert.Equal(plain, BootstrapRadius.Estimate(window, options, 1, path)));
        return plain;
    }
}

using System.Text.Json;

namespace Drmv.Strategy.Tests.Reference;

/// <summary>Compares the library with the answers that the scripts in this folder wrote. The made-up ones need nothing outside the checkout.</summary>
public class KnownAnswerTests
{
    private const string MadeUp = "made-up-answers.json";
    private const string Real = "real-answers.json";

    [Theory]
    [InlineData(MadeUp, 55)]
    [InlineData(Real, 12)]
    public void Optima_agree_with_CVXOPT(string file, int count) => All(file, count, known => known is { Objective: not double.NaN, Periods: 0 }, known =>
    {
        var tolerance = 1e-8 * Math.Max(1, known.Gamma);

        var allocation = Allocator.Allocate(known.Returns(), known.Options, known.Held);

        Assert.Equal(known.Objective, allocation.Objective, tolerance);
        Assert.InRange(allocation.Gap, 0, tolerance);
        Assert.Empty(allocation.Warnings);

        // Near θ = 0, and with more assets than weeks, many weights can be optimal.
        if (known.Theta >= 1e-4 || allocation.Weights.Count < known.Window)
        {
            AssertNear(known.Weights.Deserialize<double[]>()!, allocation.Weights, 1e-4);
        }
    });

    [Theory]
    [InlineData(MadeUp, 8)]
    [InlineData(Real, 12)]
    public void Risk_parity_and_hrp_agree(string file, int count) => All(file, count, known => known.Model is "risk-parity" or "hrp", known =>
    {
        var allocation = Allocator.Allocate(known.Returns(), known.Options);

        AssertNear(known.Weights.Deserialize<double[]>()!, allocation.Weights, 1e-9);
        Assert.False(allocation.IsProved);
    });

    /// <summary>The draws differ, so the quantiles agree only to their sampling error, which is about 0.5%.</summary>
    [Theory]
    [InlineData(MadeUp, 4)]
    [InlineData(Real, 6)]
    public void Radii_agree_with_NumPy(string file, int count) => All(file, count, known => known.MeanRadius is not null, known =>
    {
        var (window, options) = (known.Returns(), new BootstrapOptions { Resamples = 50_000, Quantile = 0.95 });

        Assert.Equal(1, BootstrapRadius.Estimate(window, options with { Method = BootstrapMethod.Mean }) / known.MeanRadius!.Value, 0.025);
        if (known.PaperRadius is { } radius)
        {
            Assert.Equal(1, BootstrapRadius.Estimate(window, options) / radius, 0.025);
        }
    });

    [Fact]
    public void Plans_agree_with_the_joint_program() => All(MadeUp, 2, known => known.Periods > 0, known =>
    {
        var plan = Planner.Solve([.. Enumerable.Range(0, known.Periods).Reverse().Select(known.Returns)], known.Options);

        Assert.Equal(known.Objective, plan.Objective, 1e-8);
        Assert.Equal(known.FinalWealth, plan.FinalWealth, 1e-6);
        AssertNear(known.Weights.Deserialize<double[][]>()!.SelectMany(weights => weights), plan.Periods.SelectMany(period => period.Allocation.Weights), 1e-4);
    });

    private static void All(string file, int count, Predicate<ReferenceCase> isWanted, Action<ReferenceCase> check)
    {
        var cases = Array.FindAll(ReferenceCase.ReadOwn(file), isWanted);

        Assert.Equal(count, cases.Length);

        // Outside Assert.All, which would report a skip as a failure.
        Array.ForEach(cases, known => PriceTable.Read(known.File));
        Assert.All(cases, check);
    }

    private static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);
}

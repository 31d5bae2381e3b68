using System.Globalization;
using System.Numerics;

namespace Drmv.Strategy.Tests.Solver;

public class PositionSearchTests
{
    /// <summary>A long run with DRMV_SOLVER_PROBLEMS raises this count too.</summary>
    [Fact]
    public void Up_to_twelve_assets_it_finds_what_enumeration_finds()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("DRMV_SOLVER_PROBLEMS") ?? "2000", CultureInfo.InvariantCulture) / 20;
        var answered = 0;

        Assert.All(Enumerable.Range(0, count), seed =>
        {
            var problem = new RandomProblem(seed, assets: 2 + (seed % 11));
            var positions = new Random(seed).Next(1, problem.Planted.Length);
            var options = problem.Options with { Limits = problem.Options.Limits with { MaxPositions = positions, MinWeight = 0 } };
            var audit = new Audit(problem.Window, options, problem.Held);
            var all = Enumerate(problem.Window, options, problem.Held);
            if (all.Count == 0)
            {
                var refusal = Assert.Throws<AllocationException>(() => Allocator.Allocate(problem.Window, options, problem.Held));
                Assert.NotEqual(AllocationFailure.NotProved, refusal.Failure);
                return;
            }

            var found = Allocator.Allocate(problem.Window, options, problem.Held);

            audit.AssertWithinLimits(found.Weights);
            Assert.InRange(found.SelectionGap!.Value, 0, audit.Tolerance);
            if (all.Where(one => one.Warnings.Count == 0).MinBy(one => one.Objective) is { } best)
            {
                Assert.Empty(found.Warnings);
                Assert.Equal(best.Objective, found.Objective, audit.Tolerance);
            }
            else
            {
                Assert.Equal(all.Min(one => audit.Turnover(one.Weights)), audit.Turnover(found.Weights), 2e-8);
            }

            answered++;
        });

        Assert.True(answered > count / 3);
    }

    [Theory]
    [InlineData(0.15, 0.001, 0)]
    [InlineData(5, 0.001, 10)]
    [InlineData(20, 0, 0)]
    public void Where_the_search_stops_early_its_gap_covers_the_best_choice(double gamma, double theta, double penalty)
    {
        var window = Windows.Market(70, weeks: 12);
        double[] held = [0.5, 0.25, 0.25, .. new double[67]];
        var options = new StrategyOptions { Gamma = gamma, Theta = theta, Limits = new() { MaxPositions = 2, TradePenaltyBps = penalty } };
        var pairs = from first in Enumerable.Range(0, 70) from second in Enumerable.Range(0, first) select new[] { first, second };
        var best = pairs.Min(pair => Allocator.Allocate(window, Only(window, options, pair.Contains), held).Objective);

        var found = Allocator.Allocate(window, options, held);

        Assert.InRange(best, found.Objective - found.SelectionGap!.Value - 1e-9, found.Objective + 1e-9);
    }

    [Fact]
    public void A_whole_index_gets_close_to_its_bound()
    {
        var table = PriceTable.Read("sp500-weekly.csv");
        var window = table.Window(table.Weeks.Length - 1, 23);
        var options = new StrategyOptions { Theta = 0.001, Limits = new() { MaxPositions = 10 } };

        var found = PropertyTests.AssertProved(window, Only(window, options, Holds(Allocator.Allocate(window, options))), null);

        Assert.Equal(found.Objective, Allocator.Allocate(window, options).Objective, 1e-10);
        Assert.Equal(10, found.Weights.Count(weight => weight > 0));
        Assert.InRange(Allocator.Allocate(window, options).SelectionGap!.Value, 0, 1e-4);
    }

    private static Func<int, bool> Holds(Allocation allocation) => asset => allocation.Weights[asset] > 0;

    /// <summary>The same options without the count, and with every other asset capped at zero.</summary>
    private static StrategyOptions Only(ReturnWindow window, StrategyOptions options, Func<int, bool> isChosen)
    {
        var bounds = options.Limits.Bounds.ToDictionary();
        foreach (var ticker in window.Tickers.Where((_, asset) => !isChosen(asset)))
        {
            bounds[ticker] = new() { Min = bounds.GetValueOrDefault(ticker)?.Min, Max = 0 };
        }

        return options with { Limits = options.Limits with { Bounds = bounds, MaxPositions = null } };
    }

    private static List<Allocation> Enumerate(ReturnWindow window, StrategyOptions options, double[]? held)
    {
        var answers = new List<Allocation>();
        foreach (var set in Enumerable.Range(0, 1 << window.Assets).Where(set => BitOperations.PopCount((uint)set) == options.Limits.MaxPositions))
        {
            var chosen = Only(window, options, asset => (set & (1 << asset)) != 0);
            try
            {
                answers.Add(Allocator.Allocate(window, chosen, held));
            }
            catch (AllocationException refusal) when (refusal.Failure != AllocationFailure.NotProved)
            {
                // These names cannot meet the limits.
            }
        }

        return answers;
    }
}

using Drmv.Strategy.Models;
using Drmv.Strategy.Radius;
using Drmv.Strategy.Solver;
using Drmv.Strategy.Tests.Solver;

namespace Drmv.Strategy.Tests.Models;

public class ComparedModelTests
{
    /// <summary>The expected values come from NumPy and CVXOPT on the same prices.</summary>
    [Theory]
    [InlineData(Model.Drmv, null, 1.69, 0.04)]
    [InlineData(Model.Drmv, 0.0084, 1.6082, 0.0001)]
    [InlineData(Model.Equal, null, 1.6069, 0.0001)]
    [InlineData(Model.Mv, null, 2.4650, 0.005)]
    [InlineData(Model.MinVariance, null, 1.5033, 0.005)]
    [InlineData(Model.Odm, null, 1.578, 0.04)]
    [InlineData(Model.TwoStage, null, 2.73, 0.1)]
    public void The_papers_101_weeks_end_at_the_reference_wealth(Model model, double? theta, double expected, double tolerance)
    {
        var table = PriceTable.Read("paper15-weekly.csv");
        var first = table.RowOf("2020-05-01");
        var wealth = 1.0;
        double[]? held = null;

        for (var row = first; row < first + 101; row++)
        {
            var weights = Allocator.Allocate(table.Window(row - 1, 23), new() { Model = model, Theta = theta }, held).Weights;
            double[] grown = [.. weights.Select((weight, asset) => weight * (1 + table.Return(row, asset)))];
            wealth *= grown.Sum();
            held = Array.ConvertAll(grown, value => value / grown.Sum());
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{model}: {wealth}");
        Assert.Equal(expected, wealth, tolerance);
    }

    [Theory]
    [InlineData(Model.Odm)]
    [InlineData(Model.TwoStage)]
    [InlineData(Model.MinVariance)]
    public void They_take_every_limit_but_the_floor_and_the_penalty(Model model)
    {
        var window = Windows.Market(8);
        double[] held = [0.3, 0.3, 0.2, 0.1, 0.1, 0, 0, 0];
        var groups = new Dictionary<string, GroupLimit> { ["g"] = new() { Tickers = ["T0", "T1"], Max = 0.5 } };
        var limits = new Limits { MaxWeight = 0.28, Groups = groups, MaxTurnover = 0.2, MaxPositions = 4 };
        var options = new StrategyOptions { Model = model, Theta = 0, Limits = limits };
        var audit = new Audit(window, options, held);

        var allocation = Allocator.Allocate(window, options with { ReturnFloor = 0.5, Limits = limits with { TradePenaltyBps = 500 } }, held);

        audit.AssertWithinLimits(allocation.Weights);
        Assert.InRange(audit.Turnover(allocation.Weights), 0.1, 0.2 + 1e-9);
        Assert.Equal(Allocator.Allocate(window, options, held).Weights, allocation.Weights);
    }

    [Fact]
    public void They_answer_awkward_problems_too()
    {
        foreach (var (seed, problem) in Enumerable.Range(0, 150).Select(seed => (seed, new RandomProblem(seed, 1 + (seed % 25)))))
        {
            var options = problem.Options with { Model = Model.Odm + (seed % 3), ReturnFloor = null, Bootstrap = new() { Resamples = 100 } };
            if (problem.IsPlanted)
            {
                var allocation = Allocator.Allocate(problem.Window, options, problem.Held);
                new Audit(problem.Window, options, problem.Held).AssertWithinLimits(allocation.Weights);
            }
        }
    }

    [Fact]
    public void Odm_holds_exactly_when_trading_cannot_help()
    {
        var window = Windows.Of([.. Windows.Columns(4, 23), new double[23]]);

        Assert.Equal([0, 0, 0, 0, 1], Allocator.Allocate(window, new() { Model = Model.Odm }, [0, 0, 0, 0, 1]).Weights);
    }

    [Fact]
    public void Odm_moves_a_tenth_toward_a_riskless_asset()
    {
        var window = Windows.Of(Windows.Columns(1, 23)[0], new double[23]);

        Assert.Equal(0.1, Allocator.Allocate(window, new() { Model = Model.Odm }, [1, 0]).Weights[1], 1e-8);
    }

    [Theory]
    [InlineData(5, 2000)]
    [InlineData(70, 20_000)]
    [InlineData(3, 20)]
    [InlineData(14, 99_980)]
    public void The_error_of_a_mean_is_its_95_percent_bootstrap_quantile(int assets, int resamples)
    {
        var window = Windows.Market(assets);
        var options = new BootstrapOptions { Resamples = resamples };
        var counts = ResampleCounts.For(window, options);
        using var risk = new RiskMatrix(window.Values, [.. Enumerable.Range(0, assets)]);

        var errors = MeanErrors.Estimate(window, risk, options);

        foreach (var asset in new[] { 0, assets - 1 })
        {
            var returns = window.ReturnsOf(asset).ToArray();
            var draws = new byte[23];
            var sorted = Enumerable.Range(0, resamples).Select(resample =>
            {
                counts.Read(resample, draws);
                return Math.Abs(returns.Select((value, week) => value * draws[week]).Average() - returns.Average());
            }).Order();
            Assert.Equal(sorted.ElementAt((resamples * 95 / 100) - 1), errors[asset], 1e-15);
        }
    }
}

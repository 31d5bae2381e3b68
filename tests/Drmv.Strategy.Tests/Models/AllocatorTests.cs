using Drmv.Strategy.Tests.Solver;

namespace Drmv.Strategy.Tests.Models;

public class AllocatorTests
{
    private static readonly StrategyOptions Paper = new() { Theta = 0.001 };

    [Fact]
    public void Negative_means_give_an_ordinary_allocation()
    {
        var window = Windows.Of(Windows.Columns(15, 23, drift: -0.03));

        var allocation = PropertyTests.AssertProved(window, Paper, null);

        Assert.All(Enumerable.Range(0, 15), asset => Assert.True(window.ReturnsOf(asset).ToArray().Average() < 0));
        Assert.InRange(allocation.Weights.Count(weight => weight > 0), 2, 15);
    }

    [Theory]
    [InlineData(1, 2, 0.15, 0.001)]
    [InlineData(30, 23, 0.15, 0.001)]
    [InlineData(30, 23, 1e6, 0)]
    [InlineData(10_000, 23, 3, 0)]
    [InlineData(15, 2600, 20, 1e-6)]
    [InlineData(200, 2600, 3, 0)]
    public void Any_shape_of_window_gets_a_proved_answer(int assets, int weeks, double gamma, double theta) =>
        PropertyTests.AssertProved(Windows.Market(assets, weeks), new() { Gamma = gamma, Theta = theta }, null);

    [Theory]
    [InlineData(0.001)]
    [InlineData(1e-10)]
    public void Twins_get_equal_weights(double theta)
    {
        var columns = Windows.Columns(9, 23);
        var options = new StrategyOptions { Gamma = 1, Theta = theta };
        var favourite = Allocator.Allocate(Windows.Of(columns), options).Weights.Index().MaxBy(pair => pair.Item).Index;

        var weights = Allocator.Allocate(Windows.Of([.. columns, columns[favourite]]), options).Weights;

        Assert.True(weights[9] > 0.05);
        Assert.Equal(weights[favourite], weights[9]);
    }

    [Fact]
    public void Reordering_the_tickers_changes_no_bit()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = new RandomProblem(seed, assets: 3 + (seed % 9));
            var options = problem.Options with { Model = (Model)(seed % 6), Bootstrap = new() { Resamples = 50 } };
            int[] order = [.. Enumerable.Range(0, problem.Planted.Length)];
            new Random(seed).Shuffle(order);
            if (!problem.IsPlanted)
            {
                continue;
            }

            var given = Allocator.Allocate(problem.Window, options, problem.Held);
            var held = problem.Held is null ? null : Array.ConvertAll(order, i => problem.Held[i]);
            var shuffled = Allocator.Allocate(Windows.Reordered(problem.Window, order), options, held);

            Assert.Equal(order.Select(i => given.Weights[i]), shuffled.Weights);
            Assert.Equal(given.Objective, shuffled.Objective);
        }
    }

    [Fact]
    public void Threads_do_not_disturb_one_another()
    {
        ReturnWindow[] windows = [.. Enumerable.Range(0, 200).Select(seed => Windows.Market(40, seed: seed))];

        var together = windows.AsParallel().AsOrdered().Select(window => Allocator.Allocate(window, Paper with { Gamma = 3 })).ToArray();

        Assert.Equal(windows.Select(window => Allocator.Allocate(window, Paper with { Gamma = 3 }).Weights), together.Select(one => one.Weights));
    }

    [Fact]
    public void Uncorrelated_assets_get_inverse_variance_weights()
    {
        // Variances of 0.0001 and 0.0004.
        var window = Windows.Of([0.01, 0.01, -0.01, -0.01], [0.02, -0.02, 0.02, -0.02]);

        var allocation = Allocator.Allocate(window, new() { Model = Model.MinVariance });

        Assert.Equal(0.8, allocation.Weights[0], 1e-7);
        Assert.Equal(Math.Sqrt(0.00008), allocation.Objective, 1e-12);
    }

    [Fact]
    public void The_figures_describe_the_weights()
    {
        var window = Windows.Market(15);
        var audit = new Audit(window, Paper, null);

        var allocation = Allocator.Allocate(window, Paper);

        Assert.Equal(audit.Mean(allocation.Weights), allocation.ExpectedReturn, 1e-15);
        Assert.Equal(audit.Std(allocation.Weights), allocation.Std, 1e-15);
        Assert.Equal(audit.WorstMean(allocation.Weights), allocation.WorstCaseReturn, 1e-15);
        Assert.Equal((0.15 * allocation.WorstCaseStd) - allocation.WorstCaseReturn, allocation.Objective, 1e-15);
        Assert.Null(allocation.ImpliedGamma);
        Assert.Null(allocation.SelectionGap);
    }

    [Fact]
    public void Only_drmv_has_a_radius()
    {
        var window = Windows.Market(8);

        Assert.Equal(BootstrapRadius.Estimate(window, new()), Allocator.Allocate(window, new()).Theta);
        var options = Paper with { Weights = new Dictionary<string, double> { ["T0"] = 1 } };
        Assert.All(Enum.GetValues<Model>()[1..], model => Assert.Equal(0, Allocator.Allocate(window, options with { Model = model }).Theta));
    }

    [Fact]
    public void The_implied_gamma_gives_the_same_weights_in_the_penalty_form()
    {
        var window = Windows.Market(15);
        var penalised = Allocator.Allocate(window, Paper with { Gamma = 0.7 });

        var floored = Allocator.Allocate(window, Paper with { ReturnFloor = penalised.WorstCaseReturn });

        Assert.Equal(0.7, floored.ImpliedGamma!.Value, 1e-4);
        Assert.Equal(penalised.Weights, floored.Weights, (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Null(Allocator.Allocate(window, Paper with { ReturnFloor = -0.5 }).ImpliedGamma);
    }

    [Fact]
    public void An_unreachable_floor_states_one_that_works()
    {
        var window = Windows.Market(15);

        var failure = Assert.Throws<AllocationException>(() => Allocator.Allocate(window, Paper with { ReturnFloor = 0.05 }));

        var best = failure.BestFloor!.Value;
        var shown = Math.Floor(best * 1e8) / 1e8;
        Assert.Equal(AllocationFailure.UnreachableFloor, failure.Failure);
        Assert.Contains(FormattableString.Invariant($"The best reachable floor is {shown}."), failure.Message);
        PropertyTests.AssertProved(window, Paper with { ReturnFloor = shown }, null);
        PropertyTests.AssertProved(window, Paper with { ReturnFloor = best }, null);
    }

    [Theory]
    [InlineData(1e300, 0.001)]
    [InlineData(0.01, 1e300)]
    public void Numbers_too_large_to_prove_anything_are_refused(double wildReturn, double theta)
    {
        var columns = Windows.Columns(5, 23);
        columns[0][3] = wildReturn;

        var failure = Assert.Throws<AllocationException>(() => Allocator.Allocate(Windows.Of(columns), new() { Theta = theta }));

        Assert.Equal(AllocationFailure.NotProved, failure.Failure);
    }

    [Fact]
    public void Options_out_of_range_are_named()
    {
        (string Setting, StrategyOptions Options)[] cases =
        [
            ("StrategyOptions.Model", new() { Model = (Model)99 }),
            ("StrategyOptions.Gamma", new() { Gamma = -1 }),
            ("StrategyOptions.Theta", new() { Theta = double.NaN }),
            ("StrategyOptions.ReturnFloor", new() { ReturnFloor = double.PositiveInfinity }),
            ("BootstrapOptions.Resamples", new() { Bootstrap = new() { Resamples = 0 } }),
            ("Limits.MinWeight", new() { Limits = new() { MinWeight = -0.1 } }),
            ("Limits.MaxWeight", new() { Limits = new() { MaxWeight = 10 } }),
            ("Limits.MaxTurnover", new() { Limits = new() { MaxTurnover = -0.1 } }),
            ("Limits.TradePenaltyBps", new() { Limits = new() { TradePenaltyBps = -1 } }),
            ("Limits.MaxPositions", new() { Limits = new() { MaxPositions = 0 } }),
            ("Limits.Bounds[A].Max", new() { Limits = new() { Bounds = new Dictionary<string, WeightBounds> { ["A"] = new() { Max = 2 } } } }),
            ("Limits.Groups[g].Min", new() { Limits = new() { Groups = new Dictionary<string, GroupLimit> { ["g"] = new() { Min = 2 } } } }),
        ];

        Assert.All(cases, bad => Assert.Contains(
            bad.Setting, Assert.Throws<ArgumentException>(() => Allocator.Allocate(Windows.Market(3), bad.Options)).Message));
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.5, 0.4, 0.0)]
    [InlineData(0.6, 0.6, -0.2)]
    [InlineData(0.5, 0.5, double.NaN)]
    public void Held_weights_must_be_a_portfolio(params double[] held) =>
        Assert.Throws<ArgumentException>(nameof(held), () => Allocator.Allocate(Windows.Market(3), Paper, held));
}

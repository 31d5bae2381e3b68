namespace Drmv.Strategy.Tests.Models;

public class CustomModelTests
{
    private static readonly ReturnWindow Window = new(new(2025, 1, 3), ["C", "A", "B"], [0.01, -0.02, 0.03, 0.02, 0.01, -0.01, 0, 0.01, 0.005]);

    [Fact]
    public void Every_member_of_Model_names_one_built_in_model()
    {
        var models = Enum.GetValues<Model>();

        Assert.Equal(models, PortfolioModels.BuiltIn.Select(model => new StrategyOptions().For(model).Model).Order());
        Assert.All(models, model => Assert.Same(PortfolioModels.Of(model), PortfolioModels.Find(PortfolioModels.Of(model).Name)));
    }

    [Fact]
    public void Custom_weights_are_described_in_the_windows_order_and_not_called_proved()
    {
        var allocation = Allocator.Allocate(Window, With((_, held) => held!), [0.5, 0.3, 0.2]);

        Assert.Equal([0.5, 0.3, 0.2], allocation.Weights);
        Assert.Equal(((0.5 * 0.02) + (0.3 * 0.02) + (0.2 * 0.015)) / 3, allocation.ExpectedReturn, 1e-15);
        Assert.False(allocation.IsProved);
    }

    [Fact]
    public void A_custom_model_can_build_on_a_built_in_one()
    {
        var custom = Allocator.Allocate(Window, With((options, held) => Allocator.Allocate(Window, options, held).Weights));

        Assert.Equal(Allocator.Allocate(Window, new()).Weights, custom.Weights);
        Assert.False(custom.IsProved);
    }

    [Fact]
    public void A_custom_model_that_takes_the_radius_is_given_it()
    {
        double? given = null;
        var model = new Stub(ModelFeatures.Radius, (options, _) =>
        {
            given = options.Theta;
            return [1, 0, 0];
        });

        var allocation = Allocator.Allocate(Window, new() { CustomModel = model });

        Assert.Equal(BootstrapRadius.Estimate(Window, new()), given);
        Assert.Equal(given, allocation.Theta);
    }

    [Theory]
    [InlineData(null, "and gave 0")]
    [InlineData(new[] { 0.5, 0.5 }, "and gave 2")]
    [InlineData(new[] { 0.5, double.NaN, 0.5 }, "gave A a weight of NaN")]
    [InlineData(new[] { 0.6, 0.5, -0.1 }, "gave B a weight of -0.1")]
    [InlineData(new[] { 0.3, 0.3, 0.3 }, "sum to 0.9,")]
    public void Weights_that_are_no_portfolio_are_refused(double[]? weights, string cause) => AssertRefused(With((_, _) => weights!), cause);

    [Fact]
    public void Weights_that_break_a_limit_are_refused()
    {
        var options = With((_, _) => [0.7, 0.3, 0]);
        var group = new Dictionary<string, GroupLimit> { ["g"] = new() { Tickers = ["A", "B"], Min = 0.4 } };

        AssertRefused(options with { Limits = new() { MaxWeight = 0.6 } }, "Limits.MaxWeight (at most 60%)");
        AssertRefused(options with { Limits = new() { MinWeight = 0.1 } }, "Limits.MinWeight");
        AssertRefused(options with { Limits = new() { Groups = group } }, "Limits.Groups[g] (at least 40%)");
        AssertRefused(options with { Limits = new() { MaxPositions = 1 } }, "Limits.MaxPositions");
        AssertRefused(options with { Limits = new() { MaxTurnover = 0.2 } }, "Limits.MaxTurnover");
    }

    [Fact]
    public void A_model_that_throws_is_named() => AssertRefused(With((_, _) => throw new InvalidOperationException("No data.")), "failed: No data.");

    private static StrategyOptions With(Func<StrategyOptions, IReadOnlyList<double>?, IReadOnlyList<double>> choose) =>
        new() { CustomModel = new Stub(ModelFeatures.Limits, choose) };

    private static void AssertRefused(StrategyOptions options, string cause)
    {
        var failure = Assert.Throws<AllocationException>(() => Allocator.Allocate(Window, options, [0, 0, 1]));

        Assert.Equal(AllocationFailure.ModelFailed, failure.Failure);
        Assert.StartsWith("The model stub ", failure.Message);
        Assert.Contains(cause, failure.Message);
    }

    private sealed class Stub(ModelFeatures features, Func<StrategyOptions, IReadOnlyList<double>?, IReadOnlyList<double>> choose) : IPortfolioModel
    {
        public string Name => "stub";

        public ModelFeatures Features => features;

        public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held) => choose(options, held);
    }
}

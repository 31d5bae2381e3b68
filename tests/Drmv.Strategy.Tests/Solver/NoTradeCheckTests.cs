using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

public sealed class NoTradeCheckTests
{
    /// <summary>The two assets have the same risk, and the second earns 0.01 more. Moving a unit between them trades two.</summary>
    [Theory]
    [InlineData(0.0051, 1, true)]
    [InlineData(0.0049, 1, false)]
    [InlineData(0.0049, 0.5, true)]
    [InlineData(0.0051, 0.4, false)]
    public void The_held_weights_are_proved_only_where_they_are_allowed_and_no_trade_pays(double penalty, double cap, bool isOptimal)
    {
        using var risk = new RiskMatrix([0.01, -0.01, 0.02, 0.02, 0, 0.03], [0, 1]);
        var problem = new Problem
        {
            Assets = 2,
            Lower = new double[4],
            Upper = [1, cap, 0, 0],
            Costs = [0, -0.01, 0, 0],
            Held = [0.5, 0.5, 0, 0],
            Risk = risk,
            RiskWeight = 1,
            NormWeight = 0.02,
            TradeWeight = penalty,
        };

        Assert.Equal(isOptimal ? problem.Held : null, NoTradeCheck.Prove(problem)?.Weights);
    }
}

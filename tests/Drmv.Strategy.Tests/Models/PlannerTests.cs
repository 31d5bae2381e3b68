namespace Drmv.Strategy.Tests.Models;

public class PlannerTests
{
    private static readonly StrategyOptions Paper = new() { Theta = 0.001 };
    private static readonly ReturnWindow[] Periods = [Windows.Market(4, seed: 1), Windows.Market(6, seed: 2), Windows.Market(5, seed: 3)];

    [Fact]
    public void The_last_period_is_the_one_period_problem()
    {
        var plan = Planner.Solve(Periods, new());

        Assert.Equal(Allocator.Allocate(Periods[^1], new()).Weights, plan.Periods[^1].Allocation.Weights);
        Assert.Equal(Periods.Select(window => BootstrapRadius.Estimate(window, new())), plan.Periods.Select(period => period.Allocation.Theta));
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void The_objective_is_the_sum_in_money_of_each_periods_own_terms()
    {
        PeriodOptions[] own = [new() { Gamma = 2 }, new() { Theta = 0.01 }, new()];

        var plan = Planner.Solve(Periods, Paper, own);

        double wealth = 1, sum = 0;
        foreach (var (period, options) in plan.Periods.Zip(own))
        {
            sum += wealth * (((options.Gamma ?? 0.15) * period.Allocation.WorstCaseStd) - (1 + period.Allocation.WorstCaseReturn));
            wealth *= 1 + period.Allocation.ExpectedReturn;
            Assert.Equal(options.Theta ?? 0.001, period.Allocation.Theta);
            Assert.Equal(wealth, period.Wealth, 1e-14);
        }

        Assert.Equal(sum, plan.Objective, 1e-12);
        Assert.Equal(wealth, plan.FinalWealth, 1e-14);
    }

    [Fact]
    public void Limits_on_trading_are_left_out_with_a_warning()
    {
        var limits = new Limits { MaxWeight = 0.4, MaxPositions = 3 };

        var plan = Planner.Solve(Periods, Paper with { Limits = limits with { MaxTurnover = 0, TradePenaltyBps = 10 } });

        Assert.Equal(["Limits.MaxTurnover", "Limits.TradePenaltyBps"], plan.Warnings.Select(warning => warning.Split(' ')[0]));
        Assert.Equal(Planner.Solve(Periods, Paper with { Limits = limits }).Objective, plan.Objective);
        Assert.All(plan.Periods, period => Assert.Equal(3, period.Allocation.Weights.Count(weight => weight is > 0 and <= 0.4)));
    }

    [Fact]
    public void An_unreachable_floor_names_its_period()
    {
        var failure = Assert.Throws<AllocationException>(
            () => Planner.Solve(Periods, Paper with { ReturnFloor = -0.1 }, [new(), new() { ReturnFloor = 0.1 }, new()]));

        Assert.StartsWith("In the period ending 2024-01-05: StrategyOptions.ReturnFloor", failure.Message);
        Assert.Equal(-Allocator.Allocate(Periods[1], Paper with { Gamma = 0 }).Objective, failure.BestFloor!.Value, 1e-10);
    }

    [Fact]
    public void What_cannot_be_planned_is_refused()
    {
        var earlier = new ReturnWindow(Windows.Friday.AddDays(-7), ["A"], [0, 0]);

        Assert.Throws<ArgumentException>(() => Planner.Solve([], Paper));
        Assert.Throws<ArgumentException>(() => Planner.Solve([Periods[0], earlier], Paper));
        Assert.Throws<ArgumentException>(() => Planner.Solve(Periods, Paper with { Model = Model.Odm }));
        Assert.Throws<ArgumentException>(() => Planner.Solve(Periods, Paper, [new()]));
        Assert.Throws<ArgumentException>(() => Planner.Solve(Periods, Paper, [new(), new(), new() { Gamma = -1 }]));
        Assert.Throws<ArgumentException>(() => Planner.Solve(Periods, Paper, [new(), new(), new() { ReturnFloor = 0 }]));
    }
}

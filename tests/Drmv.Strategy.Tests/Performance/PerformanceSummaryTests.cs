namespace Drmv.Strategy.Tests.Performance;

public class PerformanceSummaryTests
{
    [Fact]
    public void Half_a_year_compounds_to_a_whole_one() =>
        Assert.Equal(0.365, PerformanceSummary.Of([.. Enumerable.Repeat(0.006, 26)]).Cagr!.Value, tolerance: 5e-4);

    [Fact]
    public void A_drawdown_is_the_fall_from_a_peak_and_the_opening_value_is_one()
    {
        Assert.Equal(0.25, PerformanceSummary.Of([-0.1, (0.75 / 0.9) - 1]).MaxDrawdown, tolerance: 1e-15);
        Assert.Equal(0.5, PerformanceSummary.Of([-0.1, 1, -0.5, 2]).MaxDrawdown, tolerance: 1e-15);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-16)]
    public void Returns_that_do_not_vary_have_no_Sharpe_ratio(double noise)
    {
        var summary = PerformanceSummary.Of([.. Enumerable.Range(0, 250).Select(week => 0.001 + (noise * (week % 3)))]);

        Assert.Null(summary.Sharpe);
        Assert.Null(summary.PaperSharpe);
    }

    [Fact]
    public void Figures_use_the_sample_deviation_and_a_compounded_risk_free_rate()
    {
        var summary = PerformanceSummary.Of([-0.01, 0.01, 0.03], riskFreeRate: 0.01);

        Assert.Equal(3, summary.Weeks);
        Assert.Equal(0.99 * 1.01 * 1.03, summary.FinalWealth, tolerance: 1e-15);
        Assert.Equal(0.01, summary.MeanWeekly!.Value, tolerance: 1e-15);
        Assert.Equal(0.02, summary.StdWeekly!.Value, tolerance: 1e-15);
        Assert.Equal((0.01 - 0.000191370825) / 0.02 * Math.Sqrt(52), summary.Sharpe!.Value, tolerance: 1e-8);
        Assert.Equal(0.5 * Math.Sqrt(3), summary.PaperSharpe!.Value, tolerance: 1e-14);
    }

    [Fact]
    public void What_too_few_weeks_leave_undefined_is_null()
    {
        Assert.True(PerformanceSummary.Of([]) is { FinalWealth: 1, MeanWeekly: null, Sharpe: null, Cagr: null, MaxDrawdown: 0 });
        Assert.True(PerformanceSummary.Of([-1]) is { FinalWealth: 0, MeanWeekly: -1, StdWeekly: null, Sharpe: null, Cagr: -1, MaxDrawdown: 1 });
    }

    [Fact]
    public void Impossible_input_is_refused()
    {
        Assert.Throws<ArgumentException>(() => PerformanceSummary.Of([0.01, double.NaN]));
        Assert.Throws<ArgumentOutOfRangeException>(() => PerformanceSummary.Of([0.01], riskFreeRate: -1));
    }
}

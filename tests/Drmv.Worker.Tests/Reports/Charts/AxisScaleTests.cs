using Drmv.Worker.Reports.Charts;

namespace Drmv.Worker.Tests.Reports.Charts;

public sealed class AxisScaleTests
{
    [Fact]
    public void An_axis_spans_its_values_with_a_few_different_labels()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var size = Math.Pow(10, random.Next(-8, 12));
            double[] values = [size * (random.NextDouble() - 0.3), size * random.NextDouble()];
            double[] wealth = [1, Math.Exp(Math.Pow(4 * (random.NextDouble() - 0.4), 3))];

            AssertSpans(AxisScale.Number("", values), values);
            AssertSpans(AxisScale.Percent("", values), values);
            AssertSpans(AxisScale.Wealth(wealth), wealth);
        }
    }

    [Theory]
    [InlineData(0.5, 1.9, false)]
    [InlineData(0.9, 12, true)]
    [InlineData(0, 12, false)]
    public void Wealth_is_on_a_log_scale_where_it_spans_four_times_or_more(double least, double most, bool isLog) =>
        Assert.Equal(isLog, AxisScale.Wealth([least, most]).IsLog);

    [Fact]
    public void Any_span_of_weeks_has_dates_that_fit()
    {
        var first = new DateOnly(1965, 7, 9);
        foreach (var size in ChartSize.All)
        {
            foreach (var weeks in Enumerable.Range(0, 300).Concat([520, 1040, 3200]))
            {
                var ticks = AxisScale.Time(first, first.AddDays(7 * weeks), size).Ticks;

                Assert.NotEmpty(ticks);
                Assert.InRange(ticks.Sum(tick => tick.Label.Length + 2), 0, size.Characters);
            }
        }
    }

    private static void AssertSpans(AxisScale scale, double[] values)
    {
        var slack = 1e-8 * (scale.Max - scale.Min);
        Assert.All(values, value => Assert.InRange(scale.Place(value), scale.Min - slack, scale.Max + slack));
        Assert.InRange(scale.Ticks.Count, 2, 8);
        Assert.Distinct(scale.Ticks.Select(tick => tick.Label));
    }
}

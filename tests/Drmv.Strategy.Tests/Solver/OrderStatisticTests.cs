using Drmv.Strategy.Solver;

namespace Drmv.Strategy.Tests.Solver;

public class OrderStatisticTests
{
    [Fact]
    public void Every_rank_agrees_with_sorting_among_ties_and_infinities()
    {
        var random = new Random(1);
        for (var length = 1; length < 60; length++)
        {
            var values = random.GetItems([double.NegativeInfinity, -1, 0, 0, Math.BitIncrement(1), 1, 2, 3, random.NextDouble(), double.PositiveInfinity], length);

            Assert.Equal(values.Order(), Enumerable.Range(1, length).Select(rank => OrderStatistic.Select(values.ToArray(), rank)));
        }
    }
}

using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Pipeline;

public sealed class UniverseTests
{
    [Fact]
    public void An_asset_takes_part_only_while_it_is_a_member_and_is_sold_when_it_leaves()
    {
        var members = new IndexMembership([("A", Monday(0), null), ("B", Monday(0), Friday(5)), ("C", Friday(4), null)], "the index");

        var steps = Walks(3, 7).Replay(PlainRules with { Members = members }, 3, 6);

        Assert.Equal(["AB", "ABC", "AC", "AC"], steps.Select(step => string.Concat(step.Account.Positions.Keys.Order())));
        Assert.Equal([new("B", Universe.NotMember)], steps[2].Week!.Decision!.Excluded);
    }

    [Fact]
    public void Changing_later_members_changes_no_earlier_week()
    {
        List<decimal> Leaving(DateOnly? end) => Walks(2, 12)
            .Replay(PlainRules with { Members = new([("A", Monday(0), null), ("B", Monday(0), end)], "the index") }, 2, 11)
            .ConvertAll(step => step.Week!.Valuation.Equity);

        var (stays, leaves) = (Leaving(null), Leaving(Monday(8)));

        Assert.Equal(stays[..7], leaves[..7]);
        Assert.NotEqual(stays[7], leaves[7]);
    }

    [Theory]
    [InlineData("", "A")]
    [InlineData("A,B,C", "A,B")]
    public void The_benchmark_is_an_asset_only_if_it_is_listed_and_the_cash_fund_never(string listed, string assets)
    {
        var rules = PlainRules with { Tickers = listed.Split(',', StringSplitOptions.RemoveEmptyEntries), Benchmark = "b", CashFund = "c" };

        Assert.Equal(assets.Split(','), Walks(3, 3).Replay(rules, 2, 2)[0].Week!.Decision!.Allocation.Tickers);
    }
}

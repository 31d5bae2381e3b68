using System.Text.Json;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Pipeline;

public sealed class WeeklyStepTests
{
    private static readonly RebalanceOptions Robust = PlainRules with
    {
        Window = 10,
        Strategy = new() { Bootstrap = new() { Resamples = 100 } },
        Terms = new(5, 0, 0, WholeShares: false),
    };

    [Fact]
    public void With_halts_gaps_bad_opens_and_splits_each_week_is_what_it_was_before_the_later_prices_existed()
    {
        var kinds = new HashSet<Type>();
        for (var seed = 1; seed <= 12; seed++)
        {
            var (market, account) = (Messy(30, seed), Account.Unopened);
            var rules = Robust with { Fill = seed % 2 == 0 ? FillTime.Close : FillTime.NextOpen };
            foreach (var replayed in market.Replay(rules, 10, 29))
            {
                var step = WeeklyStep.Run(account, rules, market.Download(replayed.Week!.Week), new(replayed.Week.Week));
                account = step.Account;
                kinds.UnionWith(step.Events.Select(happened => happened.GetType()));

                // Later splits rescale the returns' last bits, and so the weights'.
                Assert.Equal((double)replayed.Week.Valuation.Equity, (double)step.Week!.Valuation.Equity, tolerance: 1e-4);
                Assert.Equal(replayed.Week.Decision!.Excluded, step.Week.Decision!.Excluded);
                Assert.All(step.Week.Decision.Orders, order => Assert.Equal(Calendar.LastSessionOnOrBefore(step.Week.Week), order.Mark.Date));
            }
        }

        Assert.Superset(new HashSet<Type> { typeof(PositionRecounted), typeof(PositionCashedOut), typeof(ValueCorrected) }, kinds);
    }

    [Fact]
    public void Changing_later_prices_changes_no_earlier_week()
    {
        for (var seed = 1; seed <= 20; seed++)
        {
            var (market, other, changed) = (Walks(5, 30, seed), Walks(5, 30, seed + 100), new TestMarket());
            var last = 11 + (seed % 17);
            var rules = Robust with { Fill = seed % 2 == 0 ? FillTime.Close : FillTime.NextOpen };
            foreach (var (ticker, stock) in market)
            {
                changed[ticker] = new([.. stock.Days.Where(day => day.Date <= Friday(last)), .. other[ticker].Days.Where(day => day.Date > Friday(last))]);
            }

            var (before, after) = (market.Replay(rules, 10, 29).ConvertAll(Describe), changed.Replay(rules, 10, 29).ConvertAll(Describe));

            Assert.Equal(before[..(last - 9)], after[..(last - 9)]);
            Assert.NotEqual(before[last - 9], after[last - 9]);
        }
    }

    [Fact]
    public void Reordering_the_tickers_changes_nothing()
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var (market, shuffled) = (Walks(7, 20, seed), new TestMarket());
            var tickers = market.Keys.ToArray();
            new Random(seed).Shuffle(tickers);
            Array.ForEach(tickers, ticker => shuffled[ticker] = market[ticker]);

            Assert.Equal(market.Replay(Robust, 10, 19).Select(Describe), shuffled.Replay(Robust with { Tickers = tickers }, 10, 19).Select(Describe));
        }
    }

    [Fact]
    public void A_stock_that_lists_later_joins_after_a_full_window_and_earlier_values_stay()
    {
        var market = Walks(3, 25);
        var without = market.Replay(Robust, 10, 24);
        market["NEW"] = TradedStock.Walk(9, Sessions(25).Where(day => day >= Monday(12)));

        var with = market.Replay(Robust, 10, 24);

        Assert.Equal(Friday(22), with.First(step => step.Week!.Decision!.Allocation.Tickers.Contains("NEW")).Week!.Week);
        Assert.Equal([new("NEW", "less history than the window")], with[11].Week!.Decision!.Excluded);
        Assert.Equal(without.Take(13).Select(step => step.Week!.Valuation), with.Take(13).Select(step => step.Week!.Valuation));
    }

    [Fact]
    public void A_tenth_of_the_window_may_be_missing_wherever_it_falls_and_no_more()
    {
        double[] closes = [.. Enumerable.Range(0, 30).Select(week => 100.0 + week)];
        var market = new TestMarket
        {
            ["ONE"] = Weekly([.. closes.Select((close, week) => week == 12 ? double.NaN : close)]),
            ["TWO"] = Weekly([.. closes.Select((close, week) => week is 12 or 14 ? double.NaN : close)]),
        };

        Universe At(int week) => Universe.Of(market.Download().Through(Friday(week)), Robust, Friday(week));

        Assert.All(Enumerable.Range(13, 15), week => Assert.Contains("ONE", At(week).Window!.Tickers));
        Assert.Equal([0, (113.0 / 111) - 1], At(13).Window!.ReturnsOf(0)[^2..].ToArray());
        Assert.Equal([new("TWO", "prices missing in more than a tenth of the window")], At(16).Excluded);
    }

    [Fact]
    public void A_turnover_cap_leaves_the_first_purchase_alone_and_binds_after_it()
    {
        var rules = Robust with { Strategy = Robust.Strategy with { Limits = new() { MaxTurnover = 0.01 } }, Terms = PlainRules.Terms };

        var steps = Walks(5, 25).Replay(rules, 10, 24);

        Assert.InRange(steps[0].Account.Cash, 0, 0.01m);
        Assert.Equal(0.01, steps.Skip(2).Max(step => step.Week!.Valuation.Turnover), tolerance: 1e-6);
    }

    [Fact]
    public void Between_decisions_the_account_is_valued_and_drifts()
    {
        var steps = Walks(3, 20).Replay(Robust with { RebalanceWeeks = 3 }, 10, 16);

        Assert.Equal("DOODOOD", string.Concat(steps.Select(step => step.Week!.Status.ToString()[0])));
        Assert.Equal(steps[0].Account.Positions["A"].Quantity, steps[2].Account.Positions["A"].Quantity);
        Assert.NotEqual(steps[1].Week!.Valuation.Equity, steps[2].Week!.Valuation.Equity);
    }

    [Fact]
    public void Equity_is_taken_before_the_trades_and_their_costs_fall_in_the_next_return()
    {
        var steps = new TestMarket { ["A"] = Weekly(10, 10, 10, 10) }.Replay(PlainRules with { Terms = new(100, 0, 0, WholeShares: false) }, 2, 3);

        Assert.Equal((10_000, null), (steps[0].Week!.Valuation.Equity, steps[0].Week!.Valuation.Return));
        Assert.Equal((1 / 1.01) - 1, steps[1].Week!.Valuation.Return!.Value, tolerance: 1e-9);
    }

    [Fact]
    public void Limits_that_a_halt_puts_out_of_reach_skip_the_week_and_keep_the_positions()
    {
        var market = new TestMarket { ["A"] = Weekly(10, 11, 10, 12), ["B"] = Weekly(20, 20, 21, double.NaN) };
        var rules = PlainRules with { Strategy = new() { Theta = 0.001, Limits = new() { MaxWeight = 0.6 } } };

        var steps = market.Replay(rules, 2, 3);

        Assert.Equal(WeekStatus.Skipped, steps[1].Week!.Status);
        Assert.Contains("MaxWeight", steps[1].Week!.Reason, StringComparison.Ordinal);
        Assert.Equal(steps[0].Account.Positions["A"].Quantity, steps[1].Account.Positions["A"].Quantity);
    }

    [Fact]
    public void A_dropped_ticker_is_sold_in_spite_of_the_turnover_cap_and_a_new_one_joins()
    {
        var market = Walks(4, 15);
        var rules = Robust with { Strategy = new() { Theta = 1, Limits = new() { MaxTurnover = 0.05 } }, Tickers = ["A", "B", "C"] };
        var before = market.Replay(rules, 10, 10)[0].Account;

        var after = WeeklyStep.Run(before, rules with { Tickers = ["A", "B", "D"] }, market.Download(), new(Friday(11)));

        Assert.Equal(["A", "B", "D"], after.Account.Positions.Keys.Order());
        Assert.Equal([new("C", "no longer in Tickers")], after.Week!.Decision!.Excluded);
        Assert.Equal(0.05, after.Week.Decision.Allocation.Weights[2], tolerance: 1e-8);
    }

    [Fact]
    public void Too_little_history_is_an_error_and_not_a_skipped_week()
    {
        var error = Assert.Throws<MarketDataException>(() => Walks(2, 10).Replay(Robust, 9, 9));

        Assert.Contains("lower RebalanceOptions.Window", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Deciding_fills_nothing_and_applying_the_simulated_fills_gives_the_whole_step()
    {
        var market = Walks(4, 15);
        var before = market.Replay(Robust, 10, 12)[^1].Account;
        var whole = WeeklyStep.Run(before, Robust, market.Download(), new(Friday(13)));

        var decided = WeeklyStep.Decide(before, Robust, market.Download(), new(Friday(13)));
        var applied = WeeklyStep.Apply(decided.Account, whole.Events.Skip(decided.Events.Count));

        Assert.NotEmpty(decided.Week!.Decision!.Orders);
        Assert.Equal(before.Cash, decided.Account.Cash);
        Assert.Equal(Describe(whole), Describe(decided));
        Assert.Equivalent(whole.Account, applied.Account, strict: true);
    }

    [Fact]
    public void An_account_is_what_its_events_add_up_to()
    {
        var steps = Walks(4, 20).Replay(Robust with { Fill = FillTime.NextOpen }, 10, 19);
        var ledger = new Ledger(Account.Unopened);

        steps.SelectMany(step => step.Events).ToList().ForEach(ledger.Record);

        Assert.Equivalent(steps[^1].Account, ledger.Account, strict: true);
    }

    [Fact]
    public void History_figures_leave_the_first_purchase_out_of_the_turnover()
    {
        var market = new TestMarket { ["A"] = Weekly(10, 10, 10, 30, 30), ["B"] = Weekly(10, 10, 10, 10, 10) };

        var figures = AccountStatistics.Of(market.Replay(PlainRules, 2, 4).ConvertAll(step => step.Week!), riskFreeRate: 0);

        // From 75/25 back to 50/50 once, in two weeks.
        Assert.Equal(0.25 * 26, figures.Turnover!.Value, tolerance: 1e-6);
        Assert.Equal(2, figures.Performance.FinalWealth, tolerance: 1e-9);
    }

    private static string Describe(StepResult step) => JsonSerializer.Serialize(step.Week);
}

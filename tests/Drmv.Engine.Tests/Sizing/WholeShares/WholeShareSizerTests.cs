using Drmv.Engine.Sizing;
using Drmv.Engine.Sizing.WholeShares;

namespace Drmv.Engine.Tests.Sizing.WholeShares;

public sealed class WholeShareSizerTests
{
    private const decimal HalfACent = 0.005m;
    private static readonly TradeTerms Free = new(0, 0, 0, WholeShares: true) { MaxCommissionShare = 1 };

    [Fact]
    public void Cash_of_286_buys_285_shares_at_1_with_35_basis_points()
    {
        SizedTrades trades = OrderSizer.Size([new(1, 0, 1)], 286, Free with { CostBps = 35 });

        Assert.Equal([285m], trades.Quantities);
        Assert.Equal(0.0025m, trades.CashAfter);
    }

    [Fact]
    public void A_cheap_asset_gives_way_so_that_a_dear_one_can_be_held() =>
        Assert.Equal([1m, 9_000m], OrderSizer.Size([new(1_000, 0, 0.099), new(1, 0, 0.901)], 10_000, Free).Quantities);

    [Fact]
    public void A_swap_is_made_only_where_it_gains_more_than_it_costs()
    {
        SizingAsset[] assets = [new(10, 52, 0.5), new(10, 48, 0.5)];

        Assert.Equal([-2m, 2m], OrderSizer.Size(assets, 8, Free with { Commission = 4 }).Quantities);
        Assert.Equal([0m, 0m], OrderSizer.Size(assets, 0, Free with { Commission = 11 }).Quantities);
    }

    [Fact]
    public void Nothing_is_sold_only_to_stand_in_cash() =>
        Assert.Equal([0m, 0m], OrderSizer.Size([new(1, 100, 0.5), new(1_000, 0, 0.5)], 0, Free).Quantities);

    [Fact]
    public void A_trillion_is_spread_over_prices_from_a_hundredth_of_a_cent_to_millions()
    {
        SizingAsset[] assets = [new(0.0001m, 0, 0.25), new(0.37m, 0, 0.25), new(412.5m, 0, 0.25), new(3_000_000, 0, 0.25)];

        SizedTrades trades = OrderSizer.Size(assets, 1e12m, Free with { CostBps = 5, Commission = 1 });

        // The dearest share bounds how near any rounding can come.
        Assert.InRange(trades.CashAfter, 0, 3_000_000);
        Assert.InRange(trades.Distance, 0, 1.5e-6);
    }

    [Fact]
    public void Unproved_crumbs_among_hundreds_of_assets_are_not_traded()
    {
        SizingCase account = SizingCase.Any(233, wholeShares: true, mostAssets: 500);
        RoundingProblem first = ProblemOf(account);
        SizingCase after = account.After(first.Fill(RoundingSolver.Solve(first)).Quantities);

        Assert.All(after.Size().Quantities, quantity => Assert.Equal(0, quantity));
    }

    [Fact]
    public void Rounding_equals_enumeration_unless_a_repeat_would_undo_the_best_orders() =>
        AssertOnAffordableAccounts(1_500, (account, least) =>
        {
            decimal loss = account.LossOf(account.Size().Quantities);

            Assert.True(loss >= least);
            if (loss > least + HalfACent)
            {
                Assert.True(account.Terms.MinTrade > 0 || Array.Exists(account.Assets, asset => !decimal.IsInteger(asset.Held)));
                Assert.Contains(
                    Enumeration.Affordable(account).Where(orders => account.LossOf(orders) <= least + HalfACent).Select(account.After),
                    after => Enumeration.MinLoss(after) < after.Misplaced - HalfACent);
            }
        });

    [Fact]
    public void One_round_always_equals_enumeration() => AssertEqualsEnumeration(1_500, RoundingSolver.Solve);

    [Fact]
    public void The_solver_alone_equals_enumeration() =>
        AssertEqualsEnumeration(200, problem =>
        {
            var best = new Incumbent(problem, problem.Cash >= 0 ? new double[problem.Count] : problem.Liquidation());
            RoundingSolver.AskSolver(problem, best);
            return best.Shares;
        });

    [Fact]
    public void A_split_raises_the_bound_and_keeps_the_best_choice()
    {
        int splits = 0;
        AssertOnAffordableAccounts(1_500, (account, _) =>
        {
            RoundingProblem problem = ProblemOf(account);
            var whole = new LagrangianRelaxation(problem, costs: 0, costWeight: 0);
            if (whole.Split() is { Length: > 0 } halves)
            {
                splits++;
                Assert.InRange(halves.Min(half => half.Bound), whole.Bound - 1e-6, problem.LossOf(RoundingSolver.Solve(problem)) + 1e-6);
            }
        });

        Assert.InRange(splits, 500, 1_500);
    }

    [Fact]
    public void Among_dozens_of_assets_the_solver_finds_next_to_nothing_more()
    {
        RoundingProblem[] problems =
        [
            .. Enumerable.Range(0, 60).Select(seed => ProblemOf(SizingCase.Any(seed, wholeShares: true, mostAssets: 60)))
                .Where(problem => problem is { Count: > 24, Cash: >= 0 }),
        ];

        Assert.InRange(problems.Length, 15, 60);
        Assert.All(problems, problem =>
        {
            var best = new Incumbent(problem, RoundingSolver.Solve(problem));
            double found = best.Loss;
            RoundingSolver.AskSolver(problem, best);
            Assert.InRange(found - best.Loss, 0, 0.01 * found + problem.Tolerance);
        });
    }

    [Fact]
    public void New_cash_is_invested_however_far_an_account_that_only_buys_has_drifted()
    {
        SizingAsset[] assets = [new(100, 10_000, 0.025), .. Enumerable.Range(1, 39).Select(i => new SizingAsset(20 + i, 0, 0.025))];

        Assert.InRange(OrderSizer.Size(assets, 500, Free with { BuyOnly = true }).CashAfter, 0, 21);
    }

    [Fact]
    public void The_order_of_the_assets_does_not_matter() =>
        Assert.All(Enumerable.Range(1_000, 100), seed =>
        {
            SizingCase account = SizingCase.Any(seed, wholeShares: true);
            SizingCase reversed = account with { Assets = [.. Enumerable.Reverse(account.Assets)] };

            Assert.Equal(OrdersOf(account), OrdersOf(reversed));
        });

    [Fact]
    public void Threads_get_the_answers_that_one_thread_gets()
    {
        SizingCase[] accounts = [.. Enumerable.Range(2_000, 60).Select(seed => SizingCase.Any(seed, wholeShares: true))];

        Assert.Equal(accounts.Select(OrdersOf), accounts.AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(OrdersOf).ToArray());
    }

    private static RoundingProblem ProblemOf(SizingCase account) =>
        new(new SizingProblem(account.Assets, account.Cash, account.Terms), new TradeRestriction[account.Assets.Length]);

    private static (decimal, decimal, double, decimal)[] OrdersOf(SizingCase account) =>
        [.. account.Assets.Zip(account.Size().Quantities, (asset, quantity) => (asset.Price, asset.Held, asset.Weight, quantity)).Order()];

    private static void AssertEqualsEnumeration(int cases, Func<RoundingProblem, double[]> solve) =>
        AssertOnAffordableAccounts(cases, (account, least) =>
        {
            RoundingProblem problem = ProblemOf(account);

            Assert.InRange(account.LossOf(problem.Fill(solve(problem)).Quantities), least, least + HalfACent);
        });

    /// <summary>Checks small accounts against their least loss. A few owe more than they hold, and have none.</summary>
    private static void AssertOnAffordableAccounts(int cases, Action<SizingCase, decimal> check)
    {
        var affordable = Enumerable.Range(0, cases)
            .Select(SizingCase.Small)
            .Select(account => (Account: account, Least: Enumeration.MinLoss(account)))
            .Where(known => known.Least is not null)
            .ToList();

        Assert.InRange(affordable.Count, cases * 9 / 10, cases);
        Assert.All(affordable, known => check(known.Account, known.Least!.Value));
    }
}

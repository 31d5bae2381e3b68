using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Engine.Tests.Sizing;
using Drmv.Strategy;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

/// <summary>Random markets, flows and settings, audited by independent <see cref="Books"/>. DRMV_SIZING_SCALE multiplies the number of runs.</summary>
public sealed class MoneyPropertyTests
{
    private const int FirstWeek = 4;
    private const int Weeks = 22;

    private static readonly Type[] OnlyFromBrokers = [typeof(Borrowed), typeof(CashAdjusted), typeof(FlowsInvested), typeof(SharesTransferred)];

    private static readonly Dictionary<string, Func<RebalanceOptions, RebalanceOptions>> Settings = new()
    {
        ["MaxCommissionShare"] = rules => rules with { Terms = rules.Terms with { Commission = 3, MaxCommissionShare = 0.01m } },
        ["DriftBand"] = rules => rules with { Terms = rules.Terms with { DriftBand = 0.04 } },
        ["BuyOnly"] = rules => rules with { Terms = rules.Terms with { BuyOnly = true }, TrendCash = 0 },
        ["CashReserve"] = rules => rules with { Terms = rules.Terms with { CashReserve = 400 } },
        ["Contribution"] = rules => rules with { Contribution = 250, ContributionWeeks = 3 },
        ["CashRates"] = rules => rules with { CashRates = new([(Friday(-2), 5), (Friday(7), 30), (Monday(15), 1)], "rates") },
        ["TrendCash"] = rules => rules with { TrendCash = rules.Terms.BuyOnly ? 0 : 0.5 },
    };

    public static MatrixTheoryData<string, bool> EachSetting => new(Settings.Keys, [false, true]);

    [Fact]
    public void Cash_is_never_negative_every_cent_is_explained_and_a_repeat_trades_nothing()
    {
        var kinds = new HashSet<Type>();
        for (var seed = 1; seed <= 120 * SizingCase.Scale; seed++)
        {
            var random = new Random(seed);
            var rules = Settings.Values.Where(_ => random.Next(3) == 0).Aggregate(RandomRules(random, random.Next(4) == 0), (before, set) => set(before));
            kinds.UnionWith(Audit(seed, random, rules).Select(happened => happened.GetType()));
        }

        // The audit means little unless the runs met every kind of event.
        Assert.Empty(typeof(AccountEvent).Assembly.GetTypes().Where(type => type.BaseType == typeof(AccountEvent)).Except(OnlyFromBrokers).Except(kinds));
    }

    [Theory]
    [MemberData(nameof(EachSetting))]
    public void So_it_is_with_each_setting(string setting, bool wholeShares)
    {
        var (runs, changed) = (12 * SizingCase.Scale, 0);
        for (var seed = 1; seed <= runs; seed++)
        {
            var rules = RandomRules(new(-seed), wholeShares);
            var (set, unset) = (Audit(seed, new(seed), Settings[setting](rules)), Audit(seed, new(seed), rules));
            changed += set.OfType<WeekValued>().SequenceEqual(unset.OfType<WeekValued>()) ? 0 : 1;
        }

        Assert.InRange(changed, runs / 2, runs);
    }

    private static List<AccountEvent> Audit(int seed, Random random, RebalanceOptions rules)
    {
        var market = RandomMarket(random);
        var prices = market.Download();
        var books = new Books(market, rules, seed);
        var history = new List<AccountEvent>();
        var account = Account.Unopened;
        for (var week = FirstWeek; week < Weeks; week++)
        {
            var step = WeeklyStep.Run(account, rules, prices, new(Friday(week), IsMissed: week > FirstWeek && random.Next(10) == 0));
            var isPayday = week > FirstWeek && (week - FirstWeek) % rules.ContributionWeeks == 0;
            Assert.Equal(isPayday ? rules.Contribution : 0, step.Events.OfType<Deposited>().Sum(deposit => deposit.Amount));
            if (rules.Fill == FillTime.Close && step.Week!.Decision is not null)
            {
                var repeat = WeeklyStep.Decide(step.Account with { LastDecidedWeek = null }, rules, prices, new(Friday(week)));
                Assert.True(repeat.Week!.Decision!.Orders.Count == 0, $"Seed {seed}: a repeat of week {week} trades.");
            }

            var ledger = new Ledger(step.Account);
            var available = decimal.Floor(step.Account.Equity() - step.Account.Owed);
            if (random.Next(4) == 0)
            {
                ledger.Record(random.Next(2) == 0 || available < 1
                    ? new Deposited(random.Next(1, 5_000))
                    : step.Account.Withdrawal(Math.Max(1, decimal.Floor(available * random.Next(1, 11) / 10))));
            }

            foreach (var happened in step.Events.Concat(ledger.Events))
            {
                history.Add(happened);
                books.Enter(happened);
            }

            account = ledger.Account;
            Assert.True(account.Cash >= 0);
            Assert.All(account.Positions.Values, position => Assert.True(!rules.Terms.WholeShares || decimal.IsInteger(position.Quantity)));
        }

        return history;
    }

    private static TestMarket RandomMarket(Random random)
    {
        var sessions = Sessions(Weeks);
        var market = new TestMarket();
        DateOnly AnyDay() => sessions[random.Next(1, sessions.Count)];

        for (var stock = 0; stock < 4; stock++)
        {
            var dividends = Enumerable.Range(0, 3).Select(_ => AnyDay()).Distinct().ToDictionary(day => day, _ => random.Next(1, 100) / 100.0);
            var splits = new Dictionary<DateOnly, double> { [AnyDay()] = new[] { 2, 1.5, 0.1, 4 }[random.Next(4)] };
            var walk = TradedStock.Walk(random.Next(), sessions, dividends, splits);

            // The first stock never halts. A halt spares the days of actions, since a vendor reports those with a bar.
            var halt = stock == 0 ? DateOnly.MaxValue : AnyDay();
            var haltDays = random.Next(50);
            bool Trades(DateOnly day) => day < halt || day >= halt.AddDays(haltDays) || dividends.ContainsKey(day) || splits.ContainsKey(day);
            market[$"S{stock}"] = walk with { Days = [.. walk.Days.Where(day => Trades(day.Date))] };
        }

        return market;
    }

    private static RebalanceOptions RandomRules(Random random, bool wholeShares) => PlainRules with
    {
        Window = 4,
        Strategy = new() { Model = random.Next(2) == 0 ? Model.Drmv : Model.Equal, Theta = 0.0005 },
        RebalanceWeeks = random.Next(1, 3),
        OpeningCash = random.Next(500, 50_000),
        Terms = new(random.Next(3) * 20, random.Next(3) * 2, random.Next(2) * 50, wholeShares) { MaxCommissionShare = 1 },
        Fill = random.Next(2) == 0 ? FillTime.Close : FillTime.NextOpen,
    };
}

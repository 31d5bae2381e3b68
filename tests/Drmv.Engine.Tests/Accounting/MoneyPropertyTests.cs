using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using static Drmv.Tests.TestMarket;

namespace Drmv.Engine.Tests.Accounting;

/// <summary>Random markets, flows and settings, audited by a bookkeeper who takes from the events only the fills, the flows and the days of valuation.</summary>
public sealed class MoneyPropertyTests
{
    private const int Weeks = 22;

    [Fact]
    public void Cash_is_never_negative_and_equity_changes_by_moves_dividends_and_flows_less_costs()
    {
        var kinds = new HashSet<Type>();
        for (var seed = 1; seed <= 120; seed++)
        {
            Audit(seed, kinds);
        }

        // The audit means little unless the runs met every kind of event.
        Assert.Empty(typeof(AccountEvent).Assembly.GetTypes().Where(type => type.BaseType == typeof(AccountEvent)).Except(kinds));
    }

    private static void Audit(int seed, HashSet<Type> kinds)
    {
        var random = new Random(seed);
        var (market, rules) = (RandomMarket(random), RandomRules(random));
        var prices = market.Download();
        var books = new Books(market, rules);
        var account = Account.Unopened;
        for (var week = 4; week < Weeks; week++)
        {
            var step = WeeklyStep.Run(account, rules, prices, new(Friday(week), IsMissed: week > 4 && random.Next(10) == 0));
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
                kinds.Add(happened.GetType());
                books.Enter(happened, seed);
            }

            account = ledger.Account;
            Assert.True(account.Cash >= 0);
            Assert.All(account.Positions.Values, position => Assert.True(!rules.Terms.WholeShares || decimal.IsInteger(position.Quantity)));
        }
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

    private static RebalanceOptions RandomRules(Random random) => PlainRules with
    {
        Window = 4,
        Strategy = new() { Model = random.Next(2) == 0 ? Model.Drmv : Model.Equal, Theta = 0.0005 },
        RebalanceWeeks = random.Next(1, 3),
        OpeningCash = random.Next(500, 50_000),
        Terms = new(random.Next(3) * 20, random.Next(3) * 2, random.Next(2) * 50, WholeShares: random.Next(4) == 0),
        Fill = random.Next(2) == 0 ? FillTime.Close : FillTime.NextOpen,
    };

    private sealed class Books(TestMarket market, RebalanceOptions rules)
    {
        private readonly Dictionary<string, Holding> holdings = [];
        private double equity;
        private double cash;

        public void Enter(AccountEvent happened, int seed)
        {
            switch (happened)
            {
                case AccountOpened opened:
                    Flow(opened.Cash);
                    break;
                case Deposited deposit:
                    Flow(deposit.Amount);
                    break;
                case Withdrawn withdrawal:
                    Flow(-withdrawal.Paid);
                    break;
                case WithdrawalPaid paid:
                    Flow(-paid.Amount);
                    break;
                case PositionsMarked marked:
                    marked.Marks.ToList().ForEach(mark => MoveTo(mark.Ticker, mark.Mark.Date));
                    break;
                case Filled fill:
                    Trade(fill);
                    break;
                case WeekValued valued:
                    Close(valued.Week);
                    Assert.True(Math.Abs(equity - (double)valued.Equity) < 0.005, $"Seed {seed}, {valued}: the books say {equity}.");
                    Assert.True(Math.Abs(cash - (double)valued.Cash) < 0.005, $"Seed {seed}, {valued}: the books have {cash} in cash.");
                    break;
            }
        }

        private void Flow(decimal amount) => (equity, cash) = (equity + (double)amount, cash + (double)amount);

        private void Trade(Filled fill)
        {
            var day = market[fill.Ticker].Days.Single(day => day.Date == fill.Date);
            var (quantity, price) = ((double)fill.Quantity, rules.Fill == FillTime.Close ? day.Close : day.Open);
            var cost = (Math.Abs(quantity) * price * (double)rules.Terms.CostBps / 10_000) + (double)rules.Terms.Commission;
            Assert.Equal(price, (double)fill.Price, tolerance: 1e-9);
            MoveTo(fill.Ticker, fill.Date);
            holdings[fill.Ticker] = new((holdings.GetValueOrDefault(fill.Ticker)?.Quantity ?? 0) + quantity, day.Close, fill.Date);
            equity += (quantity * (day.Close - price)) - cost;
            cash -= (quantity * price) + cost;
            Assert.True(cash > -1e-4);
        }

        private void Close(DateOnly week)
        {
            foreach (var ticker in holdings.Keys.ToList())
            {
                MoveTo(ticker, market[ticker].Days.Last(day => day.Date <= week).Date);
                if (holdings[ticker] is var held && held.Priced <= week.AddDays(-28))
                {
                    cash += held.Quantity * held.Price;
                    holdings.Remove(ticker);
                }
            }
        }

        private void MoveTo(string ticker, DateOnly date)
        {
            if (!holdings.TryGetValue(ticker, out var held) || held.Priced >= date)
            {
                return;
            }

            var (stock, quantity, price) = (market[ticker], held.Quantity, held.Price);
            foreach (var day in stock.Days.Where(day => day.Date > held.Priced && day.Date <= date))
            {
                var ratio = stock.Splits.GetValueOrDefault(day.Date, 1);
                var kept = rules.Terms.WholeShares ? Math.Floor((quantity * ratio) + 1e-9) : quantity * ratio;
                price /= ratio;
                var dividends = kept * stock.Dividends.GetValueOrDefault(day.Date);
                cash += (((quantity * ratio) - kept) * price) + dividends;
                equity += dividends;
                quantity = kept;
            }

            var close = stock.Days.Single(day => day.Date == date).Close;
            equity += quantity * (close - price);
            holdings[ticker] = new(quantity, close, date);
        }

        private sealed record Holding(double Quantity, double Price, DateOnly Priced);
    }
}

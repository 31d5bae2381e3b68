using Drmv.Engine.Accounting;

namespace Drmv.Engine.Tests.Accounting;

/// <summary>A bookkeeper who takes only the fills, the flows and the timing from the events, and works out every other amount from the market.</summary>
internal sealed class Books(TestMarket market, RebalanceOptions rules, int seed)
{
    private readonly Dictionary<string, Holding> holdings = [];
    private readonly Dictionary<string, Holding> cashedOut = [];
    private double equity;
    private double cash;
    private double debt;
    private double paidInThisWeek;
    private bool isOwedInterest;

    public void Enter(AccountEvent happened)
    {
        switch (happened)
        {
            case AccountOpened opened:
                Flow(opened.Cash);
                break;
            case Deposited deposit:
                Flow(deposit.Amount);
                paidInThisWeek += (double)deposit.Amount;
                break;
            case Withdrawn withdrawal:
                Flow(-withdrawal.Paid);
                break;
            case WithdrawalPaid paid:
                Flow(-paid.Amount);

                // What was paid in is at work from here on, and earns interest like the rest.
                paidInThisWeek = 0;
                break;
            case PositionsMarked marked:
                marked.Marks.ToList().ForEach(mark => MoveTo(mark.Ticker, mark.Mark.Date));
                break;
            case Filled fill:
                Trade(fill);
                break;
            case InterestPaid interest:
                EarnInterest(interest.Week);
                break;
            case ValueCorrected corrected:
                Settle(corrected.Ticker);
                break;
            case DebtRepaid:
                (cash, debt) = (Math.Max(0, cash - debt), Math.Max(0, debt - cash));
                break;
            case WeekValued valued:
                Close(valued.Week);
                Assert.True(Math.Abs(equity - (double)valued.Equity) < 0.005, $"Seed {seed}, {valued}: the books say {equity}.");
                Assert.True(Math.Abs(cash - (double)valued.Cash) < 0.005, $"Seed {seed}, {valued}: the books have {cash} in cash.");
                break;
        }

        // Interest is due on what the last valuation, trade or payment left.
        if (happened is WeekValued or Filled or Withdrawn or WithdrawalPaid)
        {
            isOwedInterest = rules.CashRates is not null && cash - debt - paidInThisWeek > 1;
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
        Assert.True(cash > (quantity > 0 ? debt + (double)rules.Terms.CashReserve : 0) - 1e-4, $"Seed {seed}, {fill}: {cash} is left.");
    }

    private void EarnInterest(DateOnly week)
    {
        var yearly = rules.CashRates!.LastOnOrBefore(week.AddDays(-7))!.Value.Percent / 100;
        var interest = Math.Max(0, cash - debt - paidInThisWeek) * (Math.Pow(1 + yearly, 1.0 / 52) - 1);
        (equity, cash, isOwedInterest) = (equity + interest, cash + interest, false);
    }

    /// <summary>Books what a holding that became cash is worth at its first new close. What the cash cannot cover is a debt.</summary>
    private void Settle(string ticker)
    {
        Assert.True(cashedOut.Remove(ticker, out var held), $"Seed {seed}: {ticker} was not cashed out.");
        var stock = market[ticker];
        var day = stock.Days.First(day => day.Date > held.Priced);
        var shares = held.Quantity * stock.Splits.GetValueOrDefault(day.Date, 1);
        var gain = (shares * (day.Close + stock.Dividends.GetValueOrDefault(day.Date))) - (held.Quantity * held.Price);
        (equity, cash, debt) = (equity + gain, Math.Max(0, cash + gain), debt + Math.Max(0, -cash - gain));
    }

    private void Close(DateOnly week)
    {
        Assert.False(isOwedInterest, $"Seed {seed}: no interest was paid for {week}.");
        Assert.DoesNotContain(cashedOut, sold => market[sold.Key].Days.Any(day => day.Date > sold.Value.Priced && day.Date <= week));
        paidInThisWeek = 0;
        foreach (var ticker in holdings.Keys.ToList())
        {
            MoveTo(ticker, market[ticker].Days.Last(day => day.Date <= week).Date);
            if (holdings[ticker] is var held && held.Priced <= week.AddDays(-28))
            {
                cash += held.Quantity * held.Price;
                holdings.Remove(ticker);
                if (held.Quantity > 1e-12)
                {
                    cashedOut.Add(ticker, held);
                }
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

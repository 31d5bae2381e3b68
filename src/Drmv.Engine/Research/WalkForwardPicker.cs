using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;

namespace Drmv.Engine.Research;

/// <summary>Keeps each year's best cell as the cells of a sweep finish, in any order, so that only the leaders' accounts stay in memory.</summary>
internal sealed class WalkForwardPicker(BacktestPeriod period)
{
    private const int WeeksAYear = 52;

    /// <summary>A variance below this is rounding, as in an account that never left cash.</summary>
    private const double MinVariance = 1e-20;

    private readonly Leader?[] leaders = new Leader?[Math.Max(0, period.Weeks - WalkForward.TrainingWeeks + WeeksAYear - 1) / WeeksAYear];

    /// <summary>Whether a pick is made at this week's close.</summary>
    public bool PicksAt(DateOnly week) =>
        ((week.DayNumber - period.FirstPurchase.DayNumber) / 7) - WalkForward.TrainingWeeks is >= 0 and var since && since % WeeksAYear == 0;

    /// <param name="order">The cell's place in the sweep. The earlier of two equals wins.</param>
    /// <param name="cell">A finished backtest.</param>
    /// <param name="accounts">Its account at each pick.</param>
    public void Offer(int order, SweepCell cell, IReadOnlyList<Account> accounts)
    {
        var returns = cell.Statistics!.Returns;
        var rates = cell.Statistics.Rates.ByWeek(returns.Count);
        var (sum, squares, week) = (0.0, 0.0, 0);
        for (var pick = 0; pick < leaders.Length; pick++)
        {
            for (; week < WeeksBefore(pick); week++)
            {
                var excess = returns[week] - rates[week];
                (sum, squares) = (sum + excess, squares + (excess * excess));
            }

            var (mean, variance) = (sum / week, (squares - (sum * sum / week)) / week);
            var sharpe = variance > MinVariance ? mean / Math.Sqrt(variance) : double.NegativeInfinity;
            lock (leaders)
            {
                if (leaders[pick] is not { } leader || sharpe > leader.Sharpe || (sharpe == leader.Sharpe && order < leader.Order))
                {
                    leaders[pick] = new(sharpe, order, cell, accounts[pick], accounts.ElementAtOrDefault(pick + 1));
                }
            }
        }
    }

    /// <summary>Null where the period is too short for a pick, or no cell was offered.</summary>
    public WalkForward? Finish(SweepCell baseline, Replay replay)
    {
        if (leaders is not [not null, ..])
        {
            return null;
        }

        var picked = leaders.OfType<Leader>().ToList();
        var returns = Spliced(picked, cell => cell.Statistics!.Returns);
        foreach (var (pick, (before, after)) in picked.Zip(picked.Skip(1)).Index().Where(pair => pair.Item.First.Cell != pair.Item.Second.Cell))
        {
            var week = WeeksAYear * (pick + 1);
            returns[week] = ((1 + returns[week]) * (1 - SwitchCost(before.AccountAfter!, after.Account, after.Cell.Options.Terms))) - 1;
        }

        var statistics = baseline.Statistics!;
        var (rates, unvaried) = (statistics.Rates.From(WalkForward.TrainingWeeks), statistics.Returns.Skip(WalkForward.TrainingWeeks).ToList());
        var verdict = Verdict.Of(
            new(returns, picked.Average(leader => leader.Cell.Statistics!.CostRate), new(() => Spliced(picked, cell => replay.ReturnsWithoutCosts(cell.Options)))),
            new(unvaried, statistics.CostRate, new(() => replay.ReturnsWithoutCosts(baseline.Options)[WalkForward.TrainingWeeks..])),
            rates);
        WalkForwardPick[] picks = [.. picked.Select((leader, pick) => new WalkForwardPick(period.FirstWeek.AddDays(7 * WeeksBefore(pick)), leader.Cell))];
        return new(picks, rates.Summarize(returns), rates.Summarize(unvaried), verdict);
    }

    /// <summary>Each pick's returns for its year.</summary>
    private static List<double> Spliced(List<Leader> picked, Func<SweepCell, IReadOnlyList<double>> returnsOf)
    {
        var cells = picked.Select(leader => leader.Cell).Distinct().ToList();
        var returns = new IReadOnlyList<double>[cells.Count];
        Cores.For(cells.Count, place => returns[place] = returnsOf(cells[place]), CancellationToken.None);
        return [.. picked.SelectMany((leader, pick) => returns[cells.IndexOf(leader.Cell)].Skip(WeeksBefore(pick)).Take(WeeksAYear))];
    }

    private static int WeeksBefore(int pick) => WalkForward.TrainingWeeks + (WeeksAYear * pick);

    /// <summary>What it costs to trade from one account's weights to another's, as a share of the equity.</summary>
    private static double SwitchCost(Account from, Account to, TradeTerms terms)
    {
        var (equityFrom, equity) = (from.Equity(), to.Equity());
        if (equityFrom <= 0 || equity <= 0)
        {
            return 0;
        }

        var cost = from.Positions.Keys.Union(to.Positions.Keys, StringComparer.OrdinalIgnoreCase)
            .Select(ticker => Math.Abs(to.Positions.GetValueOrDefault(ticker).Value() - (from.Positions.GetValueOrDefault(ticker).Value() / equityFrom * equity)))
            .Where(value => value > 0 && value >= terms.SmallestOrder)
            .Sum(terms.CostOf);
        return Math.Min(1, (double)(cost / equity));
    }

    private sealed record Leader(double Sharpe, int Order, SweepCell Cell, Account Account, Account? AccountAfter);
}

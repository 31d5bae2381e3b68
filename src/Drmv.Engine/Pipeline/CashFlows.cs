using Drmv.Engine.Accounting;
using MathNet.Numerics.RootFinding;

namespace Drmv.Engine.Pipeline;

/// <summary>Collects what was paid into and out of an account between its first valuation and its last, from its events.</summary>
internal sealed class CashFlows
{
    private const double DaysAYear = 52 * 7;

    private readonly List<(DateOnly Week, decimal Amount)> flows = [];
    private WeekValued? first;
    private WeekValued? last;
    private decimal idle;
    private decimal raised;

    public bool Any => flows.Count > 0;

    public void Add(AccountEvent happened)
    {
        switch (happened)
        {
            case Deposited deposit:
                idle += deposit.Amount;
                break;
            case Withdrawn withdrawal:
                idle -= withdrawal.Paid;
                break;
            case WithdrawalPaid paid:
                raised += paid.Amount;
                break;
            case WeekValued valued:
                Close(valued);
                break;
        }
    }

    /// <summary>The yearly rate at which the first equity and each payment grow to the last equity. Null where there is none.</summary>
    /// <param name="timeWeighted">The answer where nothing was paid. Withdrawals can allow several rates, so the search spreads out from it.</param>
    public double? MoneyWeightedReturn(double? timeWeighted)
    {
        if (first is null || last is null || !Any)
        {
            return first is null ? null : timeWeighted;
        }

        var amounts = flows.Prepend((Week: first.Week, Amount: first.Equity)).Append((Week: last.Week, Amount: -last.Equity))
            .Select(flow => (Years: (last.Week.DayNumber - flow.Week.DayNumber) / DaysAYear, Amount: (double)flow.Amount))
            .ToList();
        var scale = amounts.Sum(flow => Math.Abs(flow.Amount));
        double Surplus(double logGrowth) => amounts.Sum(flow => flow.Amount * Math.Exp(logGrowth * flow.Years)) / scale;

        var centre = timeWeighted > -1 ? Math.Log(1 + timeWeighted.Value) : 0;
        for (var reach = 0.01; reach < 500; reach *= 2)
        {
            var (low, high) = (centre - reach, centre + reach);
            if (Surplus(low) * Surplus(high) < 0 && Bisection.TryFindRoot(Surplus, low, high, 1e-13, 200, out var root))
            {
                return Math.Exp(root) - 1 is var rate && double.IsFinite(rate) ? rate : null;
            }
        }

        return null;
    }

    /// <summary>As in the time-weighted return, idle cash moves at the week's end, and money that sales raised at its start.</summary>
    private void Close(WeekValued valued)
    {
        if (last is not null && (raised != 0 || idle != 0))
        {
            flows.AddRange((last.Week, -raised), (valued.Week, idle));
        }

        (first, last, idle, raised) = (first ?? valued, valued, 0, 0);
    }
}

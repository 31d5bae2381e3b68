using MathNet.Numerics.RootFinding;

namespace Drmv.Engine.Pipeline;

/// <summary>Finds the one yearly rate at which some payments grow to a final value.</summary>
internal static class InternalRateOfReturn
{
    private const double WeeksAYear = 52;

    /// <param name="payments">In above zero, and out below.</param>
    /// <param name="lastWeek">The week of the final value.</param>
    /// <param name="finalValue">It includes any payment of that week.</param>
    /// <param name="guess">Withdrawals can allow several rates. The search spreads out from this one.</param>
    public static double? Of(IReadOnlyList<(int Week, double Amount)> payments, int lastWeek, double finalValue, double guess)
    {
        var scale = payments.Sum(payment => Math.Abs(payment.Amount));
        double Surplus(double logGrowth) =>
            (payments.Sum(payment => payment.Amount * Math.Exp(logGrowth * (lastWeek - payment.Week) / WeeksAYear)) - finalValue) / scale;

        var centre = guess > -1 ? Math.Log(1 + guess) : 0;
        for (var reach = 0.01; reach < 500; reach *= 2)
        {
            var (low, high) = (centre - reach, centre + reach);
            if (Surplus(low) * Surplus(high) <= 0 && Bisection.TryFindRoot(Surplus, low, high, 1e-13, 200, out var root))
            {
                return Math.Exp(root) - 1 is var rate && double.IsFinite(rate) ? rate : null;
            }
        }

        return null;
    }
}

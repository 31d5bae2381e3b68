namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>The best choice so far. One that spends nearly all the cash is checked in exact money, so rounding cannot overspend.</summary>
internal sealed class Incumbent(RoundingProblem problem, double[] affordable, double highestLoss = double.PositiveInfinity)
{
    public double[] Shares { get; private set; } = affordable;

    public double Loss { get; private set; } = problem.LossOf(affordable);

    /// <summary>Only a loss below this is worth looking for.</summary>
    public double Cutoff => Math.Min(Loss - problem.Tolerance, highestLoss);

    /// <summary>Keeps a copy of the choice if it is better, or with <paramref name="orEqual"/> no worse.</summary>
    public void Offer(double[] choice, bool orEqual = false)
    {
        double loss = problem.LossOf(choice);
        if (loss < Loss + (orEqual ? problem.Noise : -problem.Noise) && problem.SpareCashAfter(choice) >= 0)
            (Shares, Loss) = ([.. choice], loss);
    }
}

namespace Drmv.Engine.Sizing.WholeShares;

/// <summary>The best choice so far. Each is checked in exact money before it is kept, so rounding cannot overspend.</summary>
internal sealed class Incumbent(RoundingProblem problem, double[] affordable)
{
    public double[] Shares { get; private set; } = affordable;

    public double Loss { get; private set; } = problem.LossOf(affordable);

    /// <summary>Only a loss below this is worth looking for.</summary>
    public double Cutoff => Loss - problem.Tolerance;

    /// <summary>Keeps a copy of the choice if it is better, or with <paramref name="orEqual"/> no worse.</summary>
    public void Offer(double[] choice, bool orEqual = false)
    {
        double loss = problem.LossOf(choice);
        if (loss < Loss + (orEqual ? problem.Noise : -problem.Noise) && problem.SpareCashAfter(choice) >= 0)
            (Shares, Loss) = ([.. choice], loss);
    }
}

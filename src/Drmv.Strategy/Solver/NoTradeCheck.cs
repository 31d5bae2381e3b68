namespace Drmv.Strategy.Solver;

/// <summary>Under a trade penalty the held weights are often the optimum, which takes no search to prove.</summary>
internal static class NoTradeCheck
{
    /// <summary>The held weights, if no transfer between two assets gains more than its penalty. Otherwise null.</summary>
    public static Solution? Prove(Problem problem)
    {
        if (problem is not { TradeWeight: > 0, RiskWeight: > 0, Risk: { } risk, Held: var held } || !problem.Allows(held))
        {
            return null;
        }

        Span<double> z = stackalloc double[risk.Stride];
        risk.Multiply(held, z);
        var std = VectorMath.Norm(z);
        VectorMath.Scale(z, std > 0 ? problem.RiskWeight / std : 0, z);
        var slopes = new double[held.Length];
        risk.MultiplyTransposed(z, slopes);
        VectorMath.AddScaled(slopes, 1, problem.Costs);
        VectorMath.AddScaled(slopes, problem.NormWeight / VectorMath.Norm(held), held);

        var (dearestSold, cheapestBought) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var asset = 0; asset < problem.Assets; asset++)
        {
            dearestSold = held[asset] > problem.Lower[asset] ? double.MaxNative(dearestSold, slopes[asset]) : dearestSold;
            cheapestBought = held[asset] < problem.Upper[asset] ? double.MinNative(cheapestBought, slopes[asset]) : cheapestBought;
        }

        var budget = (dearestSold + cheapestBought) / 2;
        return double.IsFinite(budget) && dearestSold - cheapestBought < 2 * problem.TradeWeight
            && Solution.Certify(problem, held, Certificate.From(problem, [.. z], held, new double[problem.Constraints.Length], budget)) is { IsProved: true } solution
            ? solution
            : null;
    }
}

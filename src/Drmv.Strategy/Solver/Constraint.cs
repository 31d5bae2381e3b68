namespace Drmv.Strategy.Solver;

/// <summary>A limit that ties assets together: a'x + NormWeight‖x‖ + TradeWeight‖x − held‖₁ ≤ Limit, with a sparse a.</summary>
internal sealed record Constraint(int[] Assets, double[] Coefficients, double NormWeight, double TradeWeight, double Limit)
{
    /// <summary>The size of the left side's slope, which puts the multipliers of different limits on one scale.</summary>
    public double Unit { get; } = Math.Max(1e-9, Largest(Coefficients) + NormWeight + TradeWeight);

    public static Constraint GroupMax(int[] members, double max) => new(members, Filled(members, 1), 0, 0, max);

    public static Constraint GroupMin(int[] members, double min) => new(members, Filled(members, -1), 0, 0, -min);

    /// <summary>½‖x − held‖₁ ≤ cap.</summary>
    public static Constraint Turnover(double cap) => new([], [], 0, 0.5, cap);

    /// <summary>μ'x − √θ‖x‖ ≥ floor.</summary>
    public static Constraint Floor(RiskMatrix risk, double theta, double floor)
    {
        int[] assets = [.. Enumerable.Range(0, risk.Assets)];
        return new(assets, Array.ConvertAll(assets, asset => -risk.Mean[asset]), Math.Sqrt(theta), 0, -floor);
    }

    /// <summary>The left side less the limit, given ‖x‖ and ‖x − held‖₁.</summary>
    public double Excess(double[] weights, double norm, double traded)
    {
        var sum = 0.0;
        for (var i = 0; i < Assets.Length; i++)
        {
            sum += Coefficients[i] * weights[Assets[i]];
        }

        return sum + (NormWeight * norm) + (TradeWeight * traded) - Limit;
    }

    /// <summary>costs += multiplier × a.</summary>
    public void AddTo(double[] costs, double multiplier)
    {
        for (var i = 0; i < Assets.Length; i++)
        {
            costs[Assets[i]] += multiplier * Coefficients[i];
        }
    }

    private static double Largest(double[] values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    private static double[] Filled(int[] members, double value) => Array.ConvertAll(members, _ => value);
}

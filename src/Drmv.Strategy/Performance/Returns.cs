namespace Drmv.Strategy.Performance;

/// <summary>The conventions that all the statistics share.</summary>
internal static class Returns
{
    public const int WeeksAYear = 52;

    /// <summary>A standard deviation below this is rounding noise, and a ratio to it means nothing.</summary>
    public const double MinSpread = 1e-10;

    public static double WeeklyRate(double riskFreeRate) =>
        riskFreeRate is > -1 and < double.PositiveInfinity
            ? Math.Pow(1 + riskFreeRate, 1.0 / WeeksAYear) - 1
            : throw new ArgumentOutOfRangeException(nameof(riskFreeRate), riskFreeRate, "A yearly rate must be above -1.");

    public static double[] CheckedCopy(IReadOnlyList<double> returns, string name)
    {
        ArgumentNullException.ThrowIfNull(returns, name);
        double[] copy = [.. returns];
        return Array.TrueForAll(copy, double.IsFinite) ? copy : throw new ArgumentException("Every return must be a finite number.", name);
    }

    /// <summary>Each week's return less that week's cash rate.</summary>
    public static double[] Excess(double[] returns, IReadOnlyList<double> weeklyCashRates)
    {
        var rates = CheckedCopy(weeklyCashRates, nameof(weeklyCashRates));
        return rates.Length == returns.Length
            ? [.. returns.Zip(rates, (weekly, rate) => weekly - rate)]
            : throw new ArgumentException("There must be one cash rate for each return.", nameof(weeklyCashRates));
    }

    public static double? Defined(double value) => double.IsFinite(value) ? value : null;
}

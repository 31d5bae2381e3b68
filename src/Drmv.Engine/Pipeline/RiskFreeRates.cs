using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>The cash rate that a run of returns is measured against.</summary>
/// <param name="Yearly">The constant rate, which counts only without weekly ones.</param>
/// <param name="Weekly">One for each return, where a file or a fund gave them.</param>
internal readonly record struct RiskFreeRates(double Yearly, double[]? Weekly = null)
{
    public static double ToWeekly(double yearly) => Math.Pow(1 + yearly, 1.0 / 52) - 1;

    public double[] ByWeek(int weeks) => Weekly ?? [.. Enumerable.Repeat(ToWeekly(Yearly), weeks)];

    public RiskFreeRates From(int week) => this with { Weekly = Weekly?[week..] };

    public PerformanceSummary Summarize(IReadOnlyList<double> returns) =>
        Weekly is null ? PerformanceSummary.Of(returns, Yearly) : PerformanceSummary.OverCash(returns, Weekly);

    public SharpeComparison? Compare(IReadOnlyList<double> returns, IReadOnlyList<double> other) =>
        Weekly is null ? SharpeComparison.Of(returns, other, Yearly) : SharpeComparison.OverCash(returns, other, Weekly);
}

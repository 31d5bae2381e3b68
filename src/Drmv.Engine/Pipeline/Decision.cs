using Drmv.Engine.Accounting;
using Drmv.Strategy;

namespace Drmv.Engine.Pipeline;

/// <summary>A week's target, and the orders that reach it.</summary>
/// <param name="Week">The Friday that names the week.</param>
/// <param name="ModelName">The name of the model that chose the weights.</param>
/// <param name="Allocation">The weights, and what is known of them.</param>
/// <param name="Excluded">The assets that could not take part.</param>
/// <param name="Orders">Sales first.</param>
/// <param name="CashAfter">The cash that the orders leave at the prices they were sized at.</param>
/// <param name="Distance">The one-way distance from the target that the orders leave, as a fraction of what was invested.</param>
public sealed record Decision(
    DateOnly Week,
    string ModelName,
    Allocation Allocation,
    IReadOnlyList<Exclusion> Excluded,
    IReadOnlyList<Order> Orders,
    decimal CashAfter,
    double Distance)
{
    /// <summary>The share of the account that is set aside. The allocation's weights divide the rest.</summary>
    public double CashWeight { get; init; }

    /// <summary>The fund that holds what is set aside. Null where that stays cash.</summary>
    public string? CashFund { get; init; }

    /// <summary>A lower bound of the mean weekly return that holds 95% of the time. Null until <see cref="WithMeanBound"/> works it out.</summary>
    public double? MeanBound { get; init; }

    /// <summary>Each ticker's share of the account, the fund included.</summary>
    public IEnumerable<(string Ticker, double Weight)> Targets() =>
        Allocation.Tickers.Zip(Allocation.Weights, (ticker, weight) => (ticker, weight * (1 - CashWeight)))
            .Concat(CashFund is null ? [] : [(CashFund, CashWeight)]);

    /// <summary>Adds <see cref="MeanBound"/>, which takes a bootstrap of its own and which a replay has no need of.</summary>
    public Decision WithMeanBound(DecisionInputs inputs) =>
        this with { MeanBound = Drmv.Strategy.MeanBound.Of(inputs.Window, Allocation.Weights, inputs.Strategy.Bootstrap) };
}

/// <summary>An asset that is left out of a decision, and why.</summary>
public readonly record struct Exclusion(string Ticker, string Reason);

/// <summary>All that is needed to compute an allocation again.</summary>
/// <param name="Window">The returns that were used.</param>
/// <param name="Held">The drifted weights, in the window's order. Null for a first purchase.</param>
/// <param name="Strategy">The model and its options.</param>
public sealed record DecisionInputs(ReturnWindow Window, IReadOnlyList<double>? Held, StrategyOptions Strategy)
{
    /// <summary>The share to set aside if the window's mean return is below <see cref="MeanCashRate"/>.</summary>
    public double TrendCash { get; init; }

    /// <summary>The mean weekly cash rate over the window, where <see cref="TrendCash"/> needs it.</summary>
    public double MeanCashRate { get; init; }

    /// <summary>The share that the trend rule sets aside.</summary>
    public double CashWeight()
    {
        var total = 0.0;
        for (var asset = 0; TrendCash > 0 && asset < Window.Tickers.Count; asset++)
        {
            foreach (var weekly in Window.ReturnsOf(asset))
            {
                total += weekly;
            }
        }

        return total / (Window.Tickers.Count * Window.Weeks) < MeanCashRate ? TrendCash : 0;
    }
}

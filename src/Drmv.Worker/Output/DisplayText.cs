using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Strategy;

namespace Drmv.Worker.Output;

/// <summary>Figures and facts as people read them, the same in the terminal, the log, a page and a notification.</summary>
internal static class DisplayText
{
    public const string Synthetic = "synthetic demo prices, not market data";
    public const string Undefined = "n/a";
    public const string Unproved = "The weights were checked against the model's limits, but are not proved optimal.";

    public static string Side(decimal quantity) => quantity > 0 ? "buy" : "sell";

    public static string Percent(double? fraction, int decimals = 2) => fraction is { } value ? $"{Fixed(100 * value, decimals)}%" : Undefined;

    /// <summary>Adding zero keeps a tiny loss from showing as -0.00.</summary>
    public static string Fixed(double? number, int decimals) =>
        number is { } value ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", null) : Undefined;

    public static string Signed(double value) => $"{value:+0.00;-0.00;0.00}";

    public static string Small(double? number) => number is { } value ? value.ToString(value == 0 ? "0" : "0.0e0", null) : Undefined;

    /// <summary>The gap, or null where the weights are not proved.</summary>
    public static double? ProvedGap(this Allocation allocation) => allocation.IsProved ? allocation.Gap : null;

    /// <summary>Whether the weights were proved to minimise something. Equal weight is exact, but is the optimum of nothing.</summary>
    public static bool IsProvedOptimal(this Decision decision) => decision.Allocation.IsProved && decision.ModelName != Model.Equal.Name();

    public static string Money(decimal amount) => $"{amount:N2}";

    public static string Price(decimal price) => price.ToString(price < 1 ? "0.00####" : "N2", null);

    public static string Quantity(decimal quantity) => $"{Math.Abs(quantity):#,0.######}";

    public static string Source(WeeklyPrices prices) => prices.IsSynthetic ? Synthetic : prices.Source;

    /// <summary>The assets with a weight, largest first.</summary>
    public static IEnumerable<(string Ticker, double Weight)> Targets(Allocation allocation) =>
        allocation.Tickers.Zip(allocation.Weights).Where(asset => asset.Second > 0).OrderByDescending(asset => asset.Second);

    /// <summary>What must be said beside a decision's weights. Null where nothing is set aside.</summary>
    public static string? SetAside(Decision decision) => decision.CashWeight > 0
        ? $"The trend rule sets {Percent(decision.CashWeight, 0)} of the account aside in {decision.CashFund ?? "cash"}, and the weights divide the rest."
        : null;

    /// <summary>What must be said beside a worst case, so that neither is taken for the other.</summary>
    public static string MeanBound(Decision decision) =>
        $"The worst case is what the model guards against, and later weeks {(decision.Allocation.WorstCaseReturn <= decision.MeanBound + 1e-9 ? "can" : "often")} break it. "
        + (decision.MeanBound is { } bound
            ? $"The mean bound allows for the sampling error of every asset: with 95% confidence, the true weekly mean is at least {Percent(bound)}. "
                + "Both assume that the next weeks are drawn like the last."
            : "The mean bound, which is the more cautious figure, was not recorded for this week: drmv allocate gives it.");

    /// <summary>Null where the account has none.</summary>
    public static string? Debt(Account account) => account.Debt > 0
        ? $"{Money(account.Debt)} is a loss that the cash could not cover. It has lowered the equity already, and the next rebalance raises it by selling."
        : null;

    /// <summary>Where the cash rate comes from. Null where none is given.</summary>
    public static string? CashRateSource(RebalanceOptions rules) =>
        rules.CashRates?.Source ?? rules.CashFund ?? (rules.RiskFreeRate != 0 ? nameof(rules.RiskFreeRate) : null);

    /// <summary>The cash rate that Sharpe ratios are measured over.</summary>
    public static string CashRate(RebalanceOptions rules) => rules switch
    {
        { CashRates: { } rates } => $"Sharpe ratios are over the cash rate in {rates.Source}, which the account's cash earns.",
        { CashFund: { } fund } => $"Sharpe ratios are over the return of {fund}, which also holds any money that is set aside.",
        { RiskFreeRate: 0 } => "No cash rate is given, so Sharpe ratios take it as zero.",
        _ => $"Sharpe ratios are over a cash rate of {Percent(rules.RiskFreeRate)} a year, which the account's cash does not earn.",
    };

    /// <summary>A word as a shell must be given it.</summary>
    public static string Argument(string word) => word.All(letter => char.IsLetterOrDigit(letter) || "-_.,:=/%+".Contains(letter, StringComparison.Ordinal))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>What an account takes for granted about trading.</summary>
    public static string Assumptions(RebalanceOptions rules) => Assumptions(rules.Terms, rules.Fill);

    public static string Assumptions(TradeTerms terms, FillTime fillTime)
    {
        var fill = fillTime == FillTime.Close ? "at the close that they were decided on" : "at the next session's open";
        var commission = terms.Commission > 0 ? $" plus {Money(terms.Commission)} an order" : "";
        var limit = terms.SmallestOrder > Math.Max(terms.MinTrade, terms.Commission) ? $" MaxCommissionShare leaves out orders under {Money(terms.SmallestOrder)}." : "";
        var band = terms.DriftBand > 0 ? $" A distance of up to {100 * terms.DriftBand:0.##}% from the target is not traded (DriftBand)." : "";
        var buyOnly = terms.BuyOnly ? " Nothing is sold to rebalance (BuyOnly)." : "";
        var reserve = terms.CashReserve > 0 ? $" {Money(terms.CashReserve)} stays in cash (CashReserve)." : "";
        return $"Orders fill {fill} (Fill = {fillTime.Name()}), in {(terms.WholeShares ? "whole" : "fractional")} shares, "
            + $"at {terms.CostBps:0.##} bps{commission}.{limit}{band}{buyOnly}{reserve}";
    }
}

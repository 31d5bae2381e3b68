namespace Drmv.Bench.Evidence;

/// <summary>One way to invest that the evidence tests.</summary>
/// <param name="Flags">What makes <c>drmv backtest</c> run it.</param>
internal sealed record Rule(string Name, string Flags)
{
    public static Rule Paper { get; } = new("paper", "--preset paper");

    public static Rule MeanRadius { get; } = new("paper, mean radius", "--preset paper --set Strategy:Bootstrap:Method=mean");

    public static IReadOnlyList<Rule> Presets { get; } =
        [Paper, new("steady", "--preset steady"), new("balanced", "--preset balanced"), new("guarded", "--preset guarded")];

    public static IReadOnlyList<Rule> All { get; } =
    [
        .. Presets,
        MeanRadius,
        new("equal, TrendCash 0.5", "--model equal --window 52 --set Strategy:TrendCash=0.5"),
        new("risk-parity", "--model risk-parity --window 52 --set Strategy:RebalanceWeeks=4"),
        new("hrp", "--model hrp --window 52 --set Strategy:RebalanceWeeks=4"),
    ];
}

/// <summary>A rule's result on one set. Its lead, growth and drawdown are each less equal weight's.</summary>
internal sealed record Outcome(MarketSet Set, Rule Rule, double Lead, double PValue, double Growth, double Drawdown, double WorstMeanBroken)
{
    public bool IsSignificant => PValue < 0.05;
}

using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;

namespace Drmv.Worker.Output;

/// <summary>Says in words what a backtest or a sweep found, and what that rests on.</summary>
internal static class VerdictText
{
    public const string EqualWeight = "equal weight";

    public const string Hindsight =
        "The best cell was picked with hindsight, from the same weeks that it is scored on. Expect it to do worse in future.";

    public const string NoWalkForward = "A figure without hindsight needs more than three years of weeks.";

    /// <summary>The names that scripts know.</summary>
    public static IEnumerable<string> Caveats(Verdict? verdict) =>
        [.. verdict is { RestsOnCashRate: true } ? ["rate"] : (string[])[], .. verdict is { RestsOnCosts: true } ? ["costs"] : (string[])[]];

    public static string Headline(Verdict verdict, string rival) => (verdict.Kind, Ground(verdict)) switch
    {
        (VerdictKind.Better, null) => $"Better than {rival}",
        (VerdictKind.Worse, null) => $"Worse than {rival}",
        (VerdictKind.Better, var ground) => $"A lead that rests on {ground}",
        (VerdictKind.Worse, var ground) => $"A shortfall that rests on {ground}",
        (VerdictKind.NoDetectableDifference, _) => "No detectable difference",
        _ => "Too little to tell",
    };

    public static string Sentence(string name, Verdict verdict, string rival = EqualWeight)
    {
        if (verdict.Test is not { } test)
        {
            return $"{name} cannot be compared with {rival}: there are too few weeks, or returns that never vary.";
        }

        var claim = (verdict.Kind, Ground(verdict)) switch
        {
            (VerdictKind.Better, null) => $"beat {rival}",
            (VerdictKind.Worse, null) => $"did worse than {rival}",
            (VerdictKind.Better, var ground) => $"has a lead over {rival} that rests on {ground}",
            (VerdictKind.Worse, var ground) => $"has a shortfall against {rival} that rests on {ground}",
            _ => $"shows no detectable difference from {rival}",
        };
        var chance = test.PValue < 0.001 ? "p < 0.001" : $"p = {test.PValue:0.000}";
        var rate = verdict.RestsOnCashRate
            ? $" It would not stand if cash paid {DisplayText.Percent(Verdict.TrialCashRate, 0)} a year: give the real rate with --risk-free FILE."
            : "";
        var costs = verdict.RestsOnCosts
            ? $" It would not stand without costs, which take over {DisplayText.Percent(AccountStatistics.HighCostRate, 0)} a year from one side or both."
            : "";
        return $"After costs, {name} {claim}: its yearly Sharpe ratio differs by {DisplayText.Signed(test.Difference)} "
            + $"(95% interval {DisplayText.Signed(test.Low)} to {DisplayText.Signed(test.High)}, {chance}).{rate}{costs}";
    }

    public static string Sentence(WalkForward walk) => Sentence("the yearly pick", walk.VersusBaseline, "the unvaried settings");

    public static string Summary(WalkForward walk) =>
        $"Without hindsight: taking the best cell so far, once a year from {walk.Picks[0].From:O}, grew 1 to {DisplayText.Fixed(walk.Performance.FinalWealth, 4)} "
        + $"with a Sharpe ratio of {DisplayText.Fixed(walk.Performance.Sharpe, 2)}. Over the same weeks the unvaried settings gave "
        + $"{DisplayText.Fixed(walk.Baseline.FinalWealth, 4)} and {DisplayText.Fixed(walk.Baseline.Sharpe, 2)}.";

    /// <summary>How often the stated worst case failed. Null for a model without a radius, which states none.</summary>
    public static string? WorstCaseRecord(ModelRun run) => run.WorstMeanBroken is not null && run.Weeks.Any(week => week.Decision?.Allocation.Theta > 0)
        ? $"The worst case of {run.Name} was broken after {DisplayText.Percent(run.WorstMeanBroken, 0)} of its decisions for the mean, and after "
            + $"{DisplayText.Percent(run.WorstStdBroken, 0)} for the standard deviation, with each target held for the next {run.Options.Window} weeks."
        : null;

    public static string? Coverage(BacktestResult result) => result.MemberCoverage is { } share
        ? $"In the average week, {DisplayText.Percent(share, 0)} of the index's members had a price."
            + (share < 1 ? " The rest are missing, and if they are those that failed, every result is flattered." : "")
        : null;

    private static string? Ground(Verdict verdict) => (verdict.RestsOnCashRate, verdict.RestsOnCosts) switch
    {
        (true, true) => "a cash rate of zero and on trading costs",
        (true, false) => "a cash rate of zero",
        (false, true) => "trading costs",
        _ => null,
    };
}

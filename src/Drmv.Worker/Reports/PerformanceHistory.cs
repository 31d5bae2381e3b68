using Drmv.Engine.Pipeline;
using Drmv.Engine.Research;
using Drmv.Worker.Reports.Charts;

namespace Drmv.Worker.Reports;

/// <summary>One history, of a model or of a stored account, and the series that are drawn from it.</summary>
/// <param name="Weeks">Oldest first.</param>
internal sealed record PerformanceHistory(string Name, ChartColor Color, IReadOnlyList<WeekRecord> Weeks, AccountStatistics Statistics)
{
    public const int TurnoverWeeks = 26;
    public const int LeadWeeks = 156;

    /// <summary>After their own colours, models borrow those of the weights.</summary>
    private const int ModelColors = ChartColor.Other1 - ChartColor.Model1;

    public IEnumerable<Decision> Decisions => Weeks.Select(week => week.Decision).OfType<Decision>();

    /// <summary>The runs in their order, and then any benchmark.</summary>
    public static List<PerformanceHistory> Of(BacktestResult result)
    {
        var drawn = 0;
        ChartColor ColorOf(ModelRun run) => run.IsEqualWeight ? ChartColor.Equal : ChartColor.Model1 + (byte)(drawn++ % ModelColors);
        var histories = result.Runs.Select(run => new PerformanceHistory(run.Name, ColorOf(run), run.Weeks, run.Statistics));
        return result.Benchmark is { } held ? [.. histories, new(held.Ticker, ChartColor.Benchmark, held.Weeks, held.Statistics)] : [.. histories];
    }

    /// <summary>Time-weighted, so that deposits and withdrawals do not move it.</summary>
    public IEnumerable<(DateOnly Week, double Value)> Wealth()
    {
        var wealth = 1.0;
        foreach (var week in Weeks)
        {
            wealth *= 1 + (week.Valuation.Return ?? 0);
            yield return (week.Week, wealth);
        }
    }

    /// <summary>Zero at a peak, and negative below it.</summary>
    public IEnumerable<(DateOnly Week, double Value)> Drawdown()
    {
        var peak = 1.0;
        foreach (var (week, wealth) in Wealth())
        {
            peak = Math.Max(peak, wealth);
            yield return (week, (wealth / peak) - 1);
        }
    }

    /// <summary>The yearly rate over the last <see cref="TurnoverWeeks"/> weeks, without the first purchase.</summary>
    public IEnumerable<(DateOnly Week, double Value)> Turnover()
    {
        var traded = Weeks.Select(week => week.Valuation).SkipWhile(week => week.Turnover == 0).Skip(1).ToList();

        // A mean over the first few weeks is noisy, so a long history leaves those out.
        var early = traded.Count >= 4 * TurnoverWeeks ? TurnoverWeeks - 1 : 0;
        double RateAt(int index) => 52 * traded[Math.Max(0, index + 1 - TurnoverWeeks)..(index + 1)].Average(week => week.Turnover);
        return traded.Select((week, index) => (week.Week, RateAt(index))).Skip(early);
    }

    /// <summary>The Sharpe ratio over the last <see cref="LeadWeeks"/> weeks, less another history's, where both are defined.</summary>
    public IEnumerable<(DateOnly Week, double Value)> LeadOver(PerformanceHistory other) =>
        from pair in Statistics.RollingSharpe(LeadWeeks).Zip(other.Statistics.RollingSharpe(LeadWeeks), Weeks.Skip(LeadWeeks))
        where pair is { First: not null, Second: not null }
        select (pair.Third.Week, pair.First!.Value - pair.Second!.Value);

    public IEnumerable<(DateOnly Week, double Value)> CostsSoFar()
    {
        var paid = 0m;
        foreach (var week in Weeks)
        {
            paid += week.Valuation.Costs;
            yield return (week.Week, (double)paid);
        }
    }

    /// <summary>A week counts in the year of its Friday.</summary>
    public List<YearReturn> Years() =>
    [
        .. Weeks.Where(week => week.Valuation.Return is not null).GroupBy(week => week.Week.Year).Select(year => new YearReturn(
            year.Key,
            year.Aggregate(1.0, (growth, week) => growth * (1 + week.Valuation.Return!.Value)) - 1,
            year.Count(),
            IsWhole: year.First().Week.AddDays(-7).Year < year.Key && year.Last().Week.AddDays(7).Year > year.Key)),
    ];
}

internal sealed record YearReturn(int Year, double Return, int Weeks, bool IsWhole);

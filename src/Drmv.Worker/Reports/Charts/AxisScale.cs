using Drmv.Worker.Output;

namespace Drmv.Worker.Reports.Charts;

internal readonly record struct AxisTick(double At, string Label);

/// <summary>An axis: its title, its range and its labelled ticks.</summary>
internal sealed record AxisScale(string Title, double Min, double Max, IReadOnlyList<AxisTick> Ticks)
{
    /// <summary>Growth beyond this many times squashes the early years flat on a linear scale.</summary>
    private const double LogSpan = 4;

    private const int MaxLogTicks = 7;

    private static readonly double[] Steps = [1, 2, 5, 10];
    private static readonly double[][] LogSteps = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200];

    public static AxisScale Share { get; } =
        new("Share of the target, %", 0, 1, [.. Enumerable.Range(0, 5).Select(step => new AxisTick(step / 4.0, $"{25 * step}%"))]);

    public bool IsLog { get; private init; }

    /// <summary>Where a value stands on the axis.</summary>
    public double Place(double value) => IsLog ? Math.Log10(value) : value;

    public static AxisScale Percent(string title, IEnumerable<double> values) =>
        Linear(title, values.Append(0), 5, (value, decimals) => DisplayText.Percent(value, Math.Max(0, decimals - 2)));

    public static AxisScale Number(string title, IEnumerable<double> values, int intervals = 5) =>
        Linear(title, values, intervals, (value, decimals) => $"{Math.Round(value, decimals) + 0.0:#,0.###############}");

    public static AxisScale Wealth(IReadOnlyCollection<double> values)
    {
        var (least, most) = (values.Min(), values.Max());
        if (least <= 0 || most / least < LogSpan)
        {
            return Number("Wealth, from 1", values, intervals: 6);
        }

        var (min, max) = (Math.Log10(least / 1.05), Math.Log10(most * 1.05));
        List<AxisTick> TicksAt(double[] steps) =>
        [
            .. Enumerable.Range((int)Math.Floor(min), (int)(max - min) + 2)
                .SelectMany(power => steps.Select(step => step * Math.Pow(10, power)))
                .Select(value => new AxisTick(Math.Log10(value), value is < 1e-4 or >= 1e6 ? DisplayText.Small(value) : $"{value:#,0.#####}"))
                .Where(tick => tick.At >= min && tick.At <= max),
        ];

        var ticks = LogSteps.Select(TicksAt).FirstOrDefault(ticks => ticks.Count <= MaxLogTicks) ?? Thinned(TicksAt([1]), MaxLogTicks);
        return new("Wealth, from 1 (log scale)", min, max, ticks) { IsLog = true };
    }

    /// <summary>Dates, placed by their day numbers.</summary>
    /// <param name="margin">In days, at each end.</param>
    public static AxisScale Time(DateOnly first, DateOnly last, ChartSize size, double margin = 0)
    {
        var room = Math.Max(margin, first == last ? 3.5 : 0);
        var (min, max) = (first.DayNumber - room, last.DayNumber + room);
        var months = Enumerable.Range(first.Year * 12, (last.Year - first.Year + 1) * 12)
            .Select(month => (Number: month, Day: new DateOnly(month / 12, (month % 12) + 1, 1)))
            .Where(month => month.Day >= first && month.Day <= last)
            .ToList();
        foreach (var step in MonthSteps.Where(_ => months.Count >= 3))
        {
            var format = step < 12 ? "MMM yyyy" : "yyyy";
            var ticks = months.Where(month => month.Number % step == 0)
                .Select(month => new AxisTick(month.Day.DayNumber, month.Day.ToString(format, null)))
                .ToList();
            if (ticks.Count <= size.MaxLabels(format.Length))
            {
                return new(step < 12 ? "Month" : "Year", min, max, ticks);
            }
        }

        var weeks = Enumerable.Range(0, ((last.DayNumber - first.DayNumber) / 7) + 1).Select(week => first.AddDays(7 * week));
        return new("Week", min, max, Thinned([.. weeks.Select(week => new AxisTick(week.DayNumber, $"{week:O}"))], size.MaxLabels(12)));
    }

    /// <summary>Named places at 0, 1, 2 and so on.</summary>
    public static AxisScale Places(string title, IReadOnlyList<string> names, int mostLabels) =>
        new(title, -0.5, names.Count - 0.5, Thinned([.. names.Select((name, index) => new AxisTick(index, name))], mostLabels));

    private static AxisScale Linear(string title, IEnumerable<double> values, int intervals, Func<double, int, string> label)
    {
        var all = values.DefaultIfEmpty().ToList();
        var (least, most) = (all.Min(), all.Max());
        var rough = (most - least > 1e-12 ? most - least : 0.01) / intervals;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * Steps.First(step => step * power >= rough * (1 - 1e-9));
        var decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(step) + 1e-9), 0, 15);
        var low = Math.Floor((least / step) + 1e-9);
        var count = Math.Max(1, (int)(Math.Ceiling((most / step) - 1e-9) - low));
        var ticks = Enumerable.Range(0, count + 1).Select(index => (low + index) * step).Select(at => new AxisTick(at, label(at, decimals))).ToList();
        return new(title, ticks[0].At, ticks[^1].At, ticks);
    }

    private static List<AxisTick> Thinned(List<AxisTick> ticks, int most) =>
        [.. ticks.Where((_, index) => index % ((ticks.Count + most - 1) / most) == 0)];
}

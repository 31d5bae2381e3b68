using System.Globalization;

namespace Drmv.MarketData.Tests.Quality;

public enum Fault
{
    SplitUnapplied,
    SplitMissingFromOneDay,
    SplitAppliedTwice,
    DividendUnapplied,
    GainCountedTwice,
    DividendRepeated,
    DividendHundredTimes,
    DividendHundredth,
    AdjustmentHundredth,
    AdjustmentOnAnotherDay,
    DividendOnAnotherDay,
}

/// <summary>Vendors' faults, planted at random in clean prices. DRMV_PLANTED_FAULTS raises the number of trials for each.</summary>
public sealed class PlantedFaultTests : AuditRig
{
    private static readonly int Trials = int.Parse(Environment.GetEnvironmentVariable("DRMV_PLANTED_FAULTS") ?? "12", CultureInfo.InvariantCulture);
    private static readonly List<DateOnly> Days = Sessions(Day("2024-01-02"), Day("2024-06-28"));

    public static MatrixTheoryData<Route, Fault> Faults => new(Enum.GetValues<Route>(), Enum.GetValues<Fault>());

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task The_result_is_the_clean_one_or_the_fault_is_named(Route route, Fault fault)
    {
        var repaired = 0;
        for (var seed = 0; seed < Trials; seed++)
        {
            var random = new Random((1_000_000 * (int)fault) + seed);
            var at = random.Next(30, Days.Count - 15);
            var clean = Clean(random, at, fault);
            var faulty = Plant([.. clean], at, fault, random);

            var asset = await AuditAsync(route, faulty);

            var isClean = true;
            for (var i = 1; i < Days.Count; i++)
            {
                var right = (clean[i].Adjusted / clean[i - 1].Adjusted) - 1;
                var error = Math.Abs(AdjustedReturn(asset, Days[i - 1], Days[i]) - right);
                Assert.True(error <= Math.Abs((faulty[i].Adjusted / faulty[i - 1].Adjusted) - 1 - right) + 1e-9, $"Seed {seed}: a repair did harm on {Days[i]:O}");
                isClean &= error < 1e-9 && Math.Abs(HoldersReturn(asset, Days[i - 1], Days[i]) - right) < 0.015;
            }

            Assert.True(IsNamed(asset, Days[at - 7], Days[at + 7]), $"Seed {seed}: the fault of {Days[at]:O} is not named");
            repaired += isClean ? 1 : 0;
        }

        var isSettled = fault is Fault.SplitUnapplied or Fault.SplitMissingFromOneDay or Fault.DividendUnapplied or Fault.GainCountedTwice;
        TestContext.Current.TestOutputHelper!.WriteLine($"{repaired} of {Trials} are clean again.");
        Assert.InRange(repaired, isSettled ? 0.8 * Trials : 0, Trials);
    }

    [Theory]
    [InlineData(Route.File)]
    [InlineData(Route.Yahoo)]
    public async Task Clean_prices_are_untouched_and_raise_no_alarm(Route route)
    {
        for (var seed = 0; seed < 4 * Trials; seed++)
        {
            var random = new Random(seed);
            var clean = Clean(random, random.Next(30, Days.Count - 15), random.GetItems(Enum.GetValues<Fault>(), 1)[0]);

            var asset = await AuditAsync(route, clean);

            Assert.True(asset.Findings.Count == 0, $"Seed {seed}: {string.Join(' ', asset.Findings.Select(finding => finding.Message))}");
            Assert.Equal(clean.Select(row => row.Adjusted), Days.Select(day => asset.BarOn(day)!.Value.AdjustedClose));
            Assert.Equal(route == Route.Yahoo, asset.IsAsTraded);
        }
    }

    /// <summary>A walk with an ordinary dividend early on, and the action that the fault is to spoil.</summary>
    private static YahooRow[] Clean(Random random, int at, Fault fault)
    {
        var (rows, close, range) = (new YahooRow[Days.Count], 20 + (200 * random.NextDouble()), 0.01 + (0.03 * random.NextDouble()));
        var isSplit = fault <= Fault.SplitAppliedTwice;

        // A dividend's fall is all that shows some faults, so there it must stand out from an ordinary day's move.
        var yield = fault switch
        {
            Fault.DividendHundredTimes => 0.001 + (0.006 * random.NextDouble()),
            Fault.DividendHundredth or Fault.DividendOnAnotherDay => 0.12 + (0.1 * random.NextDouble()),
            _ => 0.005 + (0.1 * random.NextDouble()),
        };
        for (var i = 0; i < rows.Length; i++)
        {
            var dividend = close * (i == at && !isSplit ? yield : i == 10 ? 0.004 : 0);
            close = (close - dividend) * (1 + (range * (random.NextDouble() - random.NextDouble())));
            var split = i == at && isSplit ? random.GetItems([1.25, 4.0 / 3, 1.5, 2, 3, 10, 0.5, 0.1, 1 / 30.0], 1)[0] : 0;
            rows[i] = new YahooRow(Days[i], close, close, dividend, split, i == at && fault == Fault.GainCountedTwice ? dividend * (0.5 + (0.5 * random.NextDouble())) : 0);
        }

        return Adjusted(rows);
    }

    private static YahooRow[] Plant(YahooRow[] rows, int at, Fault fault, Random random)
    {
        var (row, other) = (rows[at], at + (random.Next(1, 8) * ((2 * random.Next(2)) - 1)));
        var later = at + random.Next(1, 7);
        YahooRow[] With(int index, double dividend) => [.. rows.Select((each, i) => i == index ? each with { Dividend = dividend } : each)];
        YahooRow[] Moved() => [.. With(at, 0).Select((each, i) => i == other ? each with { Dividend = row.Dividend } : each)];
        YahooRow[] AdjustedAs(YahooRow[] model) => [.. rows.Zip(Adjusted(model), (each, adjusted) => each with { Adjusted = adjusted.Adjusted })];
        YahooRow[] Scaled(int from, int to, double factor) =>
        [
            .. rows.Select((each, i) => i >= from && i < to ? new YahooRow(each.Date, each.Close * factor, each.Adjusted * factor, each.Dividend * factor, each.Split) : each),
        ];

        return fault switch
        {
            Fault.SplitUnapplied => Scaled(0, random.Next(3) == 0 ? at : other, row.Split),
            Fault.SplitMissingFromOneDay => Scaled(later - 7, later - 6, row.Split),
            Fault.SplitAppliedTwice => Scaled(0, at, 1 / row.Split),
            Fault.DividendUnapplied => AdjustedAs(With(at, 0)),
            Fault.GainCountedTwice => AdjustedAs(With(at, row.Dividend + row.Gain)),
            Fault.DividendRepeated => random.Next(2) == 0 ? With(later, row.Dividend) : Adjusted(With(later, row.Dividend)),
            Fault.DividendHundredTimes => random.Next(2) == 0 ? With(at, 100 * row.Dividend) : Adjusted(With(at, 100 * row.Dividend)),
            Fault.DividendHundredth => random.Next(2) == 0 ? With(at, row.Dividend / 100) : Adjusted(With(at, row.Dividend / 100)),
            Fault.AdjustmentHundredth => AdjustedAs(With(at, row.Dividend / 100)),
            Fault.AdjustmentOnAnotherDay => AdjustedAs(Moved()),
            _ => Adjusted(Moved()),
        };
    }

    /// <summary>Yahoo's method: each dividend multiplies all earlier closes by 1 − amount / previous close.</summary>
    private static YahooRow[] Adjusted(YahooRow[] rows)
    {
        var (adjusted, factor) = (new YahooRow[rows.Length], 1.0);
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            adjusted[i] = rows[i] with { Adjusted = rows[i].Close * factor };
            factor *= i > 0 ? 1 - (rows[i].Dividend / rows[i - 1].Close) : 1;
        }

        return adjusted;
    }
}

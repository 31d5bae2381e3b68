using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Quality;

public class UnitJumpTests
{
    private static readonly WeekOptions Repair = Later with { UnitJumps = UnitJumps.Repair };

    [Fact]
    public void Pence_then_pounds_stops_the_run_unless_repaired_or_accepted()
    {
        var series = Closes(612, 609.60, 5.854, 5.9, 6);

        var repaired = Asset(series, Repair);
        var accepted = Asset(series, Later with { UnitJumps = UnitJumps.Accept });

        AssertRefused(() => Asset(series), "ABC", "2024-03-06", "609.6", "5.854", "WeekOptions.UnitJumps");
        AssertNear([6.12, 6.096, 5.854, 5.9, 6], BarsOf(repaired).Select(bar => bar.AdjustedClose));
        Assert.Contains("unit from 2024-03-04 to 2024-03-05", Assert.Single(repaired.Findings).Message, StringComparison.Ordinal);
        Assert.Equal(series.Bars, BarsOf(accepted));
        Assert.Equal(Weekday(2), Assert.Single(accepted.Findings).Date);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(0.01)]
    public void Any_short_stretch_in_the_wrong_unit_is_repaired_in_every_field(double slip)
    {
        var clean = Enumerable.Range(0, 10).Select(i => (Adjusted: 5 + (0.1 * i), Close: 6 + (0.1 * i), Open: 5.9 + (0.1 * i))).ToArray();
        for (var first = 0; first < 10; first++)
        {
            for (var last = first; last < Math.Min(10, first + 4); last++)
            {
                var series = Traded([.. clean.Select((bar, i) =>
                    i >= first && i <= last ? (bar.Adjusted * slip, bar.Close * slip, bar.Open * slip) : bar)]);
                Bar[] given = [.. series.Bars];

                var asset = Asset(series with { Bars = given }, Repair);

                AssertNear(
                    clean.SelectMany(bar => new[] { bar.Adjusted, bar.Close, bar.Open }),
                    BarsOf(asset).SelectMany(bar => new[] { bar.AdjustedClose, bar.Close, bar.Open }));
                Assert.Equal(Weekday(first), Assert.Single(asset.Findings).Date);
                Assert.Equal(series.Bars, given);
            }
        }
    }

    [Theory]
    [InlineData(500, 6, 7)]
    [InlineData(5, 600, 7)]
    [InlineData(5, 6, 700)]
    public void A_slip_in_one_field_is_caught_and_leaves_the_others_alone(double adjusted, double close, double open)
    {
        var series = Traded((5, 6, 7), (5, 6, 7), (adjusted, close, open), (5, 6, 7), (5, 6, 7));

        if (open == 7)
        {
            AssertRefused(() => Asset(series), "2024-03-06");
        }
        else
        {
            Assert.Equal(Weekday(2), Assert.Single(Asset(series).Findings).Date);
        }

        Assert.Equal(new Bar(Weekday(2), 5, 6, 7), Asset(series, Repair).BarOn(Weekday(2)));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(0.1)]
    public void A_dividend_in_a_repaired_stretch_ends_up_in_the_prices_unit(double dividend)
    {
        var series = Traded((6, 6, 6), (6, 6, 6), (600, 600, 600), (6, 6, 6), (6, 6, 6)) with { Actions = [new(Weekday(2), dividend, 1)] };

        Assert.Equal(0.1, Assert.Single(Asset(series, Repair).Actions).Dividend, tolerance: 1e-15);
    }

    [Theory]
    [InlineData(49.9, false, false)]
    [InlineData(50, true, false)]
    [InlineData(200, true, false)]
    [InlineData(200.1, true, true)]
    public void The_thresholds_are_50_and_200_either_way(double jump, bool stops, bool isBeyondRepair)
    {
        foreach (var series in new[] { Closes(0.07, 0.07, 0.07, 0.07, 0.07 * jump), Closes(0.07, 0.07, 0.07, 0.07, 0.07 / jump) })
        {
            Assert.Equal(stops, Record.Exception(() => Asset(series)) is MarketDataException);
            Assert.Equal(isBeyondRepair, Record.Exception(() => Asset(series, Repair)) is MarketDataException);
        }
    }
}

using System.Globalization;

namespace Drmv.MarketData.Tests.Quality;

/// <summary>Small cases of the audit, on a price that moves between 100 and 100.5 apart from what each case does to it.</summary>
public sealed class ReportedActionTests : AuditRig
{
    private const int At = 33;

    private static readonly List<DateOnly> Days = Sessions(Day("2024-02-20"), Day("2024-05-10"));

    [Theory]
    [InlineData(Route.File)]
    [InlineData(Route.Yahoo)]
    public async Task A_split_dated_after_the_last_week_repairs_its_jump_and_the_finding_says_so(Route route)
    {
        var rows = Rows(i => i < At ? 5 : 1, _ => 1);
        rows[At + 7] = rows[At + 7] with { Split = 5 };

        var asset = await AuditAsync(route, rows, to: TradingCalendar.WeekOf(Days[At]));

        Assert.Equal(0.005, HoldersReturn(asset, Days[At - 1], Days[At]), 1e-9);
        Assert.Equal([new(Days[At], 0, 5)], asset.Actions);
        Assert.Contains("A replay uses the repaired prices", Assert.Single(asset.Findings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Route.File, 0.5, 8, "looks like a 2-for-1")]
    [InlineData(Route.Yahoo, 0.5, -8, "looks like a 2-for-1")]
    [InlineData(Route.File, 0.6, 3, "taken as a real move")]
    [InlineData(Route.Yahoo, 0.6, -3, "taken as a real move")]
    public async Task A_crash_too_far_from_a_split_s_date_or_ratio_stays(Route route, double crash, int sessions, string finding)
    {
        var rows = Rows(i => i < At ? 1 : crash, _ => 1);
        rows[At + sessions] = rows[At + sessions] with { Split = 2 };

        var asset = await AuditAsync(route, rows);

        Assert.Equal((crash * 1.005) - 1, HoldersReturn(asset, Days[At - 1], Days[At]), 1e-9);
        Assert.Contains(finding, Assert.Single(asset.Findings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Stock Splits", "1.1", 1.1)]
    [InlineData("Split", "4:3", 4.0 / 3)]
    [InlineData("Splits", "1/10", 0.1)]
    [InlineData("split_coefficient", "3-for-2", 1.5)]
    public async Task A_file_with_one_close_has_its_splits_applied(string heading, string cell, double ratio)
    {
        var rows = Rows(i => i < At ? ratio : 1, _ => 1);

        var asset = await AuditAsync(Route.File, rows, OneClose(rows, heading, cell));

        Assert.Equal(0.005, HoldersReturn(asset, Days[At - 1], Days[At]), 1e-9);
        Assert.Equal(Days[At], Assert.Single(asset.Findings).Date);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(0.9, "may allow for too little")]
    [InlineData(1.1, "may allow for too much")]
    public async Task A_dividend_is_never_added_to_a_source_s_only_close(double after, string? finding)
    {
        var rows = Rows(i => i < At ? 1 : after, _ => 1);

        var asset = await AuditAsync(Route.File, rows, OneClose(rows, "Dividends", "10"));

        Assert.Equal(rows.Select(row => row.Close), Days.Select(day => asset.BarOn(day)!.Value.AdjustedClose));
        Assert.Equal(finding is null ? [] : [true], asset.Findings.Select(found => found.Message.Contains(finding!, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task An_adjusted_close_that_only_copies_the_close_gets_no_dividends_that_the_price_does_not_show()
    {
        var rows = Rows(_ => 1, _ => 1);
        (rows[10], rows[At]) = (rows[10] with { Dividend = 0.5 }, rows[At] with { Dividend = 0.5 });

        var asset = await AuditAsync(Route.File, rows);

        Assert.Equal(rows.Select(row => row.Close), Days.Select(day => asset.BarOn(day)!.Value.AdjustedClose));
        Assert.Equal([Days[10], Days[At]], asset.Findings.Select(finding => finding.Date));
    }

    [Theory]
    [InlineData(Route.File, 6, 4)]
    [InlineData(Route.Yahoo, 6, 4)]
    [InlineData(Route.Yahoo, 1, 9)]
    [InlineData(Route.Yahoo, 0, 10)]
    [InlineData(Route.Yahoo, 10, 4)]
    public async Task A_gain_that_is_counted_once_is_paid_once_with_no_alarm(Route route, double dividend, double gain)
    {
        var rows = Rows(i => i < At ? 1 : 0.9, i => i < At ? 0.9 : 1);
        rows[At] = rows[At] with { Dividend = dividend, Gain = gain };

        var asset = await AuditAsync(route, rows);

        Assert.Equal(0.005, HoldersReturn(asset, Days[At - 1], Days[At]), 0.001);
        Assert.Equal(0.005, AdjustedReturn(asset, Days[At - 1], Days[At]), 1e-9);
        Assert.Empty(asset.Findings);
    }

    [Fact]
    public async Task A_repeated_dividend_that_the_adjusted_closes_lack_is_neither_applied_nor_paid()
    {
        var rows = Rows(i => i < At ? 1 : 0.99, i => i < At ? 0.99 : 1);
        (rows[At], rows[At + 1]) = (rows[At] with { Dividend = 1 }, rows[At + 1] with { Dividend = 1 });

        var asset = await AuditAsync(Route.Yahoo, rows);

        Assert.Equal([new(Days[At], 1, 1)], asset.Actions);
        Assert.Equal(rows[0].Adjusted, asset.BarOn(Days[0])!.Value.AdjustedClose);
        Assert.Contains("repeated", Assert.Single(asset.Findings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_fund_that_pays_every_week_repeats_nothing()
    {
        var rows = Rows(i => Math.Pow(0.998, i / 5), i => Math.Pow(0.998, 20 - (i / 5)));
        for (var i = 5; i < rows.Length; i += 5)
        {
            rows[i] = rows[i] with { Dividend = 0.002 * rows[i - 1].Close };
        }

        Assert.Empty((await AuditAsync(Route.Yahoo, rows)).Findings);
    }

    [Fact]
    public async Task A_dividend_on_a_row_with_no_price_counts_on_the_next()
    {
        var rows = Rows(i => i < At ? 1 : 0.95, _ => 1);
        var file = YahooRow.ToCsv(rows.Where(row => row.Date != Days[At])) + $"{Days[At]:O},,,5,0,0\n";

        var asset = await AuditAsync(Route.File, rows, file);

        Assert.Equal(0, AdjustedReturn(asset, Days[At - 1], Days[At + 1]), 1e-9);
    }

    private static YahooRow[] Rows(Func<int, double> level, Func<int, double> adjustment) =>
        [.. Days.Select((day, i) => (Day: day, Close: level(i) * (100 + (0.5 * (i % 2))), Factor: adjustment(i))).Select(day => new YahooRow(day.Day, day.Close, day.Close * day.Factor))];

    private static string OneClose(YahooRow[] rows, string heading, string cell) =>
        $"Date,Close,{heading}\n" + string.Concat(rows.Select((row, i) => string.Create(CultureInfo.InvariantCulture, $"{row.Date:O},{row.Close},{(i == At ? cell : "0")}\n")));
}

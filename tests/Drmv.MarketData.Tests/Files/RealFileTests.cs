using System.Globalization;
using System.Text.Json;

namespace Drmv.MarketData.Tests.Files;

/// <summary>Files as they came from vendors, libraries and spreadsheets.</summary>
public sealed class RealFileTests : FileTest
{
    private static readonly WeekOptions Options =
        new() { Calendar = TradingCalendar.Nyse(), Now = new DateTimeOffset(2026, 12, 1, 0, 0, 0, TimeSpan.Zero) };

    [Fact]
    public async Task Every_download_gives_the_expected_weeks()
    {
        var folder = Repository.Shared("as-saved");
        using var expected = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")));
        Assert.NotEmpty(expected.RootElement.EnumerateObject());
        foreach (var file in expected.RootElement.EnumerateObject())
        {
            var set = await Get(Path.Combine(folder, file.Name));
            if (file.Value.ValueKind == JsonValueKind.String)
            {
                Assert.Contains("monthly", Assert.Throws<MarketDataException>(() => WeeklyPrices.Build(set, Options)).Message);
                continue;
            }

            var weeks = WeeklyPrices.Build(set, Options);
            var closes = file.Value.GetProperty("lastClose").EnumerateObject().ToList();
            Assert.Equal(
                (file.Name, file.Value.GetProperty("lastWeek").GetString(), file.Value.GetProperty("weeks").GetInt32(), closes.Count),
                (file.Name, weeks.LastWeek.ToString("O", CultureInfo.InvariantCulture), weeks.Weeks, weeks.Assets.Count));
            foreach (var close in closes)
            {
                var asset = Assert.Single(weeks.Assets, asset => close.Name.Length == 0 || asset.Ticker == close.Name);
                Assert.Equal(close.Value.GetDouble(), asset.AdjustedCloses[^1], tolerance: 1e-6);
            }
        }
    }

    [Theory]
    [InlineData("alphavantage-weekly_adjusted_IBM.csv", "IBM", "adjusted close", false)]
    [InlineData("european-semicolon-nasdaq-nordic-FSKRS.csv", "FSKRS", "Closing price", true)]
    [InlineData("investing-daily-SP500.csv", "SP500", "Price", true)]
    [InlineData("long-yfinance-daily.csv", "AAPL", "Close", false)]
    [InlineData("nasdaq-HistoricalQuotes-AAPL.csv", "AAPL", "Close/Last", true)]
    [InlineData("quantmod-XRAY.csv", "XRAY", "XRAY.Adjusted", false)]
    [InlineData("stooq-aapl.us.txt", "AAPL", "<CLOSE>", true)]
    [InlineData("stooq-polish-spy_us_d.csv", "SPY", "Zamkniecie", true)]
    [InlineData("yahoo-VOO.csv", "VOO", "Adj Close", false)]
    [InlineData("yfinance-multi-old-mixed-calendars.csv", "^DJI", "Adj Close", false)]
    public async Task A_download_serves_its_ticker_from_the_best_column(string file, string ticker, string column, bool warns)
    {
        var set = await Get(Repository.Shared($"as-saved/{file}"), ticker);
        var series = Assert.Single(set.Series);
        Assert.Equal((ticker, column, false, warns ? 1 : 0), (series.Ticker, series.Column, series.IsAsTraded, set.Warnings.Count));
        Assert.Empty(series.Actions);
        Assert.All(series.Bars, bar => Assert.Equal(bar.AdjustedClose, bar.Close));
    }

    [Fact]
    public async Task Tiingo_has_closes_as_traded_and_dividends()
    {
        var series = Assert.Single((await Get(Repository.Shared("as-saved/tiingo-AAPL.csv"))).Series);
        Assert.True(series.IsAsTraded);
        Assert.Equal(new Bar(new DateOnly(2019, 3, 18), 185.0858589775, 188.02, 185.8), series.Bars[0]);
        Assert.Equal([0.77, 0.77, 0.77, 0.77, 0.82], series.Actions.Select(action => action.Dividend));
    }

    [Theory]
    [InlineData("sp500-weekly.csv")]
    [InlineData("paper15-weekly.csv")]
    [InlineData("industries-weekly.csv")]
    public async Task Every_cell_of_a_wide_table_is_read_to_the_last_bit(string name)
    {
        var path = Repository.Shared($"prices/{name}");
        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        var set = await Get(path);

        Assert.Equal(rows[0][1..], set.Series.Select(series => series.Ticker));
        Assert.Empty(set.Warnings);
        foreach (var (index, series) in set.Series.Index())
        {
            var bars = rows.Skip(1).Where(row => row[index + 1].Length > 0)
                .Select(row => new Bar(DateOnly.Parse(row[0], CultureInfo.InvariantCulture),
                    double.Parse(row[index + 1], CultureInfo.InvariantCulture)));
            Assert.True(bars.SequenceEqual(series.Bars), series.Ticker);
        }
    }

    [Fact]
    public async Task A_folder_of_daily_files_gives_the_weekly_table()
    {
        var range = Options with { From = new DateOnly(2019, 1, 4), To = new DateOnly(2026, 7, 10) };
        var daily = WeeklyPrices.Build(await Get(Repository.Shared("prices/paper15-daily")), range);
        var weekly = WeeklyPrices.Build(await Get(Repository.Shared("prices/paper15-weekly.csv")), range);

        Assert.Equal(weekly.Assets.Select(asset => asset.Ticker), daily.Assets.Select(asset => asset.Ticker));
        Assert.Contains("plain closes", Assert.Single(daily.Warnings));
        foreach (var (expected, actual) in weekly.Assets.Zip(daily.Assets))
        {
            Assert.Equal(expected.AdjustedCloses.ToArray(), actual.AdjustedCloses.ToArray(), (a, b) => Math.Abs((a / b) - 1) < 1e-7);
        }
    }
}

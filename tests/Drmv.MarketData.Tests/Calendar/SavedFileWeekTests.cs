using System.Text.Json;
using static Drmv.MarketData.Tests.Calendar.Sample;

namespace Drmv.MarketData.Tests.Calendar;

public class SavedFileWeekTests
{
    [Fact]
    public async Task Files_as_people_save_them_give_the_expected_weeks()
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(Repository.Shared("as-saved/expected.json")));

        Assert.NotEmpty(expected.RootElement.EnumerateObject());
        await Assert.AllAsync(expected.RootElement.EnumerateObject(), async file =>
        {
            var set = await Read($"as-saved/{file.Name}");
            if (file.Value.ValueKind == JsonValueKind.String)
            {
                AssertRefused(() => WeeklyPrices.Build(set, Later), "monthly");
                return;
            }

            var prices = WeeklyPrices.Build(set, Later);
            Assert.Equal(Day(file.Value.GetProperty("lastWeek").GetString()!), prices.LastWeek);
            Assert.Equal(file.Value.GetProperty("weeks").GetInt32(), prices.Weeks);
            foreach (var close in file.Value.GetProperty("lastClose").EnumerateObject())
            {
                var asset = Assert.Single(prices.Assets, asset => close.Name is "" || asset.Ticker == close.Name);
                Assert.Equal(close.Value.GetDouble(), asset.AdjustedCloses[^1], tolerance: 1e-6);
                Assert.Empty(asset.Findings);
            }
        });
    }

    [Fact]
    public async Task A_folder_of_daily_files_gives_the_weeks_of_the_weekly_table()
    {
        var daily = WeeklyPrices.Build(await Read("prices/paper15-daily"), Later);

        var weekly = WeeklyPrices.Build(await Read("prices/paper15-weekly.csv"), Later with { From = daily.FirstWeek });

        Assert.Equal((weekly.FirstWeek, weekly.LastWeek), (daily.FirstWeek, daily.LastWeek));
        Assert.All(weekly.Assets, asset => Assert.Equal(
            asset.AdjustedCloses.ToArray(),
            daily.Assets.Single(other => other.Ticker == asset.Ticker).AdjustedCloses.ToArray(),
            (one, other) => one.Equals(other) || Math.Abs((one / other) - 1) < 1e-5));
    }

    private static Task<PriceSet> Read(string path) =>
        new FileFeed(Repository.Shared(path))
            .GetPricesAsync(new PriceRequest { LastSession = Day("2026-11-30") }, TestContext.Current.CancellationToken);
}

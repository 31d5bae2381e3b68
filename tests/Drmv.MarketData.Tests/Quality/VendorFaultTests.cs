namespace Drmv.MarketData.Tests.Quality;

/// <summary>Yahoo's own faulty prices, against the copies that the yfinance project repaired.</summary>
public sealed class VendorFaultTests : AuditRig
{
    public static MatrixTheoryData<Route, string> Repaired => new(
        Enum.GetValues<Route>(),
        [
            "DODFX-1d-cg-double-count", "JENYX-1d-cg-double-count", "1398-HK-1d-bad-div", "8TRA-DE-1d-missing-div-adjust",
            "4063-T-1d-bad-stock-split", "DEX-AX-1d-bad-stock-split", "CNE-L-1d-bad-stock-split",
        ]);

    public static MatrixTheoryData<Route, string> Doubted => new(
        Enum.GetValues<Route>(),
        ["ADIG-L-1d-bad-div", "KAP-IL-1d-bad-div", "KME-MI-1d-bad-div", "SCR-TO-1d-bad-div", "SERE-L-1d-bad-div", "TEP-PA-1d-bad-div"]);

    public static MatrixTheoryData<Route, string> Sound => new(Enum.GetValues<Route>(), ["CALM-1d-no-bad-divs", "EWG-1d-no-bad-divs", "IBE-MC-1d-no-bad-divs"]);

    [Theory]
    [MemberData(nameof(Repaired))]
    public async Task What_the_records_settle_is_repaired_for_returns_and_accounts(Route route, string name)
    {
        var asset = await AuditAsync(route, name);

        foreach (var (from, to, faulty, right) in DailyReturns(name))
        {
            Assert.Equal(right, AdjustedReturn(asset, from, to), 1e-4);
            Assert.Equal(right, HoldersReturn(asset, from, to), name.StartsWith("CNE", StringComparison.Ordinal) ? 0.03 : 0.008);
            Assert.True(Math.Abs(faulty - right) < 0.001 || IsNamed(asset, to, to), $"{to:O} is not named");
        }

        Assert.Equal(route == Route.Yahoo, asset.IsAsTraded);
    }

    [Theory]
    [MemberData(nameof(Doubted))]
    public async Task What_they_only_put_in_doubt_is_named_and_left_alone(Route route, string name)
    {
        var asset = await AuditAsync(route, name);

        var faults = DailyReturns(name).Where(day => Math.Abs(day.Faulty - day.Right) > 0.01).ToList();
        Assert.NotEmpty(faults);
        Assert.All(faults, day => Assert.True(IsNamed(asset, day.From, day.To), $"{day.To:O} is not named"));
        Assert.All(DailyReturns(name), day => Assert.Equal(day.Faulty, AdjustedReturn(asset, day.From, day.To), 1e-12));
    }

    [Theory]
    [MemberData(nameof(Sound))]
    public async Task Sound_prices_are_untouched_and_raise_no_alarm(Route route, string name)
    {
        var asset = await AuditAsync(route, name);

        Assert.Empty(asset.Findings);
        Assert.All(YahooRow.Read(PathOf(name)), row => Assert.Equal(row.Adjusted, asset.BarOn(row.Date)!.Value.AdjustedClose));
    }

    [Theory]
    [InlineData(Route.File)]
    [InlineData(Route.Yahoo)]
    public async Task A_slip_of_units_stops_the_run(Route route) =>
        Assert.Matches("^ABC .* 2022-05-09", (await Assert.ThrowsAsync<MarketDataException>(() => AuditAsync(route, "AET-L-1d-100x-error"))).Message);

    private static string PathOf(string name) => Repository.Shared($"vendor-faults/{name}.csv");

    private static IEnumerable<(DateOnly From, DateOnly To, double Faulty, double Right)> DailyReturns(string name)
    {
        var (faulty, right) = (YahooRow.Read(PathOf(name)), YahooRow.Read(PathOf($"{name}-fixed")).ToDictionary(row => row.Date, row => row.Adjusted));
        return faulty.Zip(faulty.Skip(1), (before, after) =>
            (before.Date, after.Date, (after.Adjusted / before.Adjusted) - 1, (right[after.Date] / right[before.Date]) - 1));
    }

    private Task<AssetWeeks> AuditAsync(Route route, string name) => AuditAsync(route, YahooRow.Read(PathOf(name)), File.ReadAllText(PathOf(name)));
}

using static Drmv.Worker.Tests.Research.MadeUpMarket;

namespace Drmv.Worker.Tests.Research;

public sealed class BacktestLookAheadTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("rates")]
    [InlineData("members")]
    [InlineData("prices")]
    [InlineData("fund")]
    public async Task Changing_what_comes_later_changes_no_earlier_decision(string changed)
    {
        const int Weeks = 170;
        const int LastShared = 110;
        async Task<string[][]> RunAsync(bool isChanged)
        {
            bool Differs(string input, int week) => isChanged && input == changed && week > LastShared;
            var (prices, others) = (Walk(Weeks), Walk(Weeks, seed: 2));
            (prices[70][1], prices[LastShared][2]) = (double.NaN, double.NaN);
            workspace.WritePrices([.. prices.Select((row, week) => (double[])
            [
                .. row[..4].Select((price, asset) => Differs("prices", week) ? price * others[week][asset] / others[LastShared][asset] : price),
                100 * Math.Pow(1.0005, week) * (Differs("fund", week) ? Math.Pow(1.01, week - LastShared) : 1),
            ])]);
            workspace.WriteRates(Weeks, week => Differs("rates", week) ? 30 : 2);
            var exit = Differs("members", Weeks) ? $"{Friday(LastShared).AddDays(3):O}" : "";
            workspace.Folder.Write("members.csv", $"ticker,start_date,end_date\nA,2000-01-03,{exit}\nB,2000-01-03,\nC,2000-01-03,\nD,{Friday(80):O},\n");

            var rate = changed == "fund" ? "--set RiskFree:Ticker=E" : "--risk-free rates.csv";
            await workspace.JsonAsync($"backtest --prices prices.csv --preset guarded --members members.csv --compare hrp --out out {rate}");
            return [.. Directory.GetFiles(workspace.Folder.PathOf("out"), "*-*.csv").Order().SelectMany(file => workspace.Rows(file))];
        }

        static IEnumerable<string[]> Earlier(string[][] rows) => rows.Where(row => string.CompareOrdinal(row[0], $"{Friday(LastShared):O}") <= 0);
        var (original, other) = (await RunAsync(isChanged: false), await RunAsync(isChanged: true));

        Assert.Equal(Earlier(original), Earlier(other));
        Assert.NotEqual(original, other);
        Assert.Equal(["0", "0.5"], Earlier(original).Where(row => row[1] == "drmv").Select(row => row[^1]).Distinct().Order());
    }

    public void Dispose() => workspace.Dispose();
}

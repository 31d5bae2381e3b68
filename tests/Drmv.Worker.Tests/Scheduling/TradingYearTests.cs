using Drmv.Worker.Tests.Brokers;
using Drmv.Worker.Tests.Brokers.Simulator;
using static Drmv.Tests.TestMarket;

namespace Drmv.Worker.Tests.Scheduling;

public sealed class TradingYearTests
{
    private const int FirstWeek = 14;
    private const int Weeks = 52;

    /// <summary>From July 2024: both clock changes, four Monday holidays, Good Friday and a Friday 4 July.</summary>
    [Fact]
    public async Task Each_week_of_a_year_ends_at_its_target_with_the_brokers_books()
    {
        var (deposit, dividend, midweekSplit, byHand, mondaySplit) = (Wednesday(20), Wednesday(25), Wednesday(30), Wednesday(35), Monday(50));
        var (market, sessions) = (Walks(5, FirstWeek + Weeks + 2), Sessions(FirstWeek + Weeks + 2));
        market["A"] = TradedStock.Walk(1, sessions, new() { [dividend] = 1.25 }, new() { [midweekSplit] = 4, [mondaySplit] = 0.5 });
        await using var broker = await TestBroker.StartAsync("Strategy:Model=drmv Strategy:Window=12 Strategy:Bounds:A:Min=0.1", market, week: Friday(FirstWeek));
        var (account, holidays) = (broker.Account, 0);
        account.FateOf = order => order.Symbol == "B" ? Fate.FillsInParts : Fate.Fills;
        var events = new Dictionary<DateOnly, Action>
        {
            [deposit] = () => account.Post("CSD", 5000),
            [dividend] = () => account.Post("DIV", Math.Round(1.25m * account.Shares["A"], 2), "A"),
            [midweekSplit] = () => account.Split("A", 4),
            [byHand] = () => account.ByHand("A", -3),
            [mondaySplit] = () => account.Split("A", 0.5m),
        };
        void Happen(DateOnly day)
        {
            if (events.Remove(day, out var happen))
            {
                broker.GoTo(day, "09:45");
                happen();
            }
        }

        await using var daemon = new TestDaemon(broker.Workspace, feed: null);
        var run = await daemon.NextRunAsync();
        for (var week = FirstWeek + 1; week <= FirstWeek + Weeks; week++)
        {
            var (session, before) = (Calendar.NextSession(Friday(week - 1)), account.Equity);
            var morning = TestDaemon.NewYork($"{session:O} 10:00");
            var night = await daemon.NextTradeAsync();
            Assert.Equal(("decided", "market-closed", morning), (run.OutcomeName, night.OutcomeName, night.Next?.At));
            holidays += session == Monday(week) ? 0 : 1;
            Happen(session);

            Assert.Equal("done", (await daemon.TradeAtAsync(morning)).OutcomeName);

            Assert.All(run.Outcome!.Week.Decision!.Targets(), target => Assert.Equal(target.Weight, (double)(broker.ValueOf(target.Ticker) / account.Equity), 0.001));
            await broker.AssertBooksAsync(verifies: false);

            Happen(Wednesday(week));
            broker.GoTo(Friday(week), "20:30");
            run = await daemon.NextRunAsync();

            var (valuation, paidIn) = (run.Outcome!.Week.Valuation, Wednesday(week) == deposit ? 5000 : 0);
            Assert.InRange(valuation.Equity - account.Equity, -0.005m, 0.005m);
            Assert.Equal((double)((account.Equity - paidIn) / before) - 1, valuation.Return!.Value, 1e-6);
            await broker.AssertBooksAsync();
        }

        Assert.Equal((4, 0, 0), (holidays, events.Count, account.Duplicates));
        Assert.Distinct(broker.Orders.Select(order => (order.Symbol, PaperAccount.DayOf(order.CreatedAt))));
    }

    private static DateOnly Wednesday(int week) => Monday(week).AddDays(2);
}

using Drmv.MarketData;
using Drmv.Worker.Live;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Tests.Brokers;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage.Released;

/// <summary>Writes a small store from demo prices, with every kind of event and week, several portfolios and a waiting message.</summary>
internal static class SampleStore
{
    /// <summary>The broker that it returns owns the store.</summary>
    public static async Task<TestBroker> WriteAsync(TestStore store)
    {
        // The settings are stored, and this one is a path on the writer's machine. A default is not stored.
        store.Workspace.Environment.Remove("Drmv__Feed__Cache");
        store.Workspace.Environment[SettingsLoader.DefaultCacheVariable] = store.Workspace.Folder.PathOf("cache");
        await WritePlainAsync(store);
        await WriteEventfulAsync(store);
        await WriteHaltedAsync(store);

        var (outbox, now) = (store.Journal.Outbox, store.Workspace.Clock.GetUtcNow());
        await outbox.EnqueueAsync([new("Plain", "target", "sent", "Old news"), new("Plain", "target", "waiting", "News")], now, Token);
        await outbox.FinishAsync((await outbox.ClaimAsync(["target"], now, TimeSpan.FromMinutes(1), Token))!.Id, wasSent: true, Token);
        return await WriteAtBrokerAsync(store);
    }

    /// <summary>An adopted account that is paused, approved and traded, and whose owner pays in, trades and borrows.</summary>
    private static async Task<TestBroker> WriteAtBrokerAsync(TestStore store)
    {
        var broker = await TestBroker.StartAsync(store, "Broker:Approval=manual");
        var account = broker.Account;
        (account.Cash, account.Shares["A"], account.Shares["ZZZ"], account.Prices["ZZZ"]) = (4000, 60, 2, 300);
        await broker.DecideFirstAsync();
        await broker.TradeAsync("needs-approval");
        foreach (var command in (string[])["pause", "resume", "approve"])
        {
            (await store.Workspace.RunAsync(command)).Succeeded();
        }

        await broker.TradeAsync("done");
        broker.GoTo(TestMarket.Monday(5).AddDays(2));
        account.Post("DIV", 5, "A");
        account.Post("CSD", 100);
        account.ByHand("B", 10);
        account.Shares["C"] += 10;
        await broker.DecideAsync(5);
        return broker;
    }

    /// <summary>Fractional shares at the close, under changing strategies.</summary>
    private static async Task WritePlainAsync(TestStore store)
    {
        (int Week, string Settings)[] runs =
        [
            (0, ""),
            (1, "Strategy:ReturnFloor=0.9"),
            (1, "Strategy:ReturnFloor=-0.2 Strategy:Bootstrap:Seed=7 Strategy:Bootstrap:Quantile=0.9"),
            (3, "Strategy:MaxPositions=3 Strategy:TradePenaltyBps=10"),
            (4, "Strategy:RebalanceWeeks=2"),
            (5, "Strategy:MaxTurnover=0.01 Strategy:Bounds:DEMO-A:Min=0.5 Strategy:Groups:calm:Tickers=DEMO-J Strategy:Groups:calm:Max=0.2"),
            (6, "Strategy:Model=two-stage"),
            (7, "Strategy:Model=odm"),
            (8, "Strategy:Model=mv"),
            (9, "Strategy:Model=min-variance"),
        ];
        foreach (var (week, settings) in runs)
        {
            var assignments = $"Portfolios:Plain:Tickers=DEMO-A,DEMO-D,DEMO-G,DEMO-J {settings}".Trim().Split(' ');
            await store.RebalanceAsync(store.Portfolio(assignments), Week(week));
        }
    }

    /// <summary>Whole shares at the open, through a split, dividends, a delisting and cash that comes and goes.</summary>
    private static async Task WriteEventfulAsync(TestStore store)
    {
        var clock = store.Workspace.Clock;
        var demo = new DemoFeed(TradingCalendar.Nyse([]), clock);
        var all = await demo.GetPricesAsync(new() { LastSession = FirstWeek }, Token);
        var (splitter, day) = all.Series
            .SelectMany(series => series.Actions.Where(action => action.SplitRatio != 1).Select(action => (series.Ticker, action.ExDate)))
            .Last(split => split.Ticker is not ("DEMO-J" or "DEMO-L"));
        var first = TradingCalendar.WeekOf(day).AddDays(-7 * 6);

        var portfolio = store.Portfolio(
            $"Portfolios:Eventful:Tickers={splitter},DEMO-J,DEMO-L", "Strategy:Model=equal",
            "Account:Shares=whole", "Account:Fill=next-open", "Account:Commission=1");
        using var loader = new PriceLoader(store.Workspace.Settings(), clock, _ => new Halt(demo, "DEMO-L", first.AddDays(7 * 3), DateOnly.MaxValue));
        var (rebalancer, cashFlows) = (new Rebalancer(store.Journal, loader, clock, (_, _, _) => []), new CashFlowService(store.Journal, clock));
        for (var week = 0; week <= 7; week++)
        {
            await rebalancer.RunAsync(portfolio, first.AddDays(7 * week), isDryRun: false, Token);
            await (week switch
            {
                0 => rebalancer.RunAsync(portfolio, first.AddDays(4), isDryRun: false, Token),
                1 => cashFlows.WithdrawAsync(portfolio, 20_000, Token),
                2 => cashFlows.DepositAsync(portfolio, 5_000.25m, Token),
                _ => Task.CompletedTask,
            });
        }
    }

    /// <summary>A long halt that ends in a loss beyond the cash, with contributions, a reserve and interest.</summary>
    private static async Task WriteHaltedAsync(TestStore store)
    {
        var clock = store.Workspace.Clock;
        var demo = new DemoFeed(TradingCalendar.Nyse([]), clock);
        var portfolio = store.Portfolio(
            "Portfolios:Halted:Tickers=DEMO-A,DEMO-D,DEMO-J", "Strategy:Model=equal",
            "Account:Contribution=100", "Account:ContributionWeeks=2", "Account:CashReserve=500");

        // The path is stored, so it is a bare name.
        const string RatesFile = "sample-rates.csv";
        await File.WriteAllLinesAsync(RatesFile, Enumerable.Range(-60, 70).Select(week => $"{Week(week):O},4.5").Prepend("date,rate"), Token);
        portfolio.Effective["RiskFree"]!["Path"] = RatesFile;
        using var loader = new PriceLoader(store.Workspace.Settings(), clock, _ => new Halt(demo, "DEMO-D", Week(0), Week(5)));
        var rebalancer = new Rebalancer(store.Journal, loader, clock, (_, _, _) => []);
        for (var week = 0; week <= 7; week++)
        {
            await rebalancer.RunAsync(portfolio, Week(week), isDryRun: false, Token);
        }

        File.Delete(RatesFile);
    }

    /// <summary>A ticker has no prices between two days, and is worth a third less after them.</summary>
    private sealed class Halt(IPriceFeed feed, string ticker, DateOnly lastDay, DateOnly lastHaltedDay) : IPriceFeed
    {
        public async Task<PriceSet> GetPricesAsync(PriceRequest request, CancellationToken cancellationToken = default)
        {
            var prices = await feed.GetPricesAsync(request, cancellationToken);
            return prices with { Series = [.. prices.Series.Select(series => series.Ticker == ticker ? Cut(series) : series)] };
        }

        private PriceSeries Cut(PriceSeries series) => series with
        {
            Bars = [.. series.Bars.Where(bar => bar.Date <= lastDay), .. series.Bars.Where(bar => bar.Date > lastHaltedDay).Select(Fallen)],
            Actions = [.. series.Actions.Where(action => action.ExDate <= lastDay)],
        };

        private static Bar Fallen(Bar bar) => bar with { Open = bar.Open * 0.65, Close = bar.Close * 0.65, AdjustedClose = bar.AdjustedClose * 0.65 };
    }
}

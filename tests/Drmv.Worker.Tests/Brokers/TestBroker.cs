using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Drmv.Engine.Accounting;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Storage;
using Drmv.Worker.Tests.Brokers.Simulator;
using Drmv.Worker.Tests.Storage;
using static Drmv.Tests.TestMarket;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>An equal-weight portfolio with a store, a feed and a broker on loopback. It starts on a Friday evening, with 10,000 in cash.</summary>
internal sealed partial class TestBroker : IAsyncDisposable
{
    public const string DescriptionFile = "recorded/alpaca-trading-api.json";

    private static readonly Lazy<AlpacaDescription?> Description = new(() =>
        Path.Combine(Repository.Root, "..", "shared", DescriptionFile) is var path && File.Exists(path) ? new(path) : null);

    private static readonly ConcurrentDictionary<string, bool> CheckedShapes = new();

    private TestBroker(TestStore store, TestMarket market)
    {
        (Store, Market) = (store, market);
        Account = new(() => Workspace.Clock.GetUtcNow() + ClockLead, Quote) { Cash = 10_000 };
    }

    public TestStore Store { get; }

    public TestMarket Market { get; }

    public PaperAccount Account { get; }

    public AlpacaSimulator Simulator { get; private set; } = null!;

    public VendorServer Vendors { get; private set; } = null!;

    /// <summary>How far the broker's clock is ahead of the program's.</summary>
    public TimeSpan ClockLead { get; set; }

    public Workspace Workspace => Store.Workspace;

    /// <summary>The program's orders that the broker accepted.</summary>
    public List<PaperOrder> Orders => Account.Orders.FindAll(order => !order.IsByHand);

    /// <summary>Four stocks that stay at 100, 50, 20 and 10.</summary>
    public static TestMarket Flat(DateOnly? around = null) => new()
    {
        ["A"] = Stock(_ => 100, around),
        ["B"] = Stock(_ => 50, around),
        ["C"] = Stock(_ => 20, around),
        ["D"] = Stock(_ => 10, around),
    };

    /// <summary>A stock with one price a day, from four weeks before a Friday to seven after it.</summary>
    public static TradedStock Stock(Func<DateOnly, double> price, DateOnly? around = null) =>
        new([.. Enumerable.Range(-32, 82).Select((around ?? Friday(4)).AddDays).Where(Calendar.IsSession).Select(day => new TradedDay(day, price(day), price(day)))]);

    /// <summary>The first week is <c>Friday(4)</c>, unless another is given.</summary>
    /// <param name="settings">As <c>--set</c> takes them, with spaces in between.</param>
    public static async Task<TestBroker> StartAsync(string settings = "", TestMarket? market = null, StoreKind kind = StoreKind.Sqlite, DateOnly? week = null) =>
        await StartAsync(await TestStore.CreateAsync(kind), settings, market, week);

    /// <summary>Takes over the store, and disposes of it.</summary>
    public static async Task<TestBroker> StartAsync(TestStore store, string settings, TestMarket? market = null, DateOnly? week = null)
    {
        var broker = new TestBroker(store, market ?? Flat(week));
        broker.Vendors = await broker.Market.ServeAsync(broker.Workspace);
        broker.Simulator = await AlpacaSimulator.StartAsync(broker.Account);
        broker.Simulator.Serve(broker.Workspace);
        broker.Set($"Feed:Kind=tiingo Feed:SteadyPrices={string.Join(',', broker.Market.Keys)} Strategy:Model=equal Strategy:Window=2 Account:CostBps=0 {settings}");
        broker.GoTo(week ?? Friday(4), "20:30");
        return broker;
    }

    /// <summary>Carries out the first decision, and goes to the Wednesday after.</summary>
    public static async Task<TestBroker> InvestedAsync(string settings = "", TestMarket? market = null)
    {
        var broker = await StartAsync(settings, market);
        await broker.DecideFirstAsync();
        await broker.TradeAsync("done");
        broker.GoTo(Monday(5).AddDays(2));
        return broker;
    }

    public void Set(string settings)
    {
        foreach (var parts in settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(assignment => assignment.Split('=', 2)))
        {
            Workspace.Environment[$"Drmv__{parts[0].Replace(":", "__", StringComparison.Ordinal)}"] = parts[1];
        }
    }

    /// <summary>Moves both clocks to a time in New York, and the feed to that day.</summary>
    public void GoTo(DateOnly day, string time = "10:00")
    {
        var moment = Scheduling.TestDaemon.NewYork($"{day:O} {time}");
        Vendors.Today = day;
        (moment < Workspace.Clock.GetUtcNow() ? Workspace.Clock.AdjustTime : (Action<DateTimeOffset>)Workspace.Clock.SetUtcNow)(moment);
    }

    public async Task<RunResult> DecideAsync(int week)
    {
        GoTo(Friday(week), "20:30");
        return (await Workspace.RunAsync("rebalance")).Succeeded();
    }

    /// <summary>Decides the first week, and goes to Monday morning.</summary>
    public async Task DecideFirstAsync()
    {
        await DecideAsync(4);
        GoTo(Monday(5));
    }

    /// <summary>Makes a pass, which must end with this status and its exit code.</summary>
    public async Task<JsonNode> TradeAsync(string status, string flags = "")
    {
        var result = await Workspace.RunAsync($"trade --json {flags}");
        Assert.True(result.Out.Length > 0, result.Error);
        var pass = result.Json["portfolios"]![0]!;
        Assert.True((string?)pass["status"] == status, $"Not {status}: {result.Out}{result.Error}");
        Assert.Equal(status == "partly-done" ? 6 : 0, result.ExitCode);
        return pass;
    }

    public Task<StoredAccount> LoadAsync() => Store.Journal.LoadAsync("default", Token);

    public async Task<BrokerState> StateAsync() => (await LoadAsync()).Broker!;

    public async Task<WeekValued> ValuationAsync() => (await LoadAsync()).Account.LastValuation!;

    public decimal ValueOf(string symbol) => Account.Shares.GetValueOrDefault(symbol) * Account.PriceOf(symbol)!.Value;

    /// <summary>The books have the broker's cash and shares exactly, no order of ours borrowed, and the store verifies.</summary>
    public async Task AssertBooksAsync(bool verifies = true)
    {
        var stored = await LoadAsync();
        var booked = stored.Account.Positions.Select(held => (held.Key.Replace('-', '.'), held.Value.Quantity))
            .Concat(stored.Broker!.Outside.Select(position => (position.Symbol, position.Quantity)));
        Assert.Equal(Account.Shares.Where(held => held.Value != 0).Select(held => (held.Key, held.Value)).Order(), booked.Order());
        Assert.Equal(Account.Cash, stored.Account.FreeCash());
        Assert.Equal(0, Account.LowestCash);
        if (verifies)
        {
            await Store.VerifyAsync();
        }
    }

    /// <summary>Each symbol is within five of its value.</summary>
    public void AssertValues(params (string Symbol, decimal Value)[] values) =>
        Assert.All(values, expected => Assert.InRange(ValueOf(expected.Symbol), expected.Value - 5, expected.Value + 5));

    public void AssertEqualWeights(decimal each = 2500) => AssertValues([.. Market.Keys.Select(ticker => (ticker.Replace('-', '.'), each))]);

    /// <summary>Also checks every form of call and reply against Alpaca's description, where that is at hand.</summary>
    public async ValueTask DisposeAsync()
    {
        await Simulator.DisposeAsync();
        await Vendors.DisposeAsync();
        await Store.DisposeAsync();
        if (Description.Value is { } description)
        {
            var calls = Simulator.Calls.Where(call => CheckedShapes.TryAdd(Numbers().Replace($"{call}{string.Concat(call.Query)}", "0"), true)).ToList();
            lock (description)
            {
                Assert.Empty(calls.SelectMany(description.Violations));
            }
        }
    }

    [GeneratedRegex("[0-9a-f]*[0-9][0-9a-f.-]*")]
    private static partial Regex Numbers();

    /// <summary>The day's open until the close.</summary>
    private decimal? Quote(string symbol)
    {
        var (today, closed) = (Account.Today, Calendar.LatestClosedSession(Account.Now));
        return !Market.TryGetValue(symbol.Replace('.', '-'), out var stock) ? null
            : stock.Days.Last(day => day.Date <= today) is var last && last.Date > closed ? (decimal)last.Open
            : (decimal)last.Close;
    }
}

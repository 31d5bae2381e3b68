using System.Text.Json.Nodes;
using CsCheck;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using Drmv.Worker.Output;
using Drmv.Worker.Storage.Format;
using static Drmv.Worker.Tests.Storage.JournalTests;

namespace Drmv.Worker.Tests.Storage.Format;

public sealed class FormatTests
{
    private static readonly DateOnly Friday = new(2024, 1, 5);
    private static readonly DateOnly Monday = new(2024, 1, 8);

    private static readonly Gen<double> Doubles = Gen.OneOf(Gen.Double, Gen.Const(double.PositiveInfinity));

    private static readonly (AccountEvent Event, string Stored)[] Events =
    [
        (new AccountOpened(1.50m, true), """opened {"cash":"1.50","synthetic":true}"""),
        (new Deposited(0.0000000000000000000000000001m), """deposited {"amount":"0.0000000000000000000000000001"}"""),
        (new Withdrawn(Paid: 1, Owed: 2), """withdrawn {"paid":"1","owed":"2"}"""),
        (new WithdrawalPaid(Amount: 1, StillOwed: 2), """withdrawal-paid {"amount":"1","stillOwed":"2"}"""),
        (new TickersSeen(["B", "A"]), """tickers-seen {"tickers":["B","A"]}"""),
        (new PositionsMarked([new("A", new(1, Friday))]), """marked {"marks":[{"ticker":"A","price":"1","date":"2024-01-05"}]}"""),
        (new PositionsMarked([new("A", new(1, Friday) { Earlier = new(0.5f, 2) })]),
            """marked {"marks":[{"ticker":"A","price":"1","date":"2024-01-05","earlier":[0.5,2]}]}"""),
        (new DividendPaid("A", Monday, PerShare: 1, Amount: 2), """dividend {"ticker":"A","exDate":"2024-01-08","perShare":"1","amount":"2"}"""),
        (new PositionRecounted("A", null, Quantity: 1, Price: 2, Cash: 3),
            """recounted {"ticker":"A","splitDate":null,"quantity":"1","price":"2","cash":"3"}"""),
        (new PositionCashedOut("A", 1), """cashed-out {"ticker":"A","amount":"1"}"""),
        (new PositionCashedOut("A", 1) { IsProvisional = true }, """provisionally-cashed-out {"ticker":"A","amount":"1"}"""),
        (new ValueCorrected("A", Friday, -1), """value-corrected {"ticker":"A","since":"2024-01-05","amount":"-1"}"""),
        (new DebtRepaid(1), """debt-repaid {"amount":"1"}"""),
        (new InterestPaid(Friday, Rate: 0.001, Amount: 2), """interest {"week":"2024-01-05","rate":0.001,"amount":"2"}"""),
        (new CashAdjusted(-1, IsCost: true), """cash-adjusted {"amount":"-1","cost":true}"""),
        (new SharesTransferred("A", 1, new(2, Friday)), """shares-transferred {"ticker":"A","quantity":"1","price":"2","date":"2024-01-05"}"""),
        (new FlowsInvested(), "flows-invested {}"),
        (new Borrowed(1), """borrowed {"amount":"1"}"""),
        (new WeekValued(Friday, Equity: 1, Cash: 2, Return: 0.1 + 0.2, Turnover: 0.5, Costs: 3),
            """valued {"week":"2024-01-05","cash":"2","equity":"1","costs":"3","return":0.30000000000000004,"turnover":0.5}"""),
        (new WeekEnded(Friday, WeekStatus.OffWeek), """ended {"week":"2024-01-05","status":"off-week"}"""),
        (new OrdersPlaced([new("A", -1, new(2, Friday))]),
            """orders-placed {"orders":[{"ticker":"A","quantity":"-1","price":"2","date":"2024-01-05"}]}"""),
        (new OrdersClosed(["A"], Lapsed: true), """orders-closed {"tickers":["A"],"lapsed":true}"""),
        (new Filled(Friday, Monday, "A", Quantity: -1, Price: 2, Cost: 3),
            """filled {"week":"2024-01-05","date":"2024-01-08","ticker":"A","quantity":"-1","price":"2","cost":"3"}"""),
    ];

    [Fact]
    public void Every_kind_of_event_has_a_fixed_text_and_reads_back()
    {
        var kinds = typeof(AccountEvent).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(AccountEvent)));
        Assert.Empty(kinds.Except(Events.Select(sample => sample.Event.GetType())));
        Assert.All(Events, sample =>
        {
            var row = EventRow.Of(1, 1, sample.Event);
            Assert.Equal(sample.Stored, $"{row.Kind} {row.Body}");
            Assert.Equal(Dump(sample.Event), Dump(row.ParseIntact()));
        });
    }

    [Fact]
    public void Every_model_and_status_has_a_stored_name()
    {
        Assert.All(Enum.GetValues<Model>(), model => Assert.Equal(model, ReadBack(StrategyFormat.Write(new() { Model = model })).Model));
        Assert.All(Enum.GetValues<WeekStatus>(), status => Assert.Equal(status, StoredNames.StatusOf(StoredNames.NameOf(status))));
    }

    [Theory]
    [InlineData(Model.Drmv, "drmv")]
    [InlineData(Model.Mv, "mv")]
    [InlineData(Model.Odm, "odm")]
    [InlineData(Model.TwoStage, "two-stage")]
    [InlineData(Model.MinVariance, "min-variance")]
    [InlineData(Model.Equal, "equal")]
    public void A_released_model_keeps_its_stored_name(Model model, string name) =>
        Assert.Equal(name, (string?)StrategyFormat.Write(new() { Model = model })["model"]);

    [Theory]
    [InlineData("house")]
    [InlineData("mv")]
    public void A_plugins_model_is_read_by_name_and_never_taken_for_a_built_in_one(string name) =>
        Assert.Equal(new StoredPluginModel(name), ReadBack(StrategyFormat.Write(new() { CustomModel = new AllInFirst(name) })).ActiveModel);

    [Fact]
    public void An_unknown_model_that_is_not_a_plugins_is_damage()
    {
        var body = StrategyFormat.Write(new());
        body["model"] = "house";

        Assert.Equal("\"house\" is not a model", Assert.Throws<StoredFormatException>(() => ReadBack(body)).Message);
    }

    [Fact]
    public void An_unproved_decision_is_read_back_and_shown_without_a_gap()
    {
        var allocation = Allocator.Allocate(new(Friday, ["B", "A"], [0.1, -0.1, 0.02, 0.03]), new() { CustomModel = new AllInFirst("house") });
        var written = new WeekRecord(new(Friday, 1, 2, null, 0.5, 3), WeekStatus.Decided) { Decision = new(Friday, "house", allocation, [], [], 6, 0) };
        var proved = written with { Decision = written.Decision with { Allocation = allocation with { Gap = 1e-9 } } };

        var week = WeekRow.Of(1, written).ParseIntact();

        var json = JsonNode.Parse(AccountJson.Allocation(week.Decision!).ToText())!;
        Assert.Equal(("house", null, false), ((string?)json["model"], (double?)json["gap"], (bool)json["proved"]!));
        Assert.Equal([null, null], HistoryRows.Of(HistoryTable.Decisions, week, withCashWeight: false).Select(row => row[6]));
        Assert.Null(AccountStatistics.Of([week], 0).MaxGap);
        Assert.Equal(1e-9, AccountStatistics.Of([week, proved], 0).MaxGap);
    }

    [Fact]
    public void Money_and_doubles_keep_every_digit() => Gen.Select(Gen.Decimal, Doubles).Sample(
        (money, real) =>
        {
            var text = new JsonObject { ["money"] = Stored.Money(money), ["real"] = Stored.Real(real) }.ToJsonString();
            Assert.Equal((money, real), Field.Parse(text, body => (body["money"].Money(), body["real"].Real())));
        },
        seed: "0N0XIzNsQ0O2",
        iter: 2000,
        threads: 1);

    [Fact]
    public void Inputs_keep_every_option_and_every_return()
    {
        var strategy = new StrategyOptions
        {
            Model = Model.TwoStage,
            Gamma = 0.3,
            Theta = 0.01,
            ReturnFloor = -0.2,
            Bootstrap = new() { Resamples = 7, Quantile = 0.9, Scale = 0.5, Seed = long.MinValue },
            Limits = new()
            {
                MinWeight = 0.1,
                MaxWeight = 0.8,
                Bounds = new Dictionary<string, WeightBounds> { ["Nestlé"] = new() { Min = 0.2 } },
                Groups = new Dictionary<string, GroupLimit> { ["all"] = new() { Tickers = ["B"], Min = 0.25, Max = 0.75 } },
                MaxTurnover = 0.4,
                TradePenaltyBps = 10,
                MaxPositions = 2,
            },
        };
        var inputs = new DecisionInputs(new(Friday, ["Nestlé", "B"], [0.1 + 0.2, -1, double.Epsilon, 1.0 / 3]), [1.0 / 3, 2.0 / 3], strategy);

        var row = InputsRow.Of(Friday, inputs);
        var read = row.ParseIntact();

        Assert.Equal(Dump(strategy), Dump(read.Strategy));
        Assert.Equal(inputs.Held, read.Held);
        Assert.Equal(["Nestlé", "B"], read.Window.Tickers);
        Assert.Equal(Friday, read.Window.LastWeek);
        Assert.Equal([0.1 + 0.2, -1, double.Epsilon, 1.0 / 3], [.. read.Window.ReturnsOf(0), .. read.Window.ReturnsOf(1)]);
        Assert.Equal(4 * sizeof(double), row.Returns.Length);
        Assert.True(read.Strategy.Limits.Bounds.ContainsKey("NESTLÉ"));
    }

    [Fact]
    public void A_week_keeps_every_optional_part()
    {
        var window = new ReturnWindow(Friday, ["B", "A"], [0.1, -0.1, 0.02, 0.03]);
        var allocation = Allocator.Allocate(window, new()) with { ImpliedGamma = 2, SelectionGap = 0.5, Warnings = ["cap"] };
        var week = new WeekRecord(new(Friday, 1, 2, null, 0.5, 3), WeekStatus.Decided)
        {
            Decision = new(Friday, "odm", allocation, [new("C", "short")], [new("A", 4, new(5, Friday))], 6, 0.25),
            Reason = "why",
            Warnings = ["warned"],
            Findings = ["found"],
            IsLate = true,
        };

        Assert.Equal(Dump(week), Dump(WeekRow.Of(1, week).ParseIntact()));
    }

    private static StrategyOptions ReadBack(JsonObject body) => Field.Parse(body.ToJsonString(), StrategyFormat.Read);

    private sealed record AllInFirst(string Name) : IPortfolioModel
    {
        public IReadOnlyList<double> ChooseWeights(ReturnWindow window, StrategyOptions options, IReadOnlyList<double>? held) => [1, 0];
    }
}

using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Worker.Brokers.Books;
using static Drmv.Worker.Storage.Format.Stored;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored form of events. Every name here is kept for good.</summary>
internal static class EventFormat
{
    public static (string Kind, JsonObject Body) Write(AccountEvent happened) => happened switch
    {
        AccountOpened opened => ("opened", new() { ["cash"] = Money(opened.Cash), ["synthetic"] = opened.IsSynthetic }),
        Deposited deposit => ("deposited", new() { ["amount"] = Money(deposit.Amount) }),
        Withdrawn withdrawal => ("withdrawn", new() { ["paid"] = Money(withdrawal.Paid), ["owed"] = Money(withdrawal.Owed) }),
        WithdrawalPaid paid => ("withdrawal-paid", new() { ["amount"] = Money(paid.Amount), ["stillOwed"] = Money(paid.StillOwed) }),
        TickersSeen seen => ("tickers-seen", new() { ["tickers"] = List(seen.Tickers) }),
        PositionsMarked marked => (
            "marked", new() { ["marks"] = List(marked.Marks, mark => WithMark(new() { ["ticker"] = mark.Ticker }, mark.Mark)) }),
        DividendPaid dividend => ("dividend", new()
        {
            ["ticker"] = dividend.Ticker,
            ["exDate"] = Day(dividend.ExDate),
            ["perShare"] = Money(dividend.PerShare),
            ["amount"] = Money(dividend.Amount),
        }),
        PositionRecounted recount => ("recounted", new()
        {
            ["ticker"] = recount.Ticker,
            ["splitDate"] = Day(recount.SplitDate),
            ["quantity"] = Money(recount.Quantity),
            ["price"] = Money(recount.Price),
            ["cash"] = Money(recount.Cash),
        }),
        PositionCashedOut cashed => (
            cashed.IsProvisional ? "provisionally-cashed-out" : "cashed-out", new() { ["ticker"] = cashed.Ticker, ["amount"] = Money(cashed.Amount) }),
        ValueCorrected corrected => (
            "value-corrected", new() { ["ticker"] = corrected.Ticker, ["since"] = Day(corrected.Since), ["amount"] = Money(corrected.Amount) }),
        DebtRepaid repaid => ("debt-repaid", new() { ["amount"] = Money(repaid.Amount) }),
        InterestPaid interest => (
            "interest", new() { ["week"] = Day(interest.Week), ["rate"] = Real(interest.Rate), ["amount"] = Money(interest.Amount) }),
        CashAdjusted adjusted => ("cash-adjusted", new() { ["amount"] = Money(adjusted.Amount), ["cost"] = adjusted.IsCost }),
        SharesTransferred transfer => ("shares-transferred", WriteOrder(new(transfer.Ticker, transfer.Quantity, transfer.Mark))),
        FlowsInvested => ("flows-invested", []),
        Borrowed loan => ("borrowed", new() { ["amount"] = Money(loan.Amount) }),
        BrokerEvent atBroker => BrokerFormat.Write(atBroker),
        WeekValued valued => ("valued", WriteValuation(valued)),
        WeekEnded ended => ("ended", new() { ["week"] = Day(ended.Week), ["status"] = StoredNames.NameOf(ended.Status) }),
        OrdersPlaced placed => ("orders-placed", new() { ["orders"] = List(placed.Orders, WriteOrder) }),
        OrdersClosed closed => ("orders-closed", new() { ["tickers"] = List(closed.Tickers), ["lapsed"] = closed.Lapsed }),
        Filled fill => ("filled", new()
        {
            ["week"] = Day(fill.Week),
            ["date"] = Day(fill.Date),
            ["ticker"] = fill.Ticker,
            ["quantity"] = Money(fill.Quantity),
            ["price"] = Money(fill.Price),
            ["cost"] = Money(fill.Cost),
        }),
        _ => throw new InvalidOperationException($"{happened.GetType().Name} has no stored form."),
    };

    public static AccountEvent Read(string kind, Field body) => kind switch
    {
        "opened" => new AccountOpened(Cash: body["cash"].Money(), IsSynthetic: body["synthetic"].Flag()),
        "deposited" => new Deposited(body["amount"].Money()),
        "withdrawn" => new Withdrawn(Paid: body["paid"].Money(), Owed: body["owed"].Money()),
        "withdrawal-paid" => new WithdrawalPaid(Amount: body["amount"].Money(), StillOwed: body["stillOwed"].Money()),
        "tickers-seen" => new TickersSeen(body["tickers"].Texts()),
        "marked" => new PositionsMarked(body["marks"].List(mark => new TickerMark(mark["ticker"].Text(), ReadMark(mark)))),
        "dividend" => new DividendPaid(
            body["ticker"].Text(), body["exDate"].Day(), PerShare: body["perShare"].Money(), Amount: body["amount"].Money()),
        "recounted" => new PositionRecounted(
            body["ticker"].Text(),
            body["splitDate"].OrNull?.Day(),
            Quantity: body["quantity"].Money(),
            Price: body["price"].Money(),
            Cash: body["cash"].Money()),
        "cashed-out" => new PositionCashedOut(body["ticker"].Text(), body["amount"].Money()),
        "provisionally-cashed-out" => new PositionCashedOut(body["ticker"].Text(), body["amount"].Money()) { IsProvisional = true },
        "value-corrected" => new ValueCorrected(body["ticker"].Text(), body["since"].Day(), body["amount"].Money()),
        "debt-repaid" => new DebtRepaid(body["amount"].Money()),
        "interest" => new InterestPaid(body["week"].Day(), body["rate"].Real(), body["amount"].Money()),
        "cash-adjusted" => new CashAdjusted(body["amount"].Money(), body["cost"].Flag()),
        "shares-transferred" => new SharesTransferred(body["ticker"].Text(), body["quantity"].Money(), ReadMark(body)),
        "flows-invested" => new FlowsInvested(),
        "borrowed" => new Borrowed(body["amount"].Money()),
        "valued" => ReadValuation(body),
        "ended" => new WeekEnded(body["week"].Day(), StoredNames.StatusOf(body["status"].Text())),
        "orders-placed" => new OrdersPlaced(body["orders"].List(ReadOrder)),
        "orders-closed" => new OrdersClosed(body["tickers"].Texts(), body["lapsed"].Flag()),
        "filled" => new Filled(
            Week: body["week"].Day(),
            Date: body["date"].Day(),
            Ticker: body["ticker"].Text(),
            Quantity: body["quantity"].Money(),
            Price: body["price"].Money(),
            Cost: body["cost"].Money()),
        _ => BrokerFormat.ReadEvent(kind, body) ?? throw new StoredFormatException($"\"{kind}\" is not a kind of event"),
    };

    public static JsonObject WriteValuation(WeekValued valued) => new()
    {
        ["week"] = Day(valued.Week),
        ["cash"] = Money(valued.Cash),
        ["equity"] = Money(valued.Equity),
        ["costs"] = Money(valued.Costs),
        ["return"] = Real(valued.Return),
        ["turnover"] = Real(valued.Turnover),
    };

    public static WeekValued ReadValuation(Field body) => new(
        body["week"].Day(),
        Equity: body["equity"].Money(),
        Cash: body["cash"].Money(),
        Return: body["return"].OrNull?.Real(),
        Turnover: body["turnover"].Real(),
        Costs: body["costs"].Money());

    public static JsonObject WriteOrder(Order order) =>
        WithMark(new() { ["ticker"] = order.Ticker, ["quantity"] = Money(order.Quantity) }, order.Mark);

    public static Order ReadOrder(Field body) => new(body["ticker"].Text(), body["quantity"].Money(), ReadMark(body));

    public static JsonObject WithMark(JsonObject body, Mark mark)
    {
        body["price"] = Money(mark.Price);
        body["date"] = Day(mark.Date);
        if (mark.Earlier != default)
        {
            body["earlier"] = new JsonArray(mark.Earlier.WeekBefore, mark.Earlier.FourWeeksBefore);
        }

        return body;
    }

    public static Mark ReadMark(Field body) => new(body["price"].Money(), body["date"].Day())
    {
        Earlier = body.Optional("earlier")?.List(close => (float)close.Real()) switch
        {
            null => default,
            [var weekBefore, var fourWeeksBefore] => new(weekBefore, fourWeeksBefore),
            _ => throw new StoredFormatException("earlier is not a pair of closes"),
        },
    };
}

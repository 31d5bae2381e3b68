using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using static Drmv.Worker.Storage.Format.Stored;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored form of an account's snapshot. Tickers are sorted, so equal accounts have equal text.</summary>
internal static class AccountFormat
{
    public static JsonObject Write(Account account) => new()
    {
        ["open"] = account.IsOpen,
        ["synthetic"] = account.IsSynthetic,
        ["cash"] = Money(account.Cash),
        ["owed"] = Money(account.Owed),
        ["debt"] = Money(account.Debt),
        ["positions"] = Map(
            account.Positions.OrderBy(held => held.Key, StringComparer.Ordinal),
            position => EventFormat.WithMark(new() { ["quantity"] = Money(position.Quantity) }, position.Mark)),
        ["waiting"] = List(account.Waiting, EventFormat.WriteOrder),
        ["provisional"] = List(account.Provisional, value => new JsonObject
        {
            ["ticker"] = value.Ticker,
            ["quantity"] = Money(value.Quantity),
            ["from"] = EventFormat.WithMark([], value.From),
            ["to"] = value.To is { } to ? EventFormat.WithMark([], to) : null,
        }),
        ["firstWeek"] = Day(account.FirstWeek),
        ["seenTickers"] = List(account.SeenTickers.Order(StringComparer.Ordinal)),
        ["lastValuation"] = account.LastValuation is { } valued ? EventFormat.WriteValuation(valued) : null,
        ["lastStatus"] = account.LastStatus is { } status ? StoredNames.NameOf(status) : null,
        ["lastDecidedWeek"] = Day(account.LastDecidedWeek),
        ["running"] = new JsonObject
        {
            ["basis"] = Money(account.Running.Basis),
            ["idleFlows"] = Money(account.Running.IdleFlows),
            ["growth"] = Real(account.Running.Growth),
            ["traded"] = Money(account.Running.Traded),
            ["costs"] = Money(account.Running.Costs),
        },
    };

    public static Account Read(Field body) => new()
    {
        IsOpen = body["open"].Flag(),
        IsSynthetic = body["synthetic"].Flag(),
        Cash = body["cash"].Money(),
        Owed = body["owed"].Money(),
        Debt = body.Optional("debt")?.Money() ?? 0,
        Positions = body["positions"].Map(position => new Position(position["quantity"].Money(), EventFormat.ReadMark(position))),
        Waiting = body["waiting"].List(EventFormat.ReadOrder),
        Provisional = body.Optional("provisional")?.List(ReadProvisional) ?? [],
        FirstWeek = body.Optional("firstWeek")?.Day(),
        SeenTickers = body["seenTickers"].Texts().ToHashSet(StringComparer.OrdinalIgnoreCase),
        LastValuation = body["lastValuation"].OrNull is { } valued ? EventFormat.ReadValuation(valued) : null,
        LastStatus = body["lastStatus"].OrNull is { } status ? StoredNames.StatusOf(status.Text()) : null,
        LastDecidedWeek = body["lastDecidedWeek"].OrNull?.Day(),
        Running = ReadRunning(body["running"]),
    };

    private static ProvisionalValue ReadProvisional(Field body) => new(
        body["ticker"].Text(),
        body["quantity"].Money(),
        EventFormat.ReadMark(body["from"]),
        body["to"].OrNull is { } to ? EventFormat.ReadMark(to) : null);

    private static WeekToDate ReadRunning(Field body) => new(
        Basis: body["basis"].Money(),
        IdleFlows: body["idleFlows"].Money(),
        Growth: body["growth"].Real(),
        Traded: body["traded"].Money(),
        Costs: body["costs"].Money());
}

using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Strategy;
using static Drmv.Worker.Storage.Format.Stored;

namespace Drmv.Worker.Storage.Format;

/// <summary>The stored form of a week and its decision. Every name here is kept for good.</summary>
internal static class WeekFormat
{
    public static JsonObject Write(WeekRecord week) => new()
    {
        ["valuation"] = EventFormat.WriteValuation(week.Valuation),
        ["decision"] = week.Decision is { } decision ? WriteDecision(decision) : null,
        ["cashRate"] = Real(week.CashRate),
        ["reason"] = week.Reason,
        ["warnings"] = List(week.Warnings),
        ["findings"] = List(week.Findings),
        ["late"] = week.IsLate,
    };

    public static WeekRecord Read(WeekStatus status, Field body) => new(EventFormat.ReadValuation(body["valuation"]), status)
    {
        Decision = body["decision"].OrNull is { } decision ? ReadDecision(decision) : null,
        CashRate = body.Optional("cashRate")?.Real(),
        Reason = body["reason"].OrNull?.Text(),
        Warnings = body["warnings"].Texts(),
        Findings = body["findings"].Texts(),
        IsLate = body["late"].Flag(),
    };

    private static JsonObject WriteDecision(Decision decision) => new()
    {
        ["week"] = Day(decision.Week),
        ["model"] = decision.ModelName,
        ["allocation"] = WriteAllocation(decision.Allocation),
        ["excluded"] = List(decision.Excluded, left => new JsonObject { ["ticker"] = left.Ticker, ["reason"] = left.Reason }),
        ["orders"] = List(decision.Orders, EventFormat.WriteOrder),
        ["cashAfter"] = Money(decision.CashAfter),
        ["distance"] = Real(decision.Distance),
        ["cashWeight"] = Real(decision.CashWeight),
        ["cashFund"] = decision.CashFund,
        ["meanBound"] = Real(decision.MeanBound),
    };

    private static Decision ReadDecision(Field body) => new(
        body["week"].Day(),
        body["model"].Text(),
        ReadAllocation(body["allocation"]),
        body["excluded"].List(left => new Exclusion(Ticker: left["ticker"].Text(), Reason: left["reason"].Text())),
        body["orders"].List(EventFormat.ReadOrder),
        body["cashAfter"].Money(),
        body["distance"].Real())
    {
        CashWeight = body.Optional("cashWeight")?.Real() ?? 0,
        CashFund = body.Optional("cashFund")?.Text(),
        MeanBound = body.Optional("meanBound")?.Real(),
    };

    private static JsonObject WriteAllocation(Allocation allocation) => new()
    {
        ["weights"] = Map(allocation.Tickers.Zip(allocation.Weights, KeyValuePair.Create), weight => Real(weight)),
        ["theta"] = Real(allocation.Theta),
        ["objective"] = Real(allocation.Objective),
        ["gap"] = Real(allocation.Gap),
        ["expectedReturn"] = Real(allocation.ExpectedReturn),
        ["std"] = Real(allocation.Std),
        ["worstCaseReturn"] = Real(allocation.WorstCaseReturn),
        ["worstCaseStd"] = Real(allocation.WorstCaseStd),
        ["impliedGamma"] = Real(allocation.ImpliedGamma),
        ["selectionGap"] = Real(allocation.SelectionGap),
        ["warnings"] = List(allocation.Warnings),
    };

    private static Allocation ReadAllocation(Field body)
    {
        var weights = body["weights"].Members();
        return new()
        {
            Tickers = weights.ConvertAll(weight => weight.Key),
            Weights = weights.ConvertAll(weight => weight.Value.Real()),
            Theta = body["theta"].Real(),
            Objective = body["objective"].Real(),
            Gap = body["gap"].Real(),
            ExpectedReturn = body["expectedReturn"].Real(),
            Std = body["std"].Real(),
            WorstCaseReturn = body["worstCaseReturn"].Real(),
            WorstCaseStd = body["worstCaseStd"].Real(),
            ImpliedGamma = body["impliedGamma"].OrNull?.Real(),
            SelectionGap = body["selectionGap"].OrNull?.Real(),
            Warnings = body["warnings"].Texts(),
        };
    }
}

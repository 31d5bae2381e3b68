using System.Text.Json.Nodes;
using Drmv.Engine;
using Drmv.Strategy;

namespace Drmv.Worker.Settings;

/// <summary>The <c>Account</c> settings.</summary>
internal static class AccountSection
{
    private const double MaxMoney = 1e12;

    /// <summary>Amounts are kept to eight decimals, so a smaller share would lose most of its digits.</summary>
    private const double SmallestShare = 0.000001;

    public static Section Keys { get; } = new(
        "Account",
        "The paper account.",
        new Number("Cash", "The cash that a new account opens with.", 100_000, 0.01, MaxMoney),
        new Number("Contribution", "Money that is paid into a simulated account every ContributionWeeks.", 0, 0, MaxMoney),
        new Number("ContributionWeeks", "The weeks between contributions.", 4, 1, ReturnWindow.MaxWeeks) { IsWhole = true },
        new Number("CostBps", "The cost of each fill, in basis points of its value.", 5, 0, 5_000),
        new Number("Commission", "The cost of each order, in money.", 0, 0, MaxMoney),
        new Choice("Shares", "Whether fractions of a share can be traded.", "fractional", "fractional", "whole"),
        new Choice("Fill", "Fills at the week's close, or at the next session's open.", "close", "close", "next-open"),
        new Number("MinTrade", "The smallest order, in money.", 0, 0, MaxMoney),
        new Number("MaxCommissionShare", "An order is left out if its commission is above this share of its value.", 0.01, SmallestShare, 1),
        new Number("DriftBand", "Trades only when more than this share of the account is away from the target.", 0, 0, 1),
        new Switch("BuyOnly", "Steers by new cash alone, and sells only to pay a withdrawal or to drop a ticker."),
        new Number("CashReserve", "Money that is never invested.", 0, 0, MaxMoney));

    public static RebalanceOptions Bind(JsonNode section, RebalanceOptions options) => options with
    {
        OpeningCash = Money(section, "Cash"),
        Contribution = Money(section, "Contribution"),
        ContributionWeeks = (int)section.Number("ContributionWeeks")!,
        Terms = BindTerms(section),
        Fill = section.Choice<FillTime>("Fill"),
    };

    public static TradeTerms BindTerms(JsonNode account) =>
        new(Money(account, "CostBps"), Money(account, "Commission"), Money(account, "MinTrade"), account.Text("Shares") == "whole")
        {
            MaxCommissionShare = Money(account, "MaxCommissionShare"),
            DriftBand = account.Number("DriftBand")!.Value,
            BuyOnly = account["BuyOnly"]!.GetValue<bool>(),
            CashReserve = Money(account, "CashReserve"),
        };

    private static decimal Money(JsonNode section, string key) => Math.Round((decimal)section.Number(key)!.Value, 8);
}

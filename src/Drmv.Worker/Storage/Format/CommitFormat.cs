using System.Text.Json.Nodes;
using Drmv.Engine;

namespace Drmv.Worker.Storage.Format;

/// <summary>What is stored about a commit itself.</summary>
/// <param name="Program">The version of drmv that made it.</param>
/// <param name="Events">How many events it has, so that a lost one shows.</param>
internal sealed record CommitHeader(DateTimeOffset At, string Program, string? Source, int Events, JsonObject Settings);

/// <summary>The stored form of a commit's header. Every name here is kept for good.</summary>
internal static class CommitFormat
{
    public static JsonObject Write(CommitHeader header) => new()
    {
        ["at"] = Stored.Time(header.At),
        ["program"] = header.Program,
        ["source"] = header.Source,
        ["events"] = header.Events,
        ["settings"] = header.Settings.DeepClone(),
    };

    public static CommitHeader Read(Field body) => new(
        Stored.ParseTime(body["at"].Text()),
        Program: body["program"].Text(),
        Source: body["source"].OrNull?.Text(),
        Events: body["events"].Count(),
        Settings: body["settings"].Object());

    /// <summary>The terms that the commit's orders were sized and filled under.</summary>
    public static (TradeTerms Terms, bool FillsAtClose) TermsOf(CommitHeader header) =>
        Field.Parse(header.Settings["Account"]?.ToJsonString(), ReadTerms);

    private static (TradeTerms, bool) ReadTerms(Field account)
    {
        decimal Money(string key) => Math.Round((decimal)account[key].Real(), 8);

        // Format 1 has only the first four terms, and set no limit on commission.
        var terms = new TradeTerms(Money("CostBps"), Money("Commission"), Money("MinTrade"), WholeShares: account["Shares"].Text() == "whole")
        {
            MaxCommissionShare = account.Optional("MaxCommissionShare") is null ? 1 : Money("MaxCommissionShare"),
            DriftBand = account.Optional("DriftBand")?.Real() ?? 0,
            BuyOnly = account.Optional("BuyOnly")?.Flag() ?? false,
            CashReserve = account.Optional("CashReserve") is null ? 0 : Money("CashReserve"),
        };
        return (terms, account["Fill"].Text() == "close");
    }
}

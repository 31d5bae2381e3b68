using System.Text.Json.Nodes;
using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Output;

namespace Drmv.Worker.Commands;

/// <summary>Shows what was read from a holdings file, so that a person can check it before placing orders.</summary>
internal static class HoldingsSummary
{
    public static void Holdings(this Terminal terminal, HoldingsSnapshot start)
    {
        terminal.Line($"\n{Title(start)}");
        if (start.Inside.Any())
        {
            terminal.Table(1, ["Ticker", "Quantity", "Close", "Value", "Value in the file"], start.Inside.Select(held => new[]
            {
                held.Lots > 1 ? $"{held.Symbol} ({held.Lots} rows)" : held.Symbol,
                QuantityOf(start, held) is { } quantity ? DisplayText.Quantity(quantity) : DisplayText.Undefined,
                Priced(start, held) is { } priced ? DisplayText.Price(priced.Mark.Price) : DisplayText.Undefined,
                Priced(start, held) is { } valued ? DisplayText.Money(valued.Value()) : DisplayText.Undefined,
                held.Value is { } value ? $"{new CurrencyAmount(value, held.Currency)}" : "",
            }));
        }

        Rest(start).ToList().ForEach(terminal.Line);
    }

    /// <summary>The same without a table, for where standard output is a file.</summary>
    public static IEnumerable<string> Lines(HoldingsSnapshot start)
    {
        var positions = start.Inside.Select(held => $"{DisplayText.Quantity(QuantityOf(start, held) ?? 0)} {held.Symbol}").DefaultIfEmpty("none of the tickers");
        return Rest(start).Prepend($"{Title(start)}: {string.Join(", ", positions)}.");
    }

    public static JsonObject ToJson(HoldingsSnapshot start) => new()
    {
        ["account"] = start.Held.Name,
        ["currency"] = start.Held.Currency,
        ["positions"] = Json.Array(start.Inside, held => new JsonObject
        {
            ["ticker"] = held.Symbol,
            ["quantity"] = QuantityOf(start, held),
            ["value"] = Priced(start, held) is { } position ? Json.Trimmed(position.Value()) : null,
        }),
        ["cash"] = Json.Trimmed(start.Held.Cash),
        ["otherCash"] = Json.Array(start.Held.OtherCash, ToJson),
        ["totals"] = Json.Array(start.Held.Totals, ToJson),
        ["statedTotal"] = start.Held.StatedTotal is { } stated ? ToJson(stated) : null,
    };

    private static JsonObject ToJson(CurrencyAmount money) => new() { ["amount"] = Json.Trimmed(money.Amount), ["currency"] = money.Currency };

    private static string Title(HoldingsSnapshot start) => start.Held.Name.Length > 0 ? $"Holdings read for {start.Held.Name}" : "Holdings read";

    private static Position? Priced(HoldingsSnapshot start, Holding held) => start.Account.Positions.TryGetValue(held.Symbol, out var position) ? position : null;

    private static decimal? QuantityOf(HoldingsSnapshot start, Holding held) => held.Quantity ?? Priced(start, held)?.Quantity;

    private static IEnumerable<string> Rest(HoldingsSnapshot start)
    {
        var held = start.Held;
        yield return $"Cash: {new CurrencyAmount(held.Cash, held.Currency)}."
            + (held.OtherCash.Count > 0 ? $" In other currencies, and not spent: {string.Join(", ", held.OtherCash)}." : "");
        if (start.Outside.Any())
        {
            yield return $"Outside the portfolio, and left alone: {string.Join(", ", start.Outside.Select(position => position.Symbol))}.";
        }

        var ours = $"The tickers at these closes and the cash come to {new CurrencyAmount(start.Account.Equity() - start.Account.Owed, held.Currency)}.";
        var rows = held.Totals.Count > 0 && held.Positions.Count > 0 ? $" All the file's rows, cash included, add up to {string.Join(" and ", held.Totals)}." : "";
        yield return ours + rows + (held.StatedTotal is { } stated ? $" The file's own total is {stated}." : " The file states no total.");
    }
}

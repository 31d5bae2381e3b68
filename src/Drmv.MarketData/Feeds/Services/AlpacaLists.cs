using System.Text.Json;
using Drmv.MarketData.Feeds.Http;

namespace Drmv.MarketData.Feeds.Services;

/// <summary>Gathers the pages of one Alpaca batch, and joins them by symbol and day.</summary>
internal sealed class AlpacaLists(IEnumerable<string> symbols, TimeZoneInfo newYork)
{
    private readonly Dictionary<string, Rows> rows = symbols.ToDictionary(symbol => symbol, _ => new Rows());

    public bool HasBars(string symbol) => rows[symbol].Traded.Count > 0;

    public void AddTraded(JsonElement page) => AddBars(page, list => list.Traded);

    public void AddAdjusted(JsonElement page) => AddBars(page, list => list.Adjusted);

    public void AddActions(JsonElement page)
    {
        var actions = page.Required("corporate_actions");
        foreach (var dividend in actions.Field("cash_dividends").Items())
        {
            AddAction(dividend, dividend.RequiredNumber("rate"), 1);
        }

        foreach (var split in actions.Field("forward_splits").Items().Concat(actions.Field("reverse_splits").Items()))
        {
            AddAction(split, 0, split.RequiredNumber("new_rate") / split.RequiredNumber("old_rate"));
        }
    }

    /// <summary>Days after <paramref name="through"/> are left out: today's bar may appear between the two calls.</summary>
    public TickerHistory HistoryOf(string symbol, DateOnly through)
    {
        var list = rows[symbol];
        var bars = new List<Bar>();
        foreach (var day in list.Traded.Keys.Union(list.Adjusted.Keys).Where(day => day <= through))
        {
            if (!list.Traded.TryGetValue(day, out var traded) || !list.Adjusted.TryGetValue(day, out var adjusted))
            {
                throw new FormatException($"{Dates.Iso(day)} is in only one of its adjusted and as-traded lists");
            }

            bars.Add(new Bar(day, adjusted.Close, traded.Close, traded.Open));
        }

        return TickerHistory.AsTraded(symbol, bars, list.Actions, "USD", "c (adjustment=all)");
    }

    private void AddBars(JsonElement page, Func<Rows, Dictionary<DateOnly, Prices>> listOf)
    {
        var bars = page.Required("bars");
        foreach (var (symbol, list) in rows)
        {
            var days = listOf(list);
            foreach (var bar in bars.Field(symbol).Items())
            {
                var day = DayOf(bar);
                if (bar.Required("c").Number() is not { } close)
                {
                    continue;
                }

                if (!days.TryAdd(day, new Prices(close, bar.Field("o").Number() ?? double.NaN)) && days[day].Close != close)
                {
                    throw new FormatException($"{symbol} has two different closes on {Dates.Iso(day)}");
                }
            }
        }
    }

    private void AddAction(JsonElement item, double dividend, double splitRatio)
    {
        if (rows.TryGetValue(item.Required("symbol").Text() ?? "", out var list))
        {
            list.Actions.Add(new CorporateAction(item.RequiredDate("ex_date"), dividend, splitRatio));
        }
    }

    private DateOnly DayOf(JsonElement bar) =>
        bar.Field("t") is { ValueKind: JsonValueKind.String } stamp && stamp.TryGetDateTimeOffset(out var time)
            ? Dates.At(time, newYork)
            : throw new FormatException("'t' is not a time");

    private readonly record struct Prices(double Close, double Open);

    private sealed class Rows
    {
        public Dictionary<DateOnly, Prices> Traded { get; } = [];

        public Dictionary<DateOnly, Prices> Adjusted { get; } = [];

        public List<CorporateAction> Actions { get; } = [];
    }
}

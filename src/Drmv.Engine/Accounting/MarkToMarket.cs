using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>Brings positions forward to a later close: through rescalings, splits and dividends, to its prices.</summary>
internal static class MarkToMarket
{
    private const int WeeksUntilCashOut = 4;

    /// <summary>A count this near a whole number is that number: a third of 3 shares must not come to 0.9999.</summary>
    private const decimal WholeNumberNoise = 0.000001m;

    /// <summary>A position with no price in the week stays frozen at its last value, until it is cashed out.</summary>
    public static void ToWeek(Ledger ledger, TradeTerms terms, PointInTimePrices prices, DateOnly week)
    {
        To(ledger, terms, prices, asset => prices.CloseOf(asset, week));

        var weekBefore = week.AddDays(-7);
        var frozen = ledger.Account.Positions.Where(held => held.Value.Mark.Date <= weekBefore);
        foreach (var (ticker, position) in frozen.OrderBy(held => held.Key, StringComparer.Ordinal).ToList())
        {
            var value = position.Value();
            if (TradingCalendar.WeekOf(position.Mark.Date).AddDays(7 * WeeksUntilCashOut) <= week)
            {
                ledger.Record(new PositionCashedOut(ticker, value));
                ledger.Warn($"{ticker} has had no price since {position.Mark.Date:O}, so it became cash at its last value, {value:N2}.");
            }
            else
            {
                ledger.Warn($"{ticker} has had no price since {position.Mark.Date:O}, so it is frozen at its last value, {value:N2}.");
            }
        }
    }

    public static void ToSession(Ledger ledger, TradeTerms terms, PointInTimePrices prices, DateOnly session) =>
        To(ledger, terms, prices, asset => prices.BarOn(asset, session));

    /// <summary>What a quantity becomes when each share turns into <paramref name="ratio"/> shares.</summary>
    public static decimal Recount(decimal quantity, decimal ratio, TradeTerms terms)
    {
        var exact = quantity * ratio;
        var whole = Math.Round(exact);
        return terms.WholeShares && Math.Abs(exact - whole) <= WholeNumberNoise * Math.Abs(whole) ? whole : terms.RoundDown(exact);
    }

    private static void To(Ledger ledger, TradeTerms terms, PointInTimePrices prices, Func<int, Bar?> barOf)
    {
        var marks = new List<TickerMark>(ledger.Account.Positions.Count);
        for (var asset = 0; asset < prices.Count; asset++)
        {
            var ticker = prices.TickerOf(asset);
            if (!ledger.Account.Positions.TryGetValue(ticker, out var position) || barOf(asset) is not { } bar || bar.Date < position.Mark.Date)
            {
                continue;
            }

            var rebase = PriceRebase.From(position.Mark, prices, asset);
            if (rebase.QuantityFactor != 1)
            {
                RecountPosition(ledger, terms, ticker, rebase.QuantityFactor, splitDate: null);
                if (prices.IsAsTraded(asset))
                {
                    ledger.Warn(
                        $"The close of {ticker} on {position.Mark.Date:O} has changed from {position.Mark.Price} to "
                        + $"{position.Mark.Price / rebase.QuantityFactor:G8} with no split reported, so the position was recounted at the same value.");
                }
            }

            foreach (var action in prices.ActionsBetween(asset, position.Mark.Date, bar.Date))
            {
                Meet(ledger, terms, ticker, action);
            }

            if (bar.Date > position.Mark.Date && ledger.Account.Positions.ContainsKey(ticker))
            {
                marks.Add(new(ticker, prices.MarkOf(asset, bar with { Close = bar.Close * rebase.PriceFactor })));
            }
        }

        if (marks.Count > 0)
        {
            ledger.Record(new PositionsMarked(marks));
        }
    }

    private static void Meet(Ledger ledger, TradeTerms terms, string ticker, CorporateAction action)
    {
        if (action.SplitRatio != 1)
        {
            RecountPosition(ledger, terms, ticker, (decimal)action.SplitRatio, action.ExDate);
        }

        if (action.Dividend > 0 && ledger.Account.Positions.TryGetValue(ticker, out var position))
        {
            var perShare = (decimal)action.Dividend;
            ledger.Record(new DividendPaid(ticker, action.ExDate, perShare, TradeTerms.ValueOf(position.Quantity, perShare)));
        }
    }

    private static void RecountPosition(Ledger ledger, TradeTerms terms, string ticker, decimal ratio, DateOnly? splitDate)
    {
        // An earlier reverse split may have left less than one share, all of it cash by now.
        if (!ledger.Account.Positions.TryGetValue(ticker, out var before))
        {
            return;
        }

        var quantity = Recount(before.Quantity, ratio, terms);
        var price = Math.Round(before.Mark.Price / Math.Max(ratio, quantity / before.Quantity), 16);
        var oddFraction = Math.Max(0, before.Value() - TradeTerms.ValueOf(quantity, price));
        ledger.Record(new PositionRecounted(ticker, splitDate, quantity, price, oddFraction));
    }
}

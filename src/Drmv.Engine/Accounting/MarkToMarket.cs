using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>Brings positions forward to a later close: through rescalings, splits and dividends, to its prices.</summary>
internal static class MarkToMarket
{
    /// <summary>A count this near a whole number is that number: a third of 3 shares must not come to 0.9999.</summary>
    private const decimal WholeNumberNoise = 0.000001m;

    /// <summary>A position with no price in the week stays frozen at its last value, until it is cashed out.</summary>
    public static void ToWeek(Ledger ledger, RebalanceOptions options, PointInTimePrices prices, DateOnly week)
    {
        LateCorrections.Book(ledger, options, prices, week);
        if (ToCloses(ledger, options, prices, week) == ledger.Account.Positions.Count)
        {
            return;
        }

        var weekBefore = week.AddDays(-7);
        var frozen = ledger.Account.Positions.Where(held => held.Value.Mark.Date <= weekBefore);
        foreach (var (ticker, position) in frozen.OrderBy(held => held.Key, StringComparer.Ordinal).ToList())
        {
            var value = position.Value();
            var cause = prices.IndexOf(ticker) is >= 0 and var asset && prices.IsUnmoved(asset, week, options)
                ? $"{ticker} only repeats its price, and counts as having had none since {position.Mark.Date:O}"
                : $"{ticker} has had no price since {position.Mark.Date:O}";
            if (TradingCalendar.WeekOf(position.Mark.Date).AddDays(7 * ProvisionalValue.WeeksUntilCashOut) <= week)
            {
                ledger.Record(new PositionCashedOut(ticker, value) { IsProvisional = true });
                ledger.Warn($"{cause}, so it became cash at its last value, {value:N2}.");
            }
            else
            {
                ledger.Warn($"{cause}, so it is frozen at its last value, {value:N2}.");
            }
        }
    }

    public static void ToSession(Ledger ledger, RebalanceOptions options, PointInTimePrices prices, DateOnly session)
    {
        var weekBefore = TradingCalendar.WeekOf(session).AddDays(-7);
        var marks = new List<TickerMark>();
        for (var asset = 0; asset < prices.Count; asset++)
        {
            if (ledger.TryGetMark(prices.TickerOf(asset), out var old) && session >= old.Date && !prices.IsUnmoved(asset, weekBefore, options)
                && prices.BarOn(asset, session) is { } bar && BringForward(ledger, options.Terms, prices, asset, old, bar) is { } mark)
            {
                marks.Add(new(prices.TickerOf(asset), mark));
            }
        }

        Record(ledger, marks);
    }

    /// <summary>What a quantity becomes when each share turns into <paramref name="ratio"/> shares.</summary>
    public static decimal Recount(decimal quantity, decimal ratio, TradeTerms terms)
    {
        var exact = quantity * ratio;
        var whole = Math.Round(exact);
        return terms.WholeShares && Math.Abs(exact - whole) <= WholeNumberNoise * Math.Abs(whole) ? whole : terms.RoundDown(exact);
    }

    /// <returns>How many positions got a new mark.</returns>
    private static int ToCloses(Ledger ledger, RebalanceOptions options, PointInTimePrices prices, DateOnly week)
    {
        var closes = prices.ClosesOf(week);
        var before = prices.ClosesOf(week.AddDays(-7));
        var marks = new List<TickerMark>(ledger.Account.Positions.Count);
        for (var asset = 0; asset < closes.Length; asset++)
        {
            var ticker = prices.TickerOf(asset);
            ref readonly var close = ref closes[asset];
            if (!close.Exists || !ledger.TryGetMark(ticker, out var old) || close.Mark.Date < old.Date || prices.IsUnmoved(asset, close, options))
            {
                continue;
            }

            // In a replay of adjusted prices, nothing lies between last week's close and this one.
            if (old.Date == before[asset].Mark.Date && old.Price == before[asset].Mark.Price && !prices.IsAsTraded(asset))
            {
                marks.Add(new(ticker, prices.MarkOf(asset, close)));
            }
            else if (BringForward(ledger, options.Terms, prices, asset, old, prices.BarOn(asset, close.Mark.Date)!.Value) is { } mark)
            {
                marks.Add(new(ticker, mark));
            }
        }

        return Record(ledger, marks);
    }

    private static int Record(Ledger ledger, List<TickerMark> marks)
    {
        if (marks.Count > 0)
        {
            ledger.Record(new PositionsMarked(marks));
        }

        return marks.Count;
    }

    /// <summary>Books what happened to a position up to a bar, and gives its new mark if it needs one.</summary>
    private static Mark? BringForward(Ledger ledger, TradeTerms terms, PointInTimePrices prices, int asset, Mark old, Bar bar)
    {
        var ticker = prices.TickerOf(asset);
        var rebase = PriceRebase.From(old, prices, asset);
        if (rebase.QuantityFactor != 1 || rebase.CorrectedClose is not null)
        {
            Rebase(ledger, terms, ticker, old, rebase, prices.IsAsTraded(asset));
        }

        foreach (var action in prices.ActionsBetween(asset, old.Date, bar.Date))
        {
            Meet(ledger, terms, ticker, action);
        }

        return ledger.TryGetMark(ticker, out _) && (bar.Date > old.Date || rebase.CorrectedClose is not null) ? prices.MarkOf(asset, bar, rebase.PriceFactor) : null;
    }

    private static void Rebase(Ledger ledger, TradeTerms terms, string ticker, Mark mark, PriceRebase rebase, bool isAsTraded)
    {
        var close = $"The close of {ticker} on {mark.Date:O}";
        if (rebase.CorrectedClose is { } corrected)
        {
            ledger.Warn($"{close} has been corrected from {mark.Price} to {corrected:G8}. The shares stay, and the difference is in this week's return.");
        }

        if (rebase.QuantityFactor == 1)
        {
            return;
        }

        RecountPosition(ledger, terms, ticker, rebase.QuantityFactor, splitDate: null);
        var change = $"{close} has changed from {mark.Price} to {mark.Price / rebase.QuantityFactor:G8}";
        if (isAsTraded)
        {
            ledger.Warn($"{change} with no split reported, so the position was recounted at the same value.");
        }
        else if (mark.Earlier == default)
        {
            ledger.Warn($"{change}. No earlier close was stored with it, so this is taken for a dividend or a split, and not for a correction.");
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

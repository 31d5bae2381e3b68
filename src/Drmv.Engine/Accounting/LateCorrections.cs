using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>Puts provisional values right once the prices tell the truth. Recorded weeks stay, so the difference falls in this one.</summary>
internal static class LateCorrections
{
    public static void Book(Ledger ledger, RebalanceOptions options, PointInTimePrices prices, DateOnly week)
    {
        foreach (var value in ledger.Account.Provisional)
        {
            if (prices.IndexOf(value.Ticker) is >= 0 and var asset && prices.LiveCloseOf(asset, week, options) is { } close)
            {
                if (value.To is { } afterJump)
                {
                    BookLateSplit(ledger, prices, asset, value, afterJump, close);
                }
                else
                {
                    SettleCashOut(ledger, prices, asset, value, FirstNewClose(prices, asset, week) ?? close);
                }
            }
        }
    }

    /// <summary>The week's first bar that does not repeat the last week's close.</summary>
    private static Bar? FirstNewClose(PointInTimePrices prices, int asset, DateOnly week)
    {
        var repeated = prices.CloseOf(asset, week.AddDays(-7))?.AdjustedClose;
        return Enumerable.Range(-6, 7).Select(day => prices.BarOn(asset, week.AddDays(day))).FirstOrDefault(bar => bar is { } found && found.AdjustedClose != repeated);
    }

    private static void SettleCashOut(Ledger ledger, PointInTimePrices prices, int asset, ProvisionalValue value, Bar close)
    {
        var booked = TradeTerms.ValueOf(value.Quantity, value.From.Price);
        var worth = WorthAt(prices, asset, value.Quantity, value.From, close);
        ledger.Record(new ValueCorrected(value.Ticker, value.From.Date, worth - booked));
        ledger.Warn(
            $"{value.Ticker} became cash at {booked:N2} for want of prices, and traded again on {close.Date:O}, where it was worth {worth:N2}. "
            + $"The {(worth < booked ? "loss" : "gain")} of {Math.Abs(worth - booked):N2} is booked this week.");
    }

    private static void BookLateSplit(Ledger ledger, PointInTimePrices prices, int asset, ProvisionalValue value, Mark afterJump, Bar close)
    {
        if (PriceRebase.TryFrom(value.From, prices, asset) is not { } before || PriceRebase.TryFrom(afterJump, prices, asset) is not { } after)
        {
            return;
        }

        var splits = prices.ActionsBetween(asset, value.From.Date, afterJump.Date).Aggregate(1m, (ratio, action) => ratio * (decimal)action.SplitRatio);
        var missed = before.QuantityFactor * splits / after.QuantityFactor;
        if (ProvisionalValue.IsLikeSplit((double)missed))
        {
            var amount = Math.Sign(missed - 1) * WorthAt(prices, asset, value.Quantity * Math.Abs(missed - 1), afterJump, close);
            ledger.Record(new ValueCorrected(value.Ticker, value.From.Date, amount));
            ledger.Warn(
                $"The move of {value.Ticker} between {value.From.Date:O} and {afterJump.Date:O} has turned out to be a split of {missed:G4} for 1. "
                + $"The shares that were miscounted are settled in cash this week, for {amount:N2}.");
        }
    }

    /// <summary>What shares that were held at a mark have become by a later close, with their dividends.</summary>
    private static decimal WorthAt(PointInTimePrices prices, int asset, decimal quantity, Mark mark, Bar close)
    {
        var rebase = PriceRebase.From(mark, prices, asset);
        var (shares, dividends) = (quantity * rebase.QuantityFactor, 0m);
        foreach (var action in prices.ActionsBetween(asset, mark.Date, close.Date))
        {
            shares *= (decimal)action.SplitRatio;
            dividends += TradeTerms.ValueOf(shares, (decimal)action.Dividend);
        }

        return TradeTerms.ValueOf(shares, prices.ToMoney(asset, close.Date, close.Close * rebase.PriceFactor)) + dividends;
    }
}

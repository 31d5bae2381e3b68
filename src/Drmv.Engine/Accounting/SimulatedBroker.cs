using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>The paper broker: it fills orders, sells before buys, and never lets the cash go below zero.</summary>
internal static class SimulatedBroker
{
    /// <summary>Carries out a week's orders, which list sells first, in place of any that are still waiting.</summary>
    public static void Place(Ledger ledger, TradeTerms terms, FillTime fill, DateOnly week, IReadOnlyList<Order> orders)
    {
        if (ledger.Account.Waiting.Count > 0)
        {
            string[] tickers = [.. ledger.Account.Waiting.Select(order => order.Ticker)];
            ledger.Record(new OrdersClosed(tickers, Lapsed: true));
            ledger.Warn($"The last orders for {string.Join(", ", tickers)} had no open to fill at, and lapsed.");
        }

        if (fill == FillTime.NextOpen && orders.Count > 0)
        {
            ledger.Record(new OrdersPlaced(orders));
            return;
        }

        // A fill knows only its price, and a later download is joined to the whole mark.
        var positions = ledger.Account.Held;
        var opened = new List<TickerMark>();
        foreach (var order in orders as Order[] ?? [.. orders])
        {
            var held = positions.Count;
            Fill(ledger, terms, week, order);
            if (positions.Count > held)
            {
                opened.Add(new(order.Ticker, order.Mark));
            }
        }

        if (opened.Count > 0)
        {
            ledger.Record(new PositionsMarked(opened));
        }

        PayWhatIsOwed(ledger);
    }

    /// <summary>Fills waiting orders at the open of the session after their decision. It is safe to run at any time, or twice.</summary>
    public static void Settle(Ledger ledger, RebalanceOptions options, PointInTimePrices prices)
    {
        var (account, terms) = (ledger.Account, options.Terms);
        if (account is not { Waiting.Count: > 0, LastDecidedWeek: { } week }
            || account.LastValuation?.Week != week
            || FillSession(options.Calendar, prices, week) is not { } session)
        {
            return;
        }

        var fillable = account.Waiting.Where(order => HasOpen(prices, order.Ticker, session)).ToList();

        // A bar may only be late. Filling the others first would give a result that a replay does not.
        var mayStillArrive = prices.LastDay < week.AddDays(7) && !prices.HasAnyBarAfter(session);
        if (fillable.Count == 0 || (fillable.Count < account.Waiting.Count && mayStillArrive))
        {
            return;
        }

        MarkToMarket.ToSession(ledger, options, prices, session);
        var atOpen = fillable.ConvertAll(order => AtOpen(order, terms, prices, session));
        foreach (var sale in atOpen.Where(order => order.Quantity < 0))
        {
            Sell(ledger, terms, week, sale);
        }

        var buyTerms = ledger.Account.Positions.Count == 0 ? terms.ForFirstPurchase() : terms;
        var spendable = ledger.Account.FreeCash() - terms.CashReserve;
        var buys = BuyScaler.Fit([.. atOpen.Where(order => order.IsBuy())], spendable, buyTerms);
        var opened = buys.Where(buy => !ledger.Account.Positions.ContainsKey(buy.Ticker)).Select(buy => prices.IndexOf(buy.Ticker)).ToList();
        foreach (var buy in buys)
        {
            Fill(ledger, terms, week, buy);
        }

        if (opened.Count > 0)
        {
            // Marks are closes, so that the next download can be joined to them.
            ledger.Record(new PositionsMarked(
                opened.ConvertAll(asset => new TickerMark(prices.TickerOf(asset), prices.MarkOf(asset, prices.BarOn(asset, session)!.Value)))));
        }

        ledger.Record(new OrdersClosed(fillable.ConvertAll(order => order.Ticker), Lapsed: false));
        PayWhatIsOwed(ledger);
    }

    /// <summary>The first session of the next week that has prices, so a holiday that the calendar lacks only delays the fills.</summary>
    private static DateOnly? FillSession(TradingCalendar calendar, PointInTimePrices prices, DateOnly week)
    {
        for (var session = calendar.NextSession(week); session <= week.AddDays(7); session = calendar.NextSession(session))
        {
            if (prices.HasAnyBarOn(session))
            {
                return session;
            }
        }

        return null;
    }

    private static bool HasOpen(PointInTimePrices prices, string ticker, DateOnly session) =>
        prices.IndexOf(ticker) is >= 0 and var asset && prices.BarOn(asset, session)?.Open > 0;

    /// <summary>The order on the session's shares and at its open.</summary>
    private static Order AtOpen(Order order, TradeTerms terms, PointInTimePrices prices, DateOnly session)
    {
        var asset = prices.IndexOf(order.Ticker);
        var rebase = PriceRebase.From(order.Mark, prices, asset);
        var quantity = prices.ActionsBetween(asset, order.Mark.Date, session)
            .Select(action => (decimal)action.SplitRatio)
            .Prepend(rebase.QuantityFactor)
            .Where(ratio => ratio != 1)
            .Aggregate(order.Quantity, (shares, ratio) => MarkToMarket.Recount(shares, ratio, terms));
        var open = prices.BarOn(asset, session)!.Value.Open * rebase.PriceFactor;
        return new(order.Ticker, quantity, new(prices.ToMoney(asset, session, open), session));
    }

    private static void Sell(Ledger ledger, TradeTerms terms, DateOnly week, Order sale)
    {
        var quantity = Math.Min(-sale.Quantity, ledger.Account.Positions.GetValueOrDefault(sale.Ticker).Quantity);
        var value = TradeTerms.ValueOf(quantity, sale.Mark.Price);
        if (quantity > 0 && value >= terms.CostOf(value))
        {
            Fill(ledger, terms, week, sale with { Quantity = -quantity });
        }
    }

    private static void Fill(Ledger ledger, TradeTerms terms, DateOnly week, in Order order)
    {
        var value = TradeTerms.ValueOf(Math.Abs(order.Quantity), order.Mark.Price);
        ledger.Record(new Filled(week, order.Mark.Date, order.Ticker, order.Quantity, order.Mark.Price, terms.CostOf(value)), value);
    }

    private static void PayWhatIsOwed(Ledger ledger)
    {
        if (Math.Min(ledger.Account.Cash, ledger.Account.Debt) is > 0 and var repaid)
        {
            ledger.Record(new DebtRepaid(repaid));
        }

        var account = ledger.Account;
        if (account.Owed == 0)
        {
            return;
        }

        var amount = Math.Min(account.Cash, account.Owed);
        var unpaid = account.Owed - amount;
        var isEmptied = unpaid > 0 && account.Positions.Count == 0;
        ledger.Record(new WithdrawalPaid(amount, isEmptied ? 0 : unpaid));
        if (unpaid >= 0.005m)
        {
            ledger.Warn(isEmptied
                ? $"The account is empty, and paid {unpaid:N2} less than was withdrawn."
                : $"{unpaid:N2} of a withdrawal is still owed, and will be raised at the next rebalance.");
        }
    }
}

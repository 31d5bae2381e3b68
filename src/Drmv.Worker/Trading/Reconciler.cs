using Drmv.Engine.Accounting;
using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>What is left between the books and the broker's figures, once every activity and order is booked.</summary>
internal enum Unexplained
{
    Nothing,
    Something,

    /// <summary>The cash differs just after a fill, so it may only be late.</summary>
    CashAfterFill,
}

/// <summary>Brings the books to one reading of the broker. It goes day by day, so that a week can be valued in between.</summary>
internal sealed class Reconciler
{
    private const decimal Cent = 0.01m;

    /// <summary>Positions are known to lag fills by ten seconds.</summary>
    private static readonly TimeSpan LongestLag = TimeSpan.FromMinutes(1);

    private readonly BrokerLedger books;
    private readonly BrokerReading reading;
    private readonly TradingCalendar calendar;
    private readonly ShareBook shares;
    private readonly ActivityBook activities;
    private readonly List<Activity> fresh;
    private readonly Queue<Entry> entries;

    /// <summary>The fills that the positions may not show yet.</summary>
    private readonly List<(string? Symbol, decimal Quantity)> recent;

    /// <summary>How far the broker's rounding of fills and their average prices can move the cash.</summary>
    private readonly decimal rounding;

    public Reconciler(BrokerLedger books, BrokerReading reading, PortfolioSymbols symbols, TradingCalendar calendar)
    {
        (this.books, this.reading, this.calendar) = (books, reading, calendar);
        var (state, session) = (books.State, calendar.SessionOf(reading.Clock));
        var known = state.Reads.SelectMany(read => read.Ids).ToHashSet();
        var ownIds = state.Orders.Select(order => order.Ending?.OrderId).Concat(reading.Own.Values.Select(order => order.Id)).OfType<string>().ToHashSet();
        var others = reading.Activities.Where(activity => activity.Fill?.OrderId is not { } id || !ownIds.Contains(id)).ToList();
        fresh = others.FindAll(activity => !known.Contains(activity.Id));

        var ended = state.Orders.Where(order => reading.Own.GetValueOrDefault(order.Request.ClientId) is { IsFinal: true }).Select(order => Ended(order, known)).ToList();
        var news = state.AccountId is null ? [] : fresh;
        shares = new(books, reading, symbols, session, SharesStillToBook);
        activities = new(books, shares, symbols, news);
        entries = new(news
            .Select(activity => new Entry(activity.Date ?? session, activity.Fill?.At, activity.Symbol, activity.Fill?.Quantity ?? 0, day => activities.Book(activity, day)))
            .Concat(ended)
            .OrderBy(entry => (entry.Day, entry.FilledAt)));

        var since = reading.Clock.Now - LongestLag;
        recent =
        [
            .. others.Where(activity => activity.Fill?.At > since).Select(activity => (activity.Symbol, activity.Fill!.Quantity)),
            .. state.Orders.Where(order => order.Ending?.At > since).Select(order => (order.Request.Symbol, order.SignedFill())),
            .. ended.Where(entry => entry.FilledAt > since).Select(entry => (entry.Symbol, entry.Shares)),
        ];
        rounding = Cent + entries.Where(entry => entry.Shares != 0).Sum(entry => (5 * Cent) + (Math.Abs(entry.Shares) * Cent / 2));
        if (state.AccountId is null)
        {
            books.Record(new AccountOpened(Math.Max(0, reading.Account.Cash), IsSynthetic: false));
            books.Record(new BrokerLinked(reading.Account.Id));
            books.Flow(Math.Min(0, reading.Account.Cash));
        }

        shares.AdoptOwnTickers();
    }

    /// <summary>Whether everything that the reading shows happened by that day.</summary>
    public bool EndsBy(DateOnly day) => calendar.SessionOf(reading.Clock) <= day && entries.All(entry => entry.Day <= day);

    public void BookThrough(DateOnly day)
    {
        while (entries.TryPeek(out var entry) && entry.Day <= day)
        {
            entries.Dequeue().Book(entry.Day);
        }
    }

    /// <summary>Books the remaining days, and then whatever still differs from the broker's figures.</summary>
    public Unexplained Finish()
    {
        BookThrough(DateOnly.MaxValue);

        // An order counts once it is final. Until then its part fills are in the broker's figures and not in the books.
        var working = books.State.Orders.Where(order => order.Ending is null && reading.Own.ContainsKey(order.Request.ClientId)).ToList();
        var hasMoved = shares.BookDifferences((symbol, difference) => working.Exists(order => order.Request.Symbol == symbol) || IsLag(symbol, difference));
        var cash = working.Count == 0 ? BookCashDifference() : Unexplained.Nothing;
        if (fresh.Count > 0 || books.State.Reads.IsEmpty || books.State.Reads[^1].At < reading.Clock.Now - BrokerState.Lookback)
        {
            books.Record(new ActivitiesRead(reading.Clock.Now, fresh.ConvertAll(activity => activity.Id)));
        }

        return cash == Unexplained.Nothing && hasMoved ? Unexplained.Something : cash;
    }

    /// <summary>The new shares for each one in the books, by a split that is not booked yet.</summary>
    public decimal SplitAhead(string ticker, string symbol) =>
        fresh.Exists(activity => activity.Kind == ActivityKind.Split && activity.Symbol == symbol) && shares.SharesAtBroker(symbol) is > 0 and var after
            ? after / books.SharesOf(ticker)
            : 1;

    private bool IsLag(string symbol, decimal difference) =>
        Math.Abs(difference) <= recent.Where(fill => fill.Symbol == symbol && Math.Sign(fill.Quantity) == -Math.Sign(difference)).Sum(fill => Math.Abs(fill.Quantity));

    private decimal SharesStillToBook(string symbol) =>
        entries.Where(entry => entry.Symbol == symbol).Sum(entry => entry.Shares)
        + reading.Own.Values.Where(order => !order.IsFinal && order.Request.Symbol == symbol).Sum(order => order.Request.Side == OrderSide.Buy ? order.Filled : -order.Filled);

    /// <summary>Cash of unknown origin is a flow. If its activity comes later, the opposite difference then cancels it.</summary>
    private Unexplained BookCashDifference()
    {
        var difference = reading.Account.Cash - books.Account.FreeCash();
        if (difference == 0)
        {
            return Unexplained.Nothing;
        }

        var isRounding = Math.Abs(difference) <= rounding;
        books.Record(new ActivityBooked(Id: null, isRounding ? "rounding" : "unexplained-cash", Symbol: null));
        if (isRounding)
        {
            books.Earn(difference);
            return Unexplained.Nothing;
        }

        books.Flow(difference);
        books.Warn($"The broker's cash is {Math.Abs(difference):N2} {(difference > 0 ? "more" : "less")} than its activities explain. "
            + $"That is booked as a {(difference > 0 ? "deposit" : "withdrawal")}, and is no part of the return.");
        return recent.Exists(fill => fill.Quantity != 0) ? Unexplained.CashAfterFill : Unexplained.Something;
    }

    private Entry Ended(TrackedOrder order, HashSet<string> known)
    {
        var final = reading.Own[order.Request.ClientId];
        var fills = reading.Activities.Where(activity => activity.Fill?.OrderId == final.Id).ToList();
        var at = final.FilledAt ?? fills.Max(activity => activity.Fill?.At) ?? order.StoredAt;
        var reason = final.Status == OrderEnding.FilledStatus ? null : $"the broker ended it as {final.Status}, with {final.Filled:0.#########} shares filled";
        var ending = new OrderEnding(final.Status, reading.Clock.Now, reason, final.Id, final.Filled, final.Price);

        // Fills that were booked as someone else's, as after a store was restored from a backup, must not count twice.
        var quantity = (order with { Ending = ending }).SignedFill() - fills.Where(activity => known.Contains(activity.Id)).Sum(activity => activity.Fill!.Quantity);
        return new(calendar.DayOf(at), at, order.Request.Symbol, quantity, day =>
        {
            books.Record(new OrderEnded(order.Request.ClientId, ending));
            if (quantity != 0 && final.Price is { } price)
            {
                shares.Trade(order.Request.Symbol, new(order.Week, day, order.Ticker, quantity, price, Cost: 0));
            }
        });
    }

    /// <param name="FilledAt">Null for what is not a trade, which goes before the day's trades.</param>
    /// <param name="Shares">What a trade adds to the position.</param>
    private sealed record Entry(DateOnly Day, DateTimeOffset? FilledAt, string? Symbol, decimal Shares, Action<DateOnly> Book);
}

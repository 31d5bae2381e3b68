using Drmv.MarketData;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>What each kind of activity does to the books. Cash that an outside position moves is a deposit or a withdrawal.</summary>
/// <param name="news">The activities that are being booked together.</param>
internal sealed class ActivityBook(BrokerLedger books, ShareBook shares, PortfolioSymbols symbols, IReadOnlyList<Activity> news)
{
    /// <summary>Whether a merger or a spin-off among them is of a holding of ours. The broker reports it under either symbol, or both.</summary>
    private readonly bool isOurReorganisation = news.Any(activity => activity.Kind switch
    {
        ActivityKind.Reorganisation => shares.HeldAs(activity.Symbol) is not null,
        ActivityKind.SpinOff => shares.HeldAs(activity.Symbol) is not null || !shares.HasOutsidePositions(),
        _ => false,
    });

    private bool hasProceeds;

    public void Book(Activity activity, DateOnly day)
    {
        books.Record(new ActivityBooked(activity.Id, activity.Type, activity.Symbol));
        switch (activity)
        {
            case { Fill: { } fill, Symbol: { } symbol } when symbols.TickerOf(symbol) is { } ticker && fill.Price > 0:
                shares.Trade(symbol, new(books.Account.LastDecidedWeek ?? TradingCalendar.WeekOf(day), day, ticker, fill.Quantity, fill.Price, Cost: 0));
                break;
            case { Fill: { } fill, Symbol: { } symbol }:
                shares.AddOutside(symbol, fill.Quantity);
                books.Flow(activity.Cash);
                break;
            case { Kind: ActivityKind.Income or ActivityKind.Fee } when activity.Symbol is null || IsOrWasOurs(activity.Symbol):
                books.Earn(activity.Cash, isCost: activity.Kind == ActivityKind.Fee);
                break;
            case { Kind: ActivityKind.Split, Symbol: { } symbol } when shares.HeldAs(symbol) is { } ticker && (shares.SharesAtBroker(symbol) > 0 || activity.Cash > 0):
                books.Recount(ticker, Math.Max(0, shares.SharesAtBroker(symbol)), day);
                books.Earn(activity.Cash);
                break;
            case { Kind: ActivityKind.Reorganisation or ActivityKind.SpinOff } when isOurReorganisation:
                Reorganise(activity, day);
                break;
            default:
                BookAsFlow(activity, day);
                break;
        }
    }

    /// <summary>A dividend is paid weeks after it is earned, when the shares may be sold and their ticker dropped.</summary>
    private bool IsOrWasOurs(string symbol) =>
        shares.HeldAs(symbol) is not null
        || (!shares.IsOutside(symbol) && (symbols.TickerOf(symbol) is not null || books.Account.SeenTickers.Any(ticker => symbols.SymbolOf(ticker) == symbol)));

    private void BookAsFlow(Activity activity, DateOnly day)
    {
        books.Flow(activity.Cash);
        if (activity is { Kind: ActivityKind.ShareTransfer, Symbol: { } moved })
        {
            shares.Transfer(moved, shares.SharesAtBroker(moved));
        }
        else if (activity is { Kind: not (ActivityKind.CashFlow or ActivityKind.Income or ActivityKind.Fee), Symbol: { } changed })
        {
            shares.BookChange(changed, shares.SharesAtBroker(changed), day);
        }

        if (activity.Kind == ActivityKind.SpinOff)
        {
            books.Warn($"The broker reports a spin-off of {activity.Symbol} and not its parent. If the parent is in the portfolio, this week's return lacks the new shares' value.");
        }
        else if (activity is { Kind: ActivityKind.Unknown, Cash: not 0 })
        {
            books.Warn($"The broker reports {activity.Cash:N2} under the type {activity.Type}, which drmv does not know. It is booked as money in or out, and is no part of the return.");
        }
    }

    /// <summary>The cash and the new shares that a holding turns into are its return. New shares then leave, unless their ticker is ours.</summary>
    private void Reorganise(Activity activity, DateOnly day)
    {
        var ticker = shares.HeldAs(activity.Symbol);
        var transferred = news.Where(other => other.Kind is ActivityKind.ShareTransfer or ActivityKind.Split).Select(other => other.Symbol).ToHashSet();
        foreach (var (symbol, quantity, value) in shares.Arrivals().Where(arrival => !transferred.Contains(arrival.Symbol)))
        {
            books.Earn(value);
            books.Flow(-value);
            shares.Transfer(symbol, shares.SharesAtBroker(symbol));
            books.Warn($"A merger, spin-off or change of name brought {quantity:0.#########} shares of {symbol}, worth {value:N2}."
                + (symbols.TickerOf(symbol) is null ? " They are outside the portfolio until Tickers names them." : ""));
            hasProceeds = true;
        }

        books.Earn(activity.Cash);
        if (ticker is null)
        {
            return;
        }

        var left = Math.Max(0, shares.SharesAtBroker(activity.Symbol!));
        if (left > 0 || hasProceeds || news.Any(other => other is { Kind: ActivityKind.Reorganisation, Cash: > 0 }))
        {
            books.Recount(ticker, left, day);
            return;
        }

        shares.Transfer(activity.Symbol!, 0);
        var text = $"The broker took away {ticker} ({activity.Type}) and shows nothing in its place. It is booked as withdrawn at its last value.";
        books.Raise(new($"shares/{ticker}/{activity.Id}", text, IsAboutAccount: true));
        books.Warn(text);
    }
}

using Drmv.Engine.Accounting;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>Keeps count of every share in the account while it is reconciled, inside the portfolio or outside it.</summary>
/// <param name="stillToBook">The shares of a symbol that later trades will add.</param>
internal sealed class ShareBook(BrokerLedger books, BrokerReading reading, PortfolioSymbols symbols, DateOnly session, Func<string, decimal> stillToBook)
{
    /// <summary>Short positions are outside too, whatever their ticker.</summary>
    private readonly Dictionary<string, decimal> outside = books.State.AccountId is null
        ? reading.Positions.ToDictionary(position => position.Key, position => position.Value.Quantity)
        : books.State.Outside.ToDictionary(position => position.Symbol, position => position.Quantity);

    public bool IsOutside(string symbol) => outside.GetValueOrDefault(symbol) != 0;

    public bool HasOutsidePositions() => outside.Keys.Any(IsOutside);

    /// <summary>The ticker, where the portfolio holds this symbol.</summary>
    public string? HeldAs(string? symbol) => symbols.TickerOf(symbol) is { } ticker && books.SharesOf(ticker) > 0 ? ticker : null;

    /// <summary>The broker's count at the point that the books have reached.</summary>
    public decimal SharesAtBroker(string symbol) => reading.SharesOf(symbol) - stillToBook(symbol);

    /// <summary>Takes in the positions whose ticker is the portfolio's: all on the first pass, and later one that is added to it.</summary>
    public void AdoptOwnTickers()
    {
        foreach (var symbol in symbols.All.Where(symbol => outside.GetValueOrDefault(symbol) > 0))
        {
            Transfer(symbol, books.SharesOf(symbols.TickerOf(symbol)!) + outside[symbol]);
        }
    }

    public void Trade(string symbol, Filled fill) => outside[symbol] = books.Trade(fill, Math.Min(0, outside.GetValueOrDefault(symbol)));

    public void AddOutside(string symbol, decimal quantity) => outside[symbol] = outside.GetValueOrDefault(symbol) + quantity;

    /// <summary>Moves shares in or out until the account has so many. Those with no price at all stay outside.</summary>
    public void Transfer(string symbol, decimal total)
    {
        outside[symbol] = total;
        if (symbols.TickerOf(symbol) is { } ticker && MarkOf(ticker, symbol) is { } mark)
        {
            outside[symbol] = Math.Min(0, total);
            if (Math.Max(0, total) - books.SharesOf(ticker) is not 0 and var change)
            {
                books.Record(new SharesTransferred(ticker, change, mark));
            }
        }
    }

    /// <summary>The shares that have appeared in symbols that the portfolio does not hold, and their value.</summary>
    public List<(string Symbol, decimal Quantity, decimal Value)> Arrivals() =>
    [
        .. from position in reading.Positions.Values
           let quantity = SharesAtBroker(position.Symbol) - outside.GetValueOrDefault(position.Symbol)
           where quantity > 0 && position.Price is not null && HeldAs(position.Symbol) is null
           select (position.Symbol, quantity, Math.Round(quantity * position.Price!.Value, 2)),
    ];

    /// <summary>Books a change of unknown kind: as a split where the price has moved the other way in step, and otherwise as a transfer.</summary>
    public void BookChange(string symbol, decimal total, DateOnly day)
    {
        if (HeldAs(symbol) is { } ticker && total > 0 && reading.PriceOf(symbol) is { } price
            && books.Account.Positions[ticker] is var held
            && total / held.Quantity is > 1.2m or < 0.8m
            && Math.Abs(Math.Log((double)(total * price) / (double)held.Value())) < Math.Abs(Math.Log((double)(price / held.Mark.Price))))
        {
            books.Recount(ticker, total, day);
        }
        else
        {
            Transfer(symbol, total);
        }
    }

    /// <summary>Takes the broker's count wherever it still differs, asks a person about it, and lists what is outside.</summary>
    /// <param name="isExpected">Whether a symbol's difference, the broker's count less ours, will pass by itself.</param>
    /// <returns>Whether any position of the portfolio differed.</returns>
    public bool BookDifferences(Func<string, decimal, bool> isExpected)
    {
        var hasMoved = false;
        foreach (var symbol in symbols.All)
        {
            var ticker = symbols.TickerOf(symbol)!;
            var (booked, actual) = (books.SharesOf(ticker) + outside.GetValueOrDefault(symbol), reading.SharesOf(symbol));
            if (actual != booked && !isExpected(symbol, actual - booked))
            {
                hasMoved = true;
                books.Record(new ActivityBooked(Id: null, "unexplained-shares", symbol));
                BookChange(symbol, actual, session);
                var text = $"The broker has {actual:0.#########} shares of {ticker} where the books had {booked:0.#########}, and no activity or order explains it.";
                books.Raise(new($"shares/{ticker}/{booked}/{actual}", text, IsAboutAccount: true));
                books.Warn($"{text} The books follow the broker.");
            }
        }

        List<OutsidePosition> listed =
        [
            .. reading.Positions.Keys.Union(outside.Keys).Order(StringComparer.Ordinal)
                .Select(symbol => new OutsidePosition(symbol, symbols.TickerOf(symbol) is null ? reading.SharesOf(symbol) : outside.GetValueOrDefault(symbol)))
                .Where(position => position.Quantity != 0),
        ];
        if (!listed.SequenceEqual(books.State.Outside))
        {
            books.Record(new OutsideListed(listed));
        }

        return hasMoved;
    }

    private Mark? MarkOf(string ticker, string symbol) => books.Account.Positions.TryGetValue(ticker, out var held)
        ? held.Mark
        : symbols.CloseOf(ticker) ?? (reading.PriceOf(symbol) is { } price ? new Mark(price, session) : null);
}

namespace Drmv.Engine.Accounting;

/// <summary>Adds events to a working copy of an account. It is the only place where an account changes.</summary>
public sealed class Ledger
{
    private readonly Dictionary<string, Position> positions;
    private readonly List<AccountEvent> events = [];
    private readonly List<string> warnings = [];

    /// <summary>Starts from an account, which is left as it is.</summary>
    public Ledger(Account opening)
    {
        positions = new(opening.Positions, StringComparer.OrdinalIgnoreCase);
        Account = opening with { Positions = positions };
    }

    /// <summary>The account so far. Its positions go on changing until the last event is recorded.</summary>
    public Account Account { get; private set; }

    /// <summary>What has been recorded, in order.</summary>
    public IReadOnlyList<AccountEvent> Events => events;

    internal IReadOnlyList<string> Warnings => warnings;

    internal void Warn(string warning) => warnings.Add(warning);

    /// <summary>Applies one event.</summary>
    /// <exception cref="InvalidOperationException">The event would overdraw the cash or sell what is not held.</exception>
    public void Record(AccountEvent happened)
    {
        Account = Apply(Account, happened);
        if (Account.Cash < 0)
        {
            throw new InvalidOperationException($"{happened} leaves the cash at {Account.Cash}.");
        }

        events.Add(happened);
    }

    /// <summary>The valuation that the account's prices and cash give now.</summary>
    public WeekValued Value(DateOnly week)
    {
        var equity = Account.Equity();
        var (running, previous) = (Account.Running, Account.LastValuation);
        var turnover = previous is { Equity: > 0 } ? (double)(running.Traded / previous.Equity) / 2 : 0;
        return new(week, equity, Account.Cash, previous is null ? null : running.GrowthAt(equity) - 1, turnover, running.Costs);
    }

    private static Account WithIdleFlow(Account account, decimal amount) => account with
    {
        Cash = account.Cash + amount,
        Running = account.Running with { IdleFlows = account.Running.IdleFlows + amount },
    };

    /// <summary>While orders wait, the cash that they were sized on is not idle: taking it out changes what the week invests.</summary>
    private static Account WithPayment(Account account, decimal amount)
    {
        var invested = account.Waiting.Count > 0 ? Math.Max(0, amount - Math.Max(0, account.Running.IdleFlows)) : 0;
        var rest = WithIdleFlow(account, invested - amount);
        return invested == 0 ? rest : rest with { Cash = rest.Cash - invested, Running = rest.Running.Linked(rest.Equity(), invested) };
    }

    private Account Apply(Account account, AccountEvent happened) => happened switch
    {
        Filled fill => ApplyFill(account, fill),
        AccountOpened opened => account with { IsOpen = true, Cash = opened.Cash, IsSynthetic = opened.IsSynthetic },
        Deposited deposit => WithIdleFlow(account, deposit.Amount),
        Withdrawn withdrawal => WithPayment(account, withdrawal.Paid) with { Owed = account.Owed + withdrawal.Owed },
        WithdrawalPaid paid => account with
        {
            Cash = account.Cash - paid.Amount,
            Owed = paid.StillOwed,
            Running = account.Running.Linked(account.Equity(), paid.Amount),
        },
        TickersSeen seen => account with { SeenTickers = account.SeenTickers.Concat(seen.Tickers).ToHashSet(StringComparer.OrdinalIgnoreCase) },
        PositionsMarked marked => ApplyMarks(account, marked),
        DividendPaid dividend => account with { Cash = account.Cash + dividend.Amount },
        PositionRecounted recount => ApplyRecount(account, recount),
        PositionCashedOut cashed => ApplyCashOut(account, cashed),
        WeekValued valued => account with { LastValuation = valued, LastStatus = null, Running = WeekToDate.From(valued.Equity) },
        WeekEnded { Status: WeekStatus.Decided } ended => account with
        {
            LastStatus = ended.Status,
            LastDecidedWeek = ended.Week,

            // Cash paid in between a skip and its second run is about to be invested.
            Running = account.Running.IdleFlows == 0 ? account.Running : account.Running.Linked(account.Equity(), 0),
        },
        WeekEnded ended => account with { LastStatus = ended.Status },
        OrdersPlaced placed => account with { Waiting = placed.Orders },
        OrdersClosed closed => account with { Waiting = [.. account.Waiting.ExceptBy(closed.Tickers, order => order.Ticker)] },
        _ => throw new InvalidOperationException($"No rule applies {happened}."),
    };

    private Account ApplyFill(Account account, Filled fill)
    {
        var before = positions.TryGetValue(fill.Ticker, out var held) ? held : new(0, new(fill.Price, fill.Date));
        Hold(fill.Ticker, before with { Quantity = before.Quantity + fill.Quantity });
        var value = TradeTerms.ValueOf(Math.Abs(fill.Quantity), fill.Price);
        var running = account.Running;
        return account with
        {
            Cash = (fill.Quantity > 0 ? account.Cash - value : account.Cash + value) - fill.Cost,
            Running = running with { Traded = running.Traded + value, Costs = running.Costs + fill.Cost },
        };
    }

    private Account ApplyMarks(Account account, PositionsMarked marked)
    {
        foreach (var (ticker, mark) in marked.Marks)
        {
            positions[ticker] = Held(ticker) with { Mark = mark };
        }

        return account;
    }

    private Account ApplyRecount(Account account, PositionRecounted recount)
    {
        Hold(recount.Ticker, new(recount.Quantity, Held(recount.Ticker).Mark with { Price = recount.Price }));
        return account with { Cash = account.Cash + recount.Cash };
    }

    private Account ApplyCashOut(Account account, PositionCashedOut cashed)
    {
        Hold(cashed.Ticker, Held(cashed.Ticker) with { Quantity = 0 });
        return account with { Cash = account.Cash + cashed.Amount };
    }

    private Position Held(string ticker) =>
        positions.TryGetValue(ticker, out var position) ? position : throw new InvalidOperationException($"{ticker} is not held.");

    private void Hold(string ticker, Position position)
    {
        if (position.Quantity > 0)
        {
            positions[ticker] = position;
        }
        else if (position.Quantity < 0 || !positions.Remove(ticker))
        {
            throw new InvalidOperationException($"More {ticker} was sold than is held.");
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Drmv.MarketData;

namespace Drmv.Engine.Accounting;

/// <summary>Adds events to a working copy of an account. It is the only place where an account changes.</summary>
public sealed class Ledger
{
    private readonly Dictionary<string, Position> positions;
    private readonly List<AccountEvent> events;
    private readonly List<string> warnings = [];
    private Account current;

    /// <summary>Fills come by the hundred, so their totals wait here rather than make a new account for each.</summary>
    private (decimal Cash, decimal Traded, decimal Costs)? afterFills;

    /// <summary>Starts from an account, which is left as it is.</summary>
    public Ledger(Account opening)
    {
        positions = new(opening.Positions, StringComparer.OrdinalIgnoreCase);
        current = opening with { Positions = positions };
        events = new(positions.Count + 8);
    }

    /// <summary>The account so far. Its positions go on changing until the last event is recorded.</summary>
    public Account Account
    {
        get
        {
            if (afterFills is var (cash, traded, costs))
            {
                (current, afterFills) = (current with { Cash = cash, Running = current.Running with { Traded = traded, Costs = costs } }, null);
            }

            return current;
        }
    }

    /// <summary>What has been recorded, in order.</summary>
    public IReadOnlyList<AccountEvent> Events => events;

    internal IReadOnlyList<string> Warnings => warnings;

    internal void Warn(string warning) => warnings.Add(warning);

    internal bool TryGetMark(string ticker, out Mark mark)
    {
        ref var position = ref CollectionsMarshal.GetValueRefOrNullRef(positions, ticker);
        var isHeld = !Unsafe.IsNullRef(ref position);
        mark = isHeld ? position.Mark : default;
        return isHeld;
    }

    /// <summary>Applies one event.</summary>
    /// <exception cref="InvalidOperationException">The event would overdraw the cash or sell what is not held.</exception>
    public void Record(AccountEvent happened)
    {
        if (happened is Filled fill)
        {
            Record(fill, TradeTerms.ValueOf(Math.Abs(fill.Quantity), fill.Price));
        }
        else
        {
            current = Apply(Account, happened);
            Add(happened, current.Cash);
        }
    }

    /// <summary>Applies a fill whose value the caller has worked out for its cost.</summary>
    internal void Record(Filled fill, decimal value)
    {
        ref var position = ref CollectionsMarshal.GetValueRefOrAddDefault(positions, fill.Ticker, out var isHeld);
        position = new(DecimalMath.Add(position.Quantity, fill.Quantity), isHeld ? position.Mark : new(fill.Price, fill.Date));
        if (Math.Sign(position.Quantity) <= 0)
        {
            Hold(fill.Ticker, position);
        }

        var (cash, traded, costs) = afterFills ?? (current.Cash, current.Running.Traded, current.Running.Costs);
        cash = DecimalMath.Add(DecimalMath.Add(cash, decimal.IsNegative(fill.Quantity) ? value : -value), -fill.Cost);
        afterFills = (cash, DecimalMath.Add(traded, value), DecimalMath.Add(costs, fill.Cost));
        Add(fill, cash);
    }

    /// <summary>The valuation that the account's prices and cash give now.</summary>
    /// <exception cref="MarketDataException">The account has grown too large to count.</exception>
    public WeekValued Value(DateOnly week)
    {
        var equity = CountableEquity() ?? throw new MarketDataException(
            MarketDataFault.BadData,
            $"The amounts in the week of {week:O} are too large to count. Check the prices, the quantities and the cash for a wrong unit.");
        var (running, previous) = (Account.Running, Account.LastValuation);
        var turnover = previous is { Equity: > 0 } ? (double)(running.Traded / previous.Equity) / 2 : 0;
        return new(week, equity, Account.Cash, previous is null ? null : running.GrowthAt(equity) - 1, turnover, running.Costs);
    }

    /// <summary>Null above the equity at which a quantity at the lowest price would no longer fit a <see cref="decimal"/>.</summary>
    private decimal? CountableEquity()
    {
        const decimal MaxEquity = 1e20m;
        try
        {
            return Account.Equity() is <= MaxEquity and var equity ? equity : null;
        }
        catch (OverflowException)
        {
            return null;
        }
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

    private static Account WithCorrection(Account account, ValueCorrected corrected)
    {
        var rest = account.Provisional.Where(value => value.Ticker != corrected.Ticker || value.From.Date != corrected.Since).ToList();
        var cash = account.Cash + corrected.Amount;
        return rest.Count < account.Provisional.Count
            ? account with { Cash = Math.Max(0, cash), Debt = account.Debt + Math.Max(0, -cash), Provisional = rest }
            : throw new InvalidOperationException($"{corrected.Ticker} has no provisional value from {corrected.Since:O}.");
    }

    private Account Apply(Account account, AccountEvent happened) => happened switch
    {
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
        ValueCorrected corrected => WithCorrection(account, corrected),
        DebtRepaid repaid when repaid.Amount <= account.Debt => account with { Cash = account.Cash - repaid.Amount, Debt = account.Debt - repaid.Amount },
        InterestPaid interest => account with { Cash = account.Cash + interest.Amount },
        CashAdjusted adjusted => account with
        {
            Cash = account.Cash + adjusted.Amount,
            Running = account.Running with { Costs = account.Running.Costs - (adjusted.IsCost ? adjusted.Amount : 0) },
        },
        SharesTransferred transfer => ApplyTransfer(account, transfer),
        FlowsInvested => account with { Running = account.Running.Linked(account.Equity(), 0) },
        Borrowed loan => account with { Cash = account.Cash + loan.Amount, Debt = account.Debt + loan.Amount },
        WeekValued valued => account with
        {
            FirstWeek = account.LastValuation is null ? valued.Week : account.FirstWeek,
            LastValuation = valued,
            LastStatus = null,
            Running = WeekToDate.From(valued.Equity),
            Provisional = account.Provisional.Count == 0 ? [] : [.. account.Provisional.Where(value => value.LastWeek > valued.Week)],
        },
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

    private void Add(AccountEvent happened, decimal cashAfter) =>
        events.Add(Math.Sign(cashAfter) >= 0 ? happened : throw new InvalidOperationException($"{happened} leaves the cash at {cashAfter}."));

    private Account ApplyMarks(Account account, PositionsMarked marked)
    {
        List<ProvisionalValue>? provisional = null;
        foreach (var (ticker, mark) in marked.Marks as List<TickerMark> ?? [.. marked.Marks])
        {
            ref var position = ref Held(ticker);

            // Format 1's marks have no earlier closes, and are final.
            if (mark.Earlier != default && mark.Date > position.Mark.Date && ProvisionalValue.IsLikeSplit(DecimalMath.ToDouble(mark.Price) / DecimalMath.ToDouble(position.Mark.Price)))
            {
                (provisional ??= [.. account.Provisional]).Add(new(ticker, position.Quantity, position.Mark, mark));
            }

            position = position with { Mark = mark };
        }

        return provisional is null ? account : account with { Provisional = provisional };
    }

    private Account ApplyRecount(Account account, PositionRecounted recount)
    {
        Hold(recount.Ticker, new(recount.Quantity, Held(recount.Ticker).Mark with { Price = recount.Price }));
        return account with { Cash = account.Cash + recount.Cash };
    }

    private Account ApplyTransfer(Account account, SharesTransferred transfer)
    {
        var growth = account.Running.GrowthAt(account.Equity());
        var before = positions.GetValueOrDefault(transfer.Ticker, new(0, transfer.Mark));
        Hold(transfer.Ticker, before with { Quantity = before.Quantity + transfer.Quantity });
        return account with { Running = account.Running with { Basis = account.Equity() - account.Running.IdleFlows, Growth = growth } };
    }

    private Account ApplyCashOut(Account account, PositionCashedOut cashed)
    {
        var position = Held(cashed.Ticker);
        Hold(cashed.Ticker, position with { Quantity = 0 });
        return account with
        {
            Cash = account.Cash + cashed.Amount,
            Provisional = cashed.IsProvisional ? [.. account.Provisional, new(cashed.Ticker, position.Quantity, position.Mark, To: null)] : account.Provisional,
        };
    }

    private ref Position Held(string ticker)
    {
        ref var position = ref CollectionsMarshal.GetValueRefOrNullRef(positions, ticker);
        if (Unsafe.IsNullRef(ref position))
        {
            throw new InvalidOperationException($"{ticker} is not held.");
        }

        return ref position;
    }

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

using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>A working copy of a broker portfolio's books. The engine applies the events that move money, and the state takes the rest.</summary>
internal sealed class BrokerLedger(StoredAccount stored)
{
    private readonly List<AccountEvent> events = [];
    private readonly List<string> warnings = [];

    public StoredAccount Stored => stored;

    public Account Account { get; private set; } = stored.Account;

    public BrokerState State { get; private set; } = stored.Broker ?? new();

    public bool HasEvents => events.Count > 0;

    public decimal SharesOf(string ticker) => Account.Positions.GetValueOrDefault(ticker).Quantity;

    public void Record(AccountEvent happened)
    {
        Account = happened is BrokerEvent ? Account : WeeklyStep.Apply(Account, [happened]).Account;
        State = State.After(happened);
        events.Add(happened);
    }

    public void Warn(string warning) => warnings.Add(warning);

    /// <summary>Makes the decision wait for a person, unless that was asked already.</summary>
    public void Raise(Doubt doubt)
    {
        var isApproved = !doubt.IsAboutAccount && State.Target?.Approved.Contains(doubt.Key) == true;
        if (!isApproved && !State.Doubts.Exists(raised => raised.Key == doubt.Key))
        {
            Record(new DoubtRaised(doubt));
        }
    }

    /// <summary>Money in or out, which is no part of the return.</summary>
    public void Flow(decimal amount) => MoveCash(amount, amount > 0 ? new Deposited(amount) : new Withdrawn(-amount, Owed: 0));

    public void Earn(decimal amount, bool isCost = false) => MoveCash(amount, new CashAdjusted(amount, isCost));

    /// <summary>Books a trade. The part of it that opens or covers a short position is outside the portfolio, so its cash is a flow.</summary>
    /// <param name="shortShares">What the account is short of this ticker, as zero or less.</param>
    /// <returns>What it is short afterwards.</returns>
    public decimal Trade(Filled fill, decimal shortShares)
    {
        var held = SharesOf(fill.Ticker);
        var total = held + shortShares + fill.Quantity;
        var own = Math.Max(0, total) - held;
        Flow(TradeTerms.ValueOf(own - fill.Quantity, fill.Price));
        if (own != 0)
        {
            if (Account.Running.IdleFlows != 0)
            {
                Record(new FlowsInvested());
            }

            MoveCash(-TradeTerms.ValueOf(own, fill.Price), fill with { Quantity = own }, isAlwaysRecorded: true);
        }

        return Math.Min(0, total);
    }

    /// <summary>Gives a position another number of shares at the same value, or with none writes it off.</summary>
    public void Recount(string ticker, decimal quantity, DateOnly day)
    {
        var before = Account.Positions[ticker];
        if (quantity != before.Quantity)
        {
            var price = quantity == 0 ? before.Mark.Price : Math.Round(before.Mark.Price * before.Quantity / quantity, 16);
            Record(new PositionRecounted(ticker, day, quantity, price, Cash: 0));
        }
    }

    /// <summary>All that was recorded since the last step was taken.</summary>
    public StepResult TakeStep()
    {
        var step = new StepResult(Account, [.. events]) { Warnings = [.. warnings] };
        events.Clear();
        warnings.Clear();
        return step;
    }

    /// <summary>The engine's cash is never below zero, so a negative balance at the broker is a debt.</summary>
    private void MoveCash(decimal change, AccountEvent cause, bool isAlwaysRecorded = false)
    {
        if (change == 0 && !isAlwaysRecorded)
        {
            return;
        }

        if (Account.Cash + change < 0)
        {
            Record(new Borrowed(-change - Account.Cash));
        }

        Record(cause);
        if (Math.Min(Account.Cash, Account.Debt) is > 0 and var repaid)
        {
            Record(new DebtRepaid(repaid));
        }
    }
}

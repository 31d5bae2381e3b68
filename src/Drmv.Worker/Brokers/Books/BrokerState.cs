using System.Collections.Immutable;
using Drmv.Engine.Accounting;

namespace Drmv.Worker.Brokers.Books;

/// <summary>What a portfolio's <see cref="BrokerEvent"/>s add up to. The members' names are part of the store's format.</summary>
internal sealed record BrokerState
{
    /// <summary>The broker lists some activities days late, so each read reaches back this far.</summary>
    public static readonly TimeSpan Lookback = TimeSpan.FromDays(7);

    /// <summary>How long activities and ended orders are remembered. It outlasts the time in which a read can return them.</summary>
    public static readonly TimeSpan Memory = 2 * Lookback;

    /// <summary>Null before the first pass.</summary>
    public string? AccountId { get; init; }

    public TradingPaused? Pause { get; init; }

    /// <summary>The time-weighted value as a share of its peak.</summary>
    public double ShareOfPeak { get; init; } = 1;

    /// <summary>The recent reads, oldest first.</summary>
    public ImmutableList<ActivitiesRead> Reads { get; init; } = [];

    public IReadOnlyList<OutsidePosition> Outside { get; init; } = [];

    /// <summary>The latest decision.</summary>
    public Target? Target { get; init; }

    /// <summary>Why the decision needs approval. Empty where it does not.</summary>
    public ImmutableList<Doubt> Doubts { get; init; } = [];

    /// <summary>Those of the latest decision, and older ones that are open or recent, in the order in which they were stored.</summary>
    public ImmutableList<TrackedOrder> Orders { get; init; } = [];

    public List<TrackedOrder> OrdersOfTarget() => [.. Orders.Where(order => order.Week == Target?.Week)];

    /// <exception cref="InvalidOperationException">The event does not fit what came before.</exception>
    public BrokerState After(AccountEvent happened) => happened switch
    {
        BrokerLinked linked when AccountId is null => this with { AccountId = linked.AccountId },
        ActivitiesRead read => this with
        {
            Reads = Reads.RemoveAll(earlier => earlier.Ids.Count == 0 || earlier.At < read.At - Memory).Add(read),
            Orders = Orders.RemoveAll(order => order.Week != Target?.Week && order.Ending?.At < read.At - Memory),
        },
        ActivityBooked => this,
        OutsideListed listed => this with { Outside = listed.Positions },
        TargetSet set => this with { Target = set.Target, Doubts = Doubts.RemoveAll(doubt => !doubt.IsAboutAccount) },
        PassEnded ended when ended.Week == Target?.Week => this with { Target = Target with { LastPass = ended } },
        DoubtRaised raised => this with { Doubts = Doubts.Add(raised.Doubt) },
        DecisionApproved approved when approved.Week == Target?.Week => this with
        {
            Target = Target with { Approved = Target.Approved.AddRange(Doubts.Select(doubt => doubt.Key)) },
            Doubts = [],
        },
        TradingPaused paused => this with { Pause = paused },

        // The user has accepted the fall, so it must not pause the account again.
        TradingResumed => this with { Pause = null, ShareOfPeak = Pause is { IsForDrawdown: true } ? 1 : ShareOfPeak },
        OrderStored { Order: var order } when Find(order.Request.ClientId) is null or { Ending.Status: OrderEnding.UnsentStatus } => this with
        {
            Orders = Orders.RemoveAll(earlier => earlier.Request.ClientId == order.Request.ClientId).Add(order),
        },
        OrderEnded ended when Find(ended.ClientId) is { Ending: null } order => this with { Orders = Orders.Replace(order, order with { Ending = ended.Ending }) },
        BrokerEvent => throw new InvalidOperationException($"{happened.GetType().Name} does not follow from the events before it."),
        WeekValued { Return: { } earned } => this with { ShareOfPeak = Math.Min(1, ShareOfPeak * (1 + earned)) },
        PositionRecounted { Quantity: > 0 } recount when Target is not null => this with { Target = Target.WithClose(recount.Ticker, recount.Price) },
        _ => this,
    };

    public TrackedOrder? Find(string clientId) => Orders.Find(order => order.Request.ClientId == clientId);
}

/// <summary>A holding that is not among the portfolio's tickers, and is left alone.</summary>
internal sealed record OutsidePosition(string Symbol, decimal Quantity);

/// <summary>A reason to wait for a person.</summary>
/// <param name="Key">Tells it from others, so that it is raised once.</param>
/// <param name="IsAboutAccount">Such a doubt outlives the decision, and an earlier approval does not cover it.</param>
internal sealed record Doubt(string Key, string Text, bool IsAboutAccount);

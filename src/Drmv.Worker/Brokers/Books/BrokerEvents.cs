using Drmv.Engine.Accounting;

namespace Drmv.Worker.Brokers.Books;

/// <summary>
/// An event that moves no money: it changes the <see cref="BrokerState"/>, and stands in the journal among the account's own.
/// The members' names, and those of the types in them, are part of the store's format.
/// </summary>
internal abstract record BrokerEvent : AccountEvent;

/// <summary>The portfolio was tied to an account.</summary>
internal sealed record BrokerLinked(string AccountId) : BrokerEvent
{
    public DrmvException Conflict(string owner) => new(
        ExitCode.BadUsage,
        $"The broker's account {AccountId} is tied to portfolio {owner}, and an account serves one portfolio. "
        + "Give this one the Broker:ApiKey and Broker:ApiSecret of another paper account.");
}

/// <summary>The broker's activities were read, and these were new.</summary>
internal sealed record ActivitiesRead(DateTimeOffset At, IReadOnlyList<string> Ids) : BrokerEvent;

/// <summary>The events that follow are what an activity did to the account.</summary>
/// <param name="Id">Null for a difference from the broker's figures that no activity explains.</param>
internal sealed record ActivityBooked(string? Id, string Type, string? Symbol) : BrokerEvent;

/// <summary>The positions that are not the portfolio's changed.</summary>
internal sealed record OutsideListed(IReadOnlyList<OutsidePosition> Positions) : BrokerEvent;

/// <summary>A decision began to wait for the broker, and the one before lapsed.</summary>
internal sealed record TargetSet(Target Target) : BrokerEvent;

/// <summary>A pass finished the decision, or did all that it could and left the rest for another.</summary>
internal sealed record PassEnded(DateOnly Week, bool IsDone, string Reason) : BrokerEvent;

internal sealed record DoubtRaised(Doubt Doubt) : BrokerEvent;

internal sealed record DecisionApproved(DateOnly Week) : BrokerEvent;

internal sealed record TradingPaused(string Reason, bool IsForDrawdown) : BrokerEvent;

internal sealed record TradingResumed : BrokerEvent;

/// <summary>An order is about to be sent. It replaces an unsent one with the same client id.</summary>
internal sealed record OrderStored(TrackedOrder Order) : BrokerEvent;

/// <summary>An order reached a final status. If it traded, its fill follows.</summary>
internal sealed record OrderEnded(string ClientId, OrderEnding Ending) : BrokerEvent;

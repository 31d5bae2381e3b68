using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Live;

namespace Drmv.Worker.Output;

internal enum BrokerProgress
{
    NothingDue,
    Waiting,
    NeedsApproval,
    Paused,
    PartlyDone,
    Done,
    Lapsed,
}

/// <summary>How far the latest decision has got at the broker, as the store has it.</summary>
/// <param name="Reason">Whole sentences.</param>
internal sealed record BrokerSummary(BrokerState State, BrokerProgress Progress, string Reason)
{
    /// <summary>The decision's orders that reached the broker, or are on their way.</summary>
    public List<TrackedOrder> Orders => State.OrdersOfTarget().FindAll(order => !order.IsUnsent());

    public int OpenOrders => State.Orders.Count(order => order.Ending is null);

    public int FilledOrders => Orders.Count(order => order.IsFilled());

    /// <summary>Those that were refused, rejected, cancelled or expired.</summary>
    public int UnfilledOrders => Orders.Count(order => order.Ending is not null && !order.IsFilled());

    /// <summary>Null for a simulated account.</summary>
    public static BrokerSummary? Of(PortfolioStatus status) => status.Broker is { } state ? Of(state, status.HasTargetLapsed) : null;

    public static BrokerSummary Of(BrokerState state, bool hasLapsed) => state switch
    {
        { Pause: { } pause } => new(state, BrokerProgress.Paused, $"{pause.Reason} No order is sent until `drmv resume`."),
        { Target: null } => new(state, BrokerProgress.NothingDue, "There is no decision yet."),
        { Target.LastPass: { IsDone: true } pass } => new(state, BrokerProgress.Done, $"{pass.Reason} {ForNextDecision(state)}".TrimEnd()),
        { Target: var target } when hasLapsed => new(
            state, BrokerProgress.Lapsed, $"The decision of {target.Week:O} lapsed before it was carried out in full. {target.LastPass?.Reason}".TrimEnd()),
        { Doubts.IsEmpty: false } => new(state, BrokerProgress.NeedsApproval, $"{DoubtsOf(state)} `drmv approve` releases the decision."),
        { Target.LastPass: { } pass } => new(state, BrokerProgress.PartlyDone, pass.Reason),
        { Target: var target } => new(state, BrokerProgress.Waiting, $"The decision of {target.Week:O} waits for a pass while the market is open."),
    };

    /// <summary>What the fills lost against the decision's closes, as a fraction of their value at those. Null where nothing has filled.</summary>
    public double? Slippage()
    {
        var fills = Orders.Where(order => order.Slippage() is not null).Select(order => (Lost: order.Slippage()!.Value, Value: (double)(order.Ending!.Filled * order.Close))).ToList();
        return fills.Count == 0 ? null : fills.Sum(fill => fill.Lost * fill.Value) / fills.Sum(fill => fill.Value);
    }

    private static string DoubtsOf(BrokerState state) => string.Join(' ', state.Doubts.Select(doubt => doubt.Text));

    private static string ForNextDecision(BrokerState state) =>
        state.Doubts.Exists(doubt => doubt.IsAboutAccount) ? $"The next one will wait for `drmv approve`. {DoubtsOf(state)}" : "";
}

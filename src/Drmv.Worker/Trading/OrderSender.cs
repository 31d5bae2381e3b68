using System.Diagnostics;
using Drmv.Worker.Brokers;
using Drmv.Worker.Brokers.Books;

namespace Drmv.Worker.Trading;

/// <summary>Sends stored orders, and waits for them. Its waits are for another machine, so they run on real time.</summary>
internal sealed class OrderSender(IBroker broker, BrokerJournal store)
{
    private const int MostSends = 4;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    /// <summary>Stops early if trading is paused or a new decision is made meanwhile.</summary>
    public async Task SendAsync(IEnumerable<TrackedOrder> orders, CancellationToken cancellationToken)
    {
        foreach (var order in orders)
        {
            var state = (await store.LoadAsync(cancellationToken)).Broker!;
            if (state.Pause is not null || state.Target?.Week != order.Week)
            {
                return;
            }

            if (await SendAsync(order.Request, cancellationToken) is { } refusal)
            {
                await store.ChangeAsync(books => RecordRefusal(books, order, refusal), cancellationToken);
            }
        }
    }

    /// <summary>Returns when each order is final or unknown to the broker, or when the time is up.</summary>
    public async Task WaitAsync(IEnumerable<TrackedOrder> orders, TimeSpan longest, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        foreach (var order in orders)
        {
            for (var pause = FirstPause;
                Stopwatch.GetElapsedTime(started) < longest && await broker.FindOrderAsync(order.Request.ClientId, cancellationToken) is { IsFinal: false };
                pause = pause < LongestPause ? 1.5 * pause : pause)
            {
                await Task.Delay(pause, cancellationToken);
            }
        }
    }

    private static bool RecordRefusal(BrokerLedger books, TrackedOrder order, string reason)
    {
        var isOpen = books.State.Find(order.Request.ClientId) is { Ending: null };
        if (isOpen)
        {
            books.Record(new OrderEnded(order.Request.ClientId, new(OrderEnding.RefusedStatus, order.StoredAt, reason)));
        }

        return isOpen;
    }

    /// <returns>Why the broker refused it. Null where the broker has the order.</returns>
    private async Task<string?> SendAsync(OrderRequest request, CancellationToken cancellationToken)
    {
        for (var send = 1; ; send++)
        {
            var result = await broker.SendAsync(request, cancellationToken);

            // Even a refusal may be of a second copy, whose first took the shares or the cash.
            if (result.Outcome == SendOutcome.Accepted || await broker.FindOrderAsync(request.ClientId, cancellationToken) is not null)
            {
                return null;
            }

            if (result.Outcome == SendOutcome.Refused)
            {
                return result.Reason;
            }

            if (send == MostSends)
            {
                throw new DrmvException(
                    ExitCode.Unreachable,
                    $"The broker gave no clear answer to the order for {request.Symbol} ({result.Reason ?? "its id is taken"}). "
                    + "The order is stored, and the next pass looks it up before sending anything. Try again later.")
                {
                    MayPass = true,
                };
            }

            await Task.Delay(FirstPause * (1 << send), cancellationToken);
        }
    }
}

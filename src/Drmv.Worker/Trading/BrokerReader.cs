using Drmv.Worker.Brokers;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Trading;

/// <summary>Reads the broker until its answers can be booked. They come from several calls, and the account may change in between.</summary>
internal static class BrokerReader
{
    private const int Rereads = 6;

    /// <summary>It doubles with each reading, to 13 seconds in all. It waits for another machine, so it runs on real time.</summary>
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(200);

    public static async Task<BrokerReading> ReadAsync(
        IBroker broker, IJournal journal, PortfolioSettings portfolio, StoredAccount stored, PortfolioSymbols symbols, CancellationToken cancellationToken)
    {
        BrokerReading? previous = null;
        for (var reread = 0; ; reread++)
        {
            var account = await broker.ReadAccountAsync(cancellationToken);
            await BrokerLink.RequireOwnAccountAsync(journal, portfolio.Name, stored.Broker, account, cancellationToken);
            var reading = await BrokerReading.TakeAsync(broker, account, stored.Broker, cancellationToken);
            var difference = new Reconciler(new(stored), reading, symbols, portfolio.Rules.Calendar).Finish();
            var isSteady = previous?.HasSameHoldings(reading) == true;
            if (difference == Unexplained.Nothing || (isSteady && (difference == Unexplained.Something || reread == Rereads)))
            {
                return reading;
            }

            if (reread == Rereads)
            {
                throw new DrmvException(ExitCode.Unreachable, "The broker's account kept changing while it was read, so nothing was booked or sent. Try again later.")
                {
                    MayPass = true,
                };
            }

            previous = reading;
            await Task.Delay(FirstPause * (1 << reread), cancellationToken);
        }
    }
}

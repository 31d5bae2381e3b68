using Drmv.Worker.Brokers.Alpaca;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Brokers;

internal static class BrokerFactory
{
    /// <summary>Touches nothing until the first call.</summary>
    public static IBroker Open(BrokerSettings settings) => new AlpacaBroker(settings);
}

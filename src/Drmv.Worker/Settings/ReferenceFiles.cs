using System.Collections.Concurrent;
using Drmv.MarketData;

namespace Drmv.Worker.Settings;

/// <summary>The files of cash rates and index members that settings name. Each is read again only when it has changed.</summary>
internal static class ReferenceFiles
{
    public static RateHistory Rates(string path) => Cache<RateHistory>.Get(path, file => RateHistory.Read(file));

    public static IndexMembership Members(string path) => Cache<IndexMembership>.Get(path, file => IndexMembership.Read(file));

    /// <summary>A daemon runs for months, while these files are brought up to date.</summary>
    public static PortfolioSettings WithLatestFiles(this PortfolioSettings portfolio) => portfolio with
    {
        Rules = portfolio.Rules with
        {
            CashRates = portfolio.Effective["RiskFree"]?.Text("Path") is { } rates ? Rates(rates) : null,
            Members = portfolio.Effective.Text("Members") is { } members ? Members(members) : null,
        },
    };

    private static class Cache<T>
    {
        private static readonly ConcurrentDictionary<string, ((DateTime, long)? Version, T Content)> Known = [];

        public static T Get(string path, Func<string, T> read)
        {
            var file = new FileInfo(path);
            var version = file.Exists ? (file.LastWriteTimeUtc, file.Length) : ((DateTime, long)?)null;
            return (Known.TryGetValue(path, out var known) && known.Version == version ? known : Known[path] = (version, read(path))).Content;
        }
    }
}

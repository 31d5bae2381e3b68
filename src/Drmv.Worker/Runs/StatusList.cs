using Drmv.Engine.Accounting;
using Drmv.Worker.Live;
using Drmv.Worker.Settings;

namespace Drmv.Worker.Runs;

/// <summary>Reads the status of several portfolios, so that one damaged account does not hide the others.</summary>
internal static class StatusList
{
    /// <returns>One for each portfolio. A damaged one is <see cref="PortfolioStatus.IsUnreadable"/>.</returns>
    /// <exception cref="DrmvException">None can be read, so the store itself is at fault.</exception>
    public static async Task<List<PortfolioStatus>> ReadAsync(
        IReadOnlyList<PortfolioSettings> portfolios, DateTimeOffset now, Func<PortfolioSettings, Task<PortfolioStatus>> read)
    {
        var all = new List<PortfolioStatus>();
        foreach (var portfolio in portfolios)
        {
            try
            {
                all.Add(await read(portfolio));
            }
            catch (DrmvException damage) when (damage is { Code: ExitCode.Unreachable, MayPass: false })
            {
                all.Add(new(portfolio.Name, Account.Unopened, null, null, PortfolioStatus.NextRunAfter(portfolio.Schedule, now))
                {
                    Trouble = damage.Message,
                    IsUnreadable = true,
                });
            }
        }

        return all.TrueForAll(status => status.IsUnreadable) ? throw new DrmvException(ExitCode.Unreachable, all[^1].Trouble!) : all;
    }
}

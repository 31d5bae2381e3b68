using Drmv.Engine.Accounting;
using Drmv.Engine.Sizing;
using Drmv.Worker.Live;
using Drmv.Worker.Logging;
using Drmv.Worker.Notifications;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Trading;
using Google.OrTools.LinearSolver;

namespace Drmv.Worker.Checks;

/// <summary>Tries everything that the next scheduled run will need, and changes none of it.</summary>
internal static class SetupCheck
{
    /// <param name="load">Reads the settings. Nothing else can be tried if that fails.</param>
    public static async Task<List<CheckResult>> RunAsync(Func<DrmvSettings> load, bool notify, TimeProvider clock, CancellationToken cancellationToken)
    {
        DrmvSettings? loaded = null;
        Task<CheckResult> TryAsync(string name, Func<List<string>, Task<string>> trial) => CheckResult.OfAsync(name, trial, cancellationToken);

        List<CheckResult> results = [await TryAsync("settings", _ => Task.FromResult(CheckSettings(loaded = load(), clock)))];
        if (loaded is not { } settings)
        {
            return results;
        }

        async Task ForEachAsync(string name, IEnumerable<PortfolioSettings> portfolios, Func<PortfolioSettings, List<string>, Task<string>> trial)
        {
            foreach (var portfolio in portfolios)
            {
                var result = await TryAsync(name, warnings => trial(portfolio, warnings));
                results.Add(settings.Portfolios.Count > 1 ? result with { Detail = $"{portfolio.Name}: {result.Detail}" } : result);
            }
        }

        var accounts = new Dictionary<string, Account>();
        var store = await TryAsync("store", _ => CheckStoreAsync(settings, accounts, cancellationToken));
        using (var feeds = new FeedCheck(settings, clock))
        {
            await ForEachAsync("feed", settings.Portfolios, (portfolio, warnings) =>
                feeds.RunAsync(portfolio, accounts.GetValueOrDefault(portfolio.Name, Account.Unopened), warnings, cancellationToken));
        }

        results.Add(store);
        await ForEachAsync("broker", settings.Portfolios.Where(portfolio => portfolio.Broker is not null), async (portfolio, _) =>
        {
            await using var journal = accounts.ContainsKey(portfolio.Name) ? Journal.Open(settings) : null;
            return await BrokerCheck.RunAsync(portfolio, journal, cancellationToken);
        });
        if (settings.Portfolios.Any(portfolio => portfolio.Rules.Terms.WholeShares))
        {
            results.Add(await TryAsync("solver", _ => Task.FromResult(CheckSolver())));
        }

        results.AddRange(notify ? await NotifyAsync(settings, clock, cancellationToken) : []);
        return results;
    }

    private static string CheckSettings(DrmvSettings settings, TimeProvider clock)
    {
        // The daemon reads the Logging section only when it starts its log.
        LineLogging.CreateFactory(settings, clock, TextWriter.Null).Dispose();
        var runs = settings.Portfolios.Select(portfolio => PortfolioStatus.NextRunAfter(portfolio.Schedule, clock.GetUtcNow()) is { } next
            ? (Time: next, Zone: portfolio.Schedule.TimeZone.Id)
            : throw new DrmvException(ExitCode.BadUsage, $"Schedule:Cron never fires again for portfolio {portfolio.Name}. Correct its dates."));
        var (time, zone) = runs.MinBy(run => run.Time);
        var source = settings.File is null ? "No settings file is in use." : $"Read {settings.File}.";
        return $"{source} The next scheduled run is on {time:ddd yyyy-MM-dd HH:mm} {zone}.";
    }

    private static async Task<string> CheckStoreAsync(DrmvSettings settings, Dictionary<string, Account> accounts, CancellationToken cancellationToken)
    {
        var detail = await StoreProbe.RunAsync(settings.Store, cancellationToken);
        await using var journal = Journal.Open(settings);
        foreach (var portfolio in settings.Portfolios)
        {
            accounts[portfolio.Name] = (await journal.LoadAsync(portfolio.Name, cancellationToken)).Account;
        }

        return detail;
    }

    /// <summary>Most weeks are rounded without the native library, so a run could go on for months before it is missed.</summary>
    private static string CheckSolver()
    {
        try
        {
            using var solver = Solver.CreateSolver("SCIP") ?? throw new SolverUnavailableException(null);
            return "OR-Tools loads, for whole shares.";
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            throw new SolverUnavailableException(error);
        }
    }

    private static async Task<IEnumerable<CheckResult>> NotifyAsync(DrmvSettings settings, TimeProvider clock, CancellationToken cancellationToken) =>
        await TestMessage.SendAsync(settings, clock, cancellationToken) is { Count: > 0 } deliveries
            ? deliveries.Select(sent => sent.Problem is null
                ? new("notify", $"{sent.Target}: The test message was delivered.")
                : CheckResult.Failed("notify", new(ExitCode.Unreachable, $"{sent.Target}: {sent.Problem}")))
            : [CheckResult.Failed("notify", new(ExitCode.BadUsage, "There is nowhere to send a test message. Add a Kind and a Url under Notify."))];
}

using System.Collections.Concurrent;
using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.MarketData;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Trading;

namespace Drmv.Worker.Live;

/// <summary>Composes the notifications for newly recorded weeks, oldest first.</summary>
internal delegate IReadOnlyList<OutboxMessage> Announcer(PortfolioSettings portfolio, Account account, IReadOnlyList<WeekRecord> weeks);

/// <summary>What one pass found or did for a portfolio.</summary>
/// <param name="Week">The week that was due.</param>
/// <param name="IsNew">False where the week was in the store already.</param>
/// <param name="Steps">What this pass added: any missed weeks, the due week, and fills at an open.</param>
/// <param name="Notes">What a person should hear about the settings, and the prices that were read.</param>
internal sealed record RebalanceOutcome(WeekRecord Week, bool IsNew, Account Account, IReadOnlyList<StepResult> Steps, IReadOnlyList<string> Notes)
{
    /// <summary>Null for a simulated account.</summary>
    public BrokerState? Broker { get; init; }

    public string StatusName => !IsNew && Week.Status == WeekStatus.Decided ? "already-decided" : Week.Status.Name();
}

/// <summary>One pass of the daemon's job: fetch, run the pipeline for whatever is due, and commit it in one transaction.</summary>
internal sealed class Rebalancer(IJournal journal, PriceLoader loader, TimeProvider clock, Announcer announce)
{
    /// <summary>The portfolios that have had an account in this process's time.</summary>
    private readonly ConcurrentDictionary<string, bool> opened = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A week at a broker may raise a doubt or pause the trading.</summary>
    public TradeAnnouncer AnnounceTrading { get; init; } = (_, _, _) => [];

    /// <summary>Safe to run at any time and any number of times. When it throws, nothing was stored.</summary>
    /// <param name="asOf">Acts as on this day. Null means now.</param>
    public Task<RebalanceOutcome> RunAsync(PortfolioSettings portfolio, DateOnly? asOf, bool isDryRun, CancellationToken cancellationToken) =>
        RunAsync(portfolio, asOf, isDryRun, progress: null, cancellationToken);

    /// <param name="progress">Told how far the download is.</param>
    public async Task<RebalanceOutcome> RunAsync(
        PortfolioSettings portfolio, DateOnly? asOf, bool isDryRun, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        while (true)
        {
            var stored = await journal.LoadAsync(portfolio.Name, cancellationToken);
            RequireStillThere(portfolio.Name, stored);
            BrokerLink.RequireSameKind(portfolio, stored);
            BrokerLink.RequireRealPrices(portfolio, portfolio.Feed.Kind == FeedKind.Demo);
            var due = DueWork.Of(stored.Account, portfolio.Rules, clock.GetUtcNow(), asOf);
            BrokerLink.RequireLatestWeek(portfolio, due.Week, clock.GetUtcNow());
            var recorded = await RecordedWeekAsync(portfolio.Name, stored.Account, due, cancellationToken);
            if (due is { IsUndecided: false, SettleThrough: null })
            {
                // The demo's weights must not pass for the answer to a run on real prices.
                RequireOneKindOfPrices(portfolio, stored.Account, stored.Account.IsSynthetic && (portfolio.Feed.Kind is FeedKind.Demo or FeedKind.Plugin));
                return new(recorded!, IsNew: false, stored.Account, [], []) { Broker = stored.Broker };
            }

            // Only a plug-in's prices can tell whether they are synthetic. For the other feeds this spares the download.
            RequireOneKindOfPrices(portfolio, stored.Account, portfolio.Feed.Kind == FeedKind.Plugin ? stored.Account.IsSynthetic : portfolio.Feed.Kind == FeedKind.Demo);
            portfolio = portfolio.WithLatestFiles();
            var prices = await loader.LoadAsync(portfolio, due.PriceRange(stored.Account, portfolio.Rules) with { Progress = progress }, cancellationToken);
            BrokerLink.RequireRealPrices(portfolio, prices.IsSynthetic);
            RequireOneKindOfPrices(portfolio, stored.Account, prices.IsSynthetic);
            if (due.IsUndecided)
            {
                PriceCoverage.Require(prices, stored.Account, portfolio.Rules.Calendar, due.Week, clock.GetUtcNow());
                RequirePossibleLimits(portfolio.Rules, prices, stored.Account);
            }

            var (steps, atBroker) = portfolio.Broker is null
                ? (Simulate(await WithFirstWeekAsync(portfolio, stored.Account, cancellationToken), portfolio.Rules, prices, due), null)
                : await BrokerWeeks.RunAsync(journal, portfolio, stored, prices, due.Week, cancellationToken);
            steps = steps.ConvertAll(step => (step.Week?.Week == due.Week ? WithLiveDetails(step, prices, due) : step).Reworded());
            var weeks = steps.Select(step => step.Week).OfType<WeekRecord>().ToList();
            string[] notes = [.. LimitCheck.Unused(portfolio.Rules.Strategy), .. await CostWarningAsync(portfolio.Name, weeks, cancellationToken), .. prices.Notes()];
            var week = weeks.LastOrDefault() ?? recorded!;
            if (week.Status == WeekStatus.Skipped && recorded is not null)
            {
                return new(week, IsNew: false, stored.Account, [], notes) { Broker = stored.Broker };
            }

            var account = steps.LastOrDefault()?.Account ?? stored.Account;
            var commit = new Commit(portfolio.Name, stored.Version, clock.GetUtcNow(), steps, portfolio.Effective, prices.Source)
            {
                Broker = atBroker,
                Messages = [.. announce(portfolio, account, weeks), .. atBroker is null ? [] : AnnounceTrading(portfolio, stored.Broker ?? new(), atBroker)],
            };
            if (steps.Count == 0 || isDryRun || await journal.TryAppendAsync(commit, cancellationToken))
            {
                if (steps.Count > 0 && !isDryRun)
                {
                    opened[portfolio.Name] = true;
                }

                return new(week, IsNew: weeks.Count > 0, account, steps, notes) { Broker = atBroker };
            }

            // Another run wrote first, so start again from what it stored.
        }
    }

    private static List<StepResult> Simulate(Account account, RebalanceOptions rules, WeeklyPrices table, DueWork due)
    {
        var prices = new PointInTimePrices(table);
        var steps = new List<StepResult>();
        if (due.IsUndecided)
        {
            for (var missed = account.LastValuation?.Week.AddDays(7) ?? due.Week; missed < due.Week; missed = missed.AddDays(7))
            {
                steps.Add(WeeklyStep.Run(account, rules, prices, new(missed, IsMissed: true)));
                account = steps[^1].Account;
            }

            steps.Add(WeeklyStep.Run(account, rules, prices, new(due.Week)));
            account = steps[^1].Account;
        }

        if (due.SettleThrough is { } session && WeeklyStep.Settle(account, rules, prices.Through(session)) is { Events.Count: > 0 } settled)
        {
            steps.Add(settled);
        }

        return steps;
    }

    private static StepResult WithLiveDetails(StepResult step, WeeklyPrices prices, DueWork due)
    {
        var findings = prices.Findings().Select(finding => finding.Message);
        var decision = step.Week!.Decision?.WithMeanBound(step.Inputs!);
        return step with { Week = step.Week with { Decision = decision, IsLate = due.IsLate && decision is not null, Findings = [.. findings] } };
    }

    /// <summary>Limits that only a delisting has put out of reach are not bad settings: they skip the week.</summary>
    private static void RequirePossibleLimits(RebalanceOptions rules, WeeklyPrices prices, Account account)
    {
        var tickers = prices.TickersOf(rules);
        if (rules.Tickers.Count == 0 && LimitCheck.Problems(rules.Strategy, tickers).Count > 0)
        {
            LimitCheck.Require(rules.Strategy, [.. tickers.Union(account.SeenTickers, StringComparer.OrdinalIgnoreCase)]);
        }
    }

    public static void RequireOneKindOfPrices(PortfolioSettings portfolio, Account account, bool isSynthetic)
    {
        if (account.IsOpen && account.IsSynthetic != isSynthetic)
        {
            var (has, wants) = account.IsSynthetic ? ("the demo's synthetic", "real") : ("real", "the demo's synthetic");
            throw new DrmvException(
                ExitCode.BadUsage,
                $"The account of portfolio {portfolio.Name} trades on {has} prices, and this run would use {wants} ones. The two never mix. "
                + "Go back to its feed (--feed or --prices), or start a new account with another --store or another portfolio name.");
        }
    }

    /// <summary>A store that is deleted or unmounted under a daemon must not pass for a first week.</summary>
    private void RequireStillThere(string portfolio, StoredAccount stored)
    {
        if (stored.Version > 0)
        {
            opened[portfolio] = true;
        }
        else if (opened.ContainsKey(portfolio))
        {
            throw new DrmvException(
                ExitCode.Unreachable,
                $"The account of portfolio {portfolio} has gone from the store. Put the store back, or restart the daemon to open a new account.");
        }
    }

    /// <summary>Contributions are counted from the first week, which format 1 kept only in its list of weeks.</summary>
    private async Task<Account> WithFirstWeekAsync(PortfolioSettings portfolio, Account account, CancellationToken cancellationToken) =>
        account is { FirstWeek: null, LastValuation: not null } && portfolio.Rules.Contribution > 0
            ? account with { FirstWeek = (await journal.ReadWeeksAsync(portfolio.Name, DateOnly.MinValue, DateOnly.MaxValue, cancellationToken))[0].Week }
            : account;

    private async Task<string[]> CostWarningAsync(string portfolio, List<WeekRecord> added, CancellationToken cancellationToken) =>
        added is [{ Week: var first }, ..]
        && await journal.ReadWeeksAsync(portfolio, first.AddDays(-7 * HighCosts.RecentWeeks), first.AddDays(-7), cancellationToken) is var earlier
        && HighCosts.Warning([.. earlier, .. added]) is { } warning
            ? [warning]
            : [];

    private async Task<WeekRecord?> RecordedWeekAsync(string portfolio, Account account, DueWork due, CancellationToken cancellationToken)
    {
        if (account.LastValuation?.Week is not { } last || last < due.Week)
        {
            return null;
        }

        var recorded = (await journal.ReadWeeksAsync(portfolio, due.Week, due.Week, cancellationToken)).SingleOrDefault();
        return last == due.Week || recorded?.Status is WeekStatus.Decided or WeekStatus.OffWeek ? recorded : throw new DrmvException(
            ExitCode.BadUsage,
            $"The week of {due.Week:O} was not decided, and portfolio {portfolio} has already reached {last:O}. The past is never traded. "
            + $"To see that week's weights, use `drmv allocate --as-of {due.Week:O}`.");
    }
}

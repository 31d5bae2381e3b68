using Drmv.Engine;
using Drmv.Engine.Accounting;
using Drmv.Engine.Pipeline;
using Drmv.Worker.Brokers.Books;
using Drmv.Worker.Plugins;
using Drmv.Worker.Storage;
using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Verification;

/// <summary>Rebuilds one account, commit by commit, and checks each row against it. It keeps nothing but the account.</summary>
internal sealed class HistoryCheck(string portfolio, PluginSet plugins)
{
    private readonly TradeCheck trades = new();
    private readonly BrokerTradeCheck broker = new();
    private Ledger ledger = new(Account.Unopened);

    /// <summary>The week that is being checked, as it stands in the store.</summary>
    public string? Week { get; private set; }

    /// <summary>What has passed so far.</summary>
    public PortfolioReport Report { get; private set; } = new(portfolio);

    /// <exception cref="DifferenceException">At the first difference.</exception>
    public void CheckCommit(long version, CommitRows rows)
    {
        Week = rows.Weeks is [var first, ..] ? first.Week : Week;
        var header = Parse(rows.Header ?? throw Missing($"commit {version}"));
        var (terms, fillsAtClose) = Readable(rows.Header, () => CommitFormat.TermsOf(header));
        for (var place = 1; place <= header.Events; place++)
        {
            if (rows.Events.ElementAtOrDefault(place - 1)?.Place != place)
            {
                throw Missing($"event {place} of commit {version}");
            }
        }

        Expect.Equal($"number of events in commit {version}", rows.Events.Count, header.Events);
        ledger = new(ledger.Account);
        var weeks = new Queue<WeekRow>(rows.Weeks);
        foreach (var row in rows.Events)
        {
            try
            {
                var happened = Parse(row);
                CheckEvent(happened, terms);
                if (happened is WeekEnded ended && CheckWeek(ended, weeks) is { Decision: { } decision })
                {
                    CheckDecision(decision, rows.Inputs.FirstOrDefault(inputs => inputs.Week == Week), terms);
                    if (broker.State is null)
                    {
                        trades.Follow(decision, terms, fillsAtClose);
                    }
                    else
                    {
                        broker.Follow(decision);
                    }
                }

                broker.Record(happened);
                if (happened is not BrokerEvent)
                {
                    ledger.Record(happened);
                }
            }
            catch (Exception refusal) when (refusal is InvalidOperationException or ArithmeticException or ArgumentException)
            {
                throw new DifferenceException(row.Describe(), row.Body, $"an impossible event ({refusal.Message.TrimEnd('.')})");
            }
        }

        trades.RequireCarriedOut();
        broker.RequireTargetSet();
        if (weeks.TryPeek(out var spare))
        {
            throw new DifferenceException(spare.Describe(), spare.Status, "no such ending");
        }

        // Last, so that a difference in meaning, which says more, is named first.
        RequireIntact(rows.FirstChanged());
        Report = Report with { Events = Report.Events + header.Events };
    }

    public void CheckSnapshot(JournalHead head)
    {
        var snapshot = head.Snapshot ?? throw Missing("account");
        Expect.Equal("account.version", snapshot.Version, head.LastCommit);

        // Format 1 did not keep the first week.
        var stored = Parse(snapshot);
        Expect.Same("account", AccountFormat.Write(stored with { FirstWeek = stored.FirstWeek ?? ledger.Account.FirstWeek }), AccountFormat.Write(ledger.Account));
        Expect.Same("account.broker", BrokerFormat.Write(Readable(snapshot, snapshot.ParseBroker)), BrokerFormat.Write(broker.State));
        RequireIntact(snapshot.IsIntact ? null : snapshot);
    }

    private static DifferenceException Missing(string what) => new(what, Difference.Nothing, "a row");

    private static void RequireIntact(StoredRow? changed)
    {
        if (changed is not null)
        {
            Expect.Equal($"checksum of {changed.Describe()}", changed.Checksum, changed.ComputeChecksum());
        }
    }

    private static T Parse<T>(StoredRow<T> row) => Readable(row, row.Parse);

    private static T Readable<T>(StoredRow row, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (StoredFormatException failure)
        {
            throw new DifferenceException(row.Describe(), $"an unreadable row ({failure.Message.TrimEnd('.')})", "a readable one");
        }
    }

    private void CheckEvent(AccountEvent happened, TradeTerms terms)
    {
        var account = ledger.Account;

        // Trading may be paused before the first pass has opened the account.
        Expect.Equal("opening of the account", happened is AccountOpened, !account.IsOpen && happened is not (TradingPaused or TradingResumed));
        if (happened is WeekValued valued)
        {
            trades.RequireCarriedOut();
            var week = account.LastValuation?.Week.AddDays(7) ?? valued.Week;
            Week = Stored.Day(week);
            Expect.Same("valuation", EventFormat.WriteValuation(valued), EventFormat.WriteValuation(ledger.Value(week)));
        }
        else if (happened is Filled)
        {
            Week = Stored.Day(account.LastDecidedWeek) ?? Week;
        }

        if (broker.State is null && happened is not (BrokerEvent or CashAdjusted))
        {
            trades.Check(account, happened, terms);
        }
        else
        {
            broker.Check(account, happened);
        }
    }

    private WeekRecord CheckWeek(WeekEnded ended, Queue<WeekRow> weeks)
    {
        var account = ledger.Account;
        Expect.Equal("week that ended", ended.Week, account.LastValuation?.Week);
        Expect.That(account.LastStatus is null or WeekStatus.Skipped, "status", ended.Status, $"already {account.LastStatus?.Name()}");
        Week = Stored.Day(ended.Week);
        var week = weeks.TryDequeue(out var row) && row.Week == Week ? Parse(row) : throw Missing($"the record of week {Week}");
        Expect.Equal("status", week.Status, ended.Status);
        Expect.Same("valuation", EventFormat.WriteValuation(week.Valuation), EventFormat.WriteValuation(account.LastValuation!));
        Expect.Equal("presence of a decision", week.Decision is not null, ended.Status == WeekStatus.Decided);
        Report = Report with { Weeks = Report.Weeks + (account.LastStatus is null ? 1 : 0) };
        return week;
    }

    private void CheckDecision(Decision decision, InputsRow? row, TradeTerms terms)
    {
        var inputs = Parse(row ?? throw Missing($"the inputs of week {Week}"));
        DecisionCheck.Inputs(ledger.Account, ledger.Account.LastValuation!.Week, decision, inputs);
        var isOtherOptimum = AllocationCheck.Run(WithPlugin(inputs, decision), decision.Allocation);
        DecisionCheck.MeanBound(decision, inputs);
        DecisionCheck.Orders(ledger.Account, decision, terms);
        Report = Report with
        {
            Decisions = Report.Decisions + 1,
            OtherOptima = Report.OtherOptima + (isOtherOptimum ? 1 : 0),
            MaxGap = decision.Allocation.IsProved ? Math.Max(Report.MaxGap ?? 0, decision.Allocation.Gap) : Report.MaxGap,
        };
    }

    /// <summary>The store holds only the name of a plug-in's model.</summary>
    private DecisionInputs WithPlugin(DecisionInputs inputs, Decision decision)
    {
        if (inputs.Strategy.CustomModel?.Name is not { } name)
        {
            return inputs;
        }

        var loaded = plugins.FindModel(name);
        if (loaded is null)
        {
            Report = Report with { NotRecomputed = Report.NotRecomputed.Add((name, decision.Week)) };
        }

        return inputs with { Strategy = inputs.Strategy.For(loaded ?? new RecordedModel(name, decision.Allocation)) };
    }
}

using System.Collections.Immutable;
using Drmv.Worker.Plugins;
using Drmv.Worker.Storage;

namespace Drmv.Worker.Verification;

/// <summary>What was checked of a portfolio, up to its first difference if it has one.</summary>
internal sealed record PortfolioReport(string Name)
{
    public int Weeks { get; init; }

    public int Decisions { get; init; }

    public long Events { get; init; }

    /// <summary>Decisions whose stored weights are optimal, though this machine finds others that are too.</summary>
    public int OtherOptima { get; init; }

    /// <summary>Decisions whose model is in a plug-in that is not loaded.</summary>
    public ImmutableList<(string Model, DateOnly Week)> NotRecomputed { get; init; } = [];

    public double? MaxGap { get; init; }

    public Difference? Difference { get; init; }
}

/// <summary>Checks a portfolio's stored history with no feed. Commits that land meanwhile are left for the next check.</summary>
internal static class Verifier
{
    /// <param name="progress">Hears the fraction that is done.</param>
    public static async Task<PortfolioReport> VerifyAsync(
        RawJournalReader journal, string portfolio, PluginSet plugins, Action<double> progress, CancellationToken cancellationToken)
    {
        var head = await journal.ReadHeadAsync(portfolio, cancellationToken);
        var check = new HistoryCheck(portfolio, plugins);
        CommitRows? rows = null;
        try
        {
            for (var version = 1L; version <= head.LastCommit; version++)
            {
                rows = await journal.ReadCommitAsync(portfolio, version, cancellationToken);
                check.CheckCommit(version, rows);
                progress((double)version / head.LastCommit);
            }

            check.CheckSnapshot(head);
            return check.Report;
        }
        catch (DifferenceException found)
        {
            return check.Report with { Difference = found.Difference with { Week = check.Week, ChangedRow = rows?.FirstChanged()?.Describe() } };
        }
    }
}

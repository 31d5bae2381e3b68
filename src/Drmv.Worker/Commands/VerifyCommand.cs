using System.Text.Json.Nodes;
using Drmv.Worker.Output;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Verification;

namespace Drmv.Worker.Commands;

internal sealed class VerifyCommand() : DrmvCommand(
    "verify", "Recomputes every stored decision from its stored inputs, and each account from its events. Needs no feed.")
{
    public override async Task<ExitCode> RunAsync(Invocation invocation, CancellationToken cancellationToken)
    {
        // The store may hold portfolios that the settings no longer name.
        var request = invocation.SettingsRequest;
        var settings = SettingsLoader.Load(request with { Portfolio = null });
        await using var journal = Journal.OpenRaw(settings.Store);
        if (request.Portfolio is null)
        {
            await journal.CheckFileAsync(cancellationToken);
        }

        var names = Pick(await journal.ListPortfoliosAsync(cancellationToken), request.Portfolio, settings);
        if (names.Count == 0)
        {
            // An empty or misnamed backup must not pass.
            throw new DrmvException(
                ExitCode.Unreachable,
                $"The store {journal.Name} is missing or holds no account{(request.Portfolio is { } wanted ? $" for portfolio {wanted}" : "")}, "
                + "so there is nothing to verify. Check Store (--store).");
        }

        var reports = await invocation.WithProgressAsync("Verifying", async progress =>
        {
            var done = new List<PortfolioReport>();
            foreach (var name in names)
            {
                done.Add(await Verifier.VerifyAsync(
                    journal, name, settings.Plugins, part => progress?.Report((done.Count + part) / names.Count), cancellationToken));
            }

            return done;
        });

        var differing = reports.FindAll(report => report.Difference is not null);
        invocation.Print(
            () => new JsonObject { ["ok"] = differing.Count == 0, ["portfolios"] = Json.Array(reports, report => WithNotRecomputed(ToJson(report), report)) },
            terminal => Show(terminal, reports));
        invocation.Warn(reports.SelectMany(report => WeeksByModel(report).Select(weeks =>
            $"In portfolio {report.Name}, the weights of {ListText.Of(weeks.Select(week => $"{week:O}"))} were not recomputed, because the model {weeks.Key} "
            + "is in a plug-in that is not loaded. To check them too, name it with --plugins.")));
        differing.ForEach(report => invocation.Error(report.Difference!.Describe(report.Name)));
        if (differing.Count == 0)
        {
            return ExitCode.Done;
        }

        invocation.Say("Nothing was changed. Undo the edit, or restore a backup that verifies.");
        return ExitCode.Fault;
    }

    private static List<string> Pick(List<string> stored, string? wanted, DrmvSettings settings)
    {
        bool IsWanted(string name) => wanted is null || Journal.KeyOf(name) == Journal.KeyOf(wanted);

        var known = stored.Union(settings.Portfolios.Select(portfolio => portfolio.Name), StringComparer.OrdinalIgnoreCase).ToList();
        return known.Exists(IsWanted)
            ? stored.FindAll(IsWanted)
            : throw new DrmvException(ExitCode.BadUsage, $"No portfolio is named \"{wanted}\". --portfolio takes one of: {ListText.Of(known)}.");
    }

    private static ILookup<string, DateOnly> WeeksByModel(PortfolioReport report) => report.NotRecomputed.ToLookup(left => left.Model, left => left.Week);

    private static JsonObject WithNotRecomputed(JsonObject json, PortfolioReport report)
    {
        if (report.NotRecomputed.Count > 0)
        {
            json["notRecomputed"] = Json.Array(
                WeeksByModel(report), weeks => new JsonObject { ["model"] = weeks.Key, ["weeks"] = Json.Array(weeks, week => $"{week:O}") });
        }

        return json;
    }

    private static JsonObject ToJson(PortfolioReport report) => new()
    {
        ["name"] = report.Name,
        ["ok"] = report.Difference is null,
        ["weeks"] = report.Weeks,
        ["decisions"] = report.Decisions,
        ["events"] = report.Events,
        ["maxGap"] = report.MaxGap,
        ["otherOptima"] = report.OtherOptima,
        ["difference"] = report.Difference is not { } difference ? null : new JsonObject
        {
            ["week"] = difference.Week,
            ["field"] = difference.Field,
            ["stored"] = difference.Stored,
            ["recomputed"] = difference.Recomputed,
            ["changedRow"] = difference.ChangedRow,
        },
    };

    private static void Show(Terminal terminal, List<PortfolioReport> reports)
    {
        terminal.Table(
            textColumns: 2,
            ["Portfolio", "Result", "Weeks", "Decisions", "Events", "Largest gap"],
            reports.Select(report => (string[])
            [
                report.Name,
                report.Difference is not null ? "differs" : report.NotRecomputed.Count > 0 ? "verified in part" : "verified",
                $"{report.Weeks:N0}",
                $"{report.Decisions:N0}",
                $"{report.Events:N0}",
                DisplayText.Small(report.MaxGap),
            ]));
        if (reports.Sum(report => report.OtherOptima) is > 0 and var others)
        {
            terminal.Line($"In {others:N0} of the decisions this machine finds other weights, and the stored ones are just as good.");
        }
    }
}

using Drmv.Worker.Live;
using Drmv.Worker.Tests.Storage;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Verification;

public sealed class VerifierTests
{
    private static readonly string[] Strategies =
    [
        "Strategy:Preset=steady",
        "Strategy:Model=mv Strategy:Gamma=1000",
        "Strategy:Model=odm Strategy:Window=8",
        "Strategy:Model=two-stage Strategy:MaxWeight=0.3",
        "Strategy:Model=min-variance Strategy:Window=4",
        "Strategy:Model=equal Strategy:MaxWeight=0.5",
        "Strategy:Theta=0 Strategy:Window=3 Strategy:Gamma=10",
        "Strategy:ReturnFloor=0.004 Strategy:Theta=0.00001",
        "Strategy:MaxPositions=4 Strategy:TradePenaltyBps=10",
        "Strategy:MaxTurnover=0.01 Strategy:Bounds:demo-a:Min=0.4 Strategy:Groups:g:Tickers=DEMO-B,DEMO-C Strategy:Groups:g:Max=0.05",
        "Strategy:RebalanceWeeks=3 Tickers=DEMO-D,DEMO-E,DEMO-J",
    ];

    private static readonly string[] Accounts =
    [
        "Account:CostBps=0",
        "Account:Fill=next-open Account:Commission=1.5",
        "Account:Shares=whole Account:MinTrade=200",
        "Account:Shares=whole Account:Fill=next-open Account:CostBps=12.5",
    ];

    /// <summary>Settings change, weeks are missed, cash moves, and orders settle in mid-week or with the next decision.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task An_eventful_history_verifies_here_and_without_vector_instructions(int seed)
    {
        await using var store = At(null);
        var (random, cashFlows) = (new Random(seed), new CashFlowService(store.Journal, store.Workspace.Clock));
        var (week, decisions) = (new DateOnly(2006 + seed, 1, 1), 0);
        week = week.AddDays(DayOfWeek.Friday - week.DayOfWeek);
        for (var run = 0; run < 88; run++)
        {
            var portfolio = store.Portfolio($"{Strategies[run % Strategies.Length]} {Accounts[random.Next(Accounts.Length)]}".Split(' '));
            week = week.AddDays(7 * (random.Next(6) == 0 ? 4 : 1));
            var outcome = await store.RebalanceAsync(portfolio, week);
            decisions += outcome.Week.Decision is null ? 0 : 1;
            await (random.Next(8) switch
            {
                0 => cashFlows.DepositAsync(portfolio, random.Next(1, 20_000), Token),
                1 => cashFlows.WithdrawAsync(portfolio, Math.Round((outcome.Account.Equity() - outcome.Account.Owed) / 5, 2), Token),
                < 5 => store.RebalanceAsync(portfolio, week.AddDays(4)),
                _ => Task.CompletedTask,
            });
        }

        var report = await store.VerifyAsync();
        store.Workspace.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        var elsewhere = (await store.Workspace.RunProgramAsync("verify --json")).Succeeded().Json["portfolios"]![0]!;

        Assert.Equal((decisions, 0), (report.Decisions, report.OtherOptima));
        Assert.Equal(decisions, (int)elsewhere["decisions"]!);
    }
}

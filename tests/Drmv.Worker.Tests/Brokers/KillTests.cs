using System.Diagnostics;
using System.Globalization;
using Drmv.Worker.Tests.Brokers.Simulator;

namespace Drmv.Worker.Tests.Brokers;

/// <summary>The built program, killed during a pass while the broker loses calls and fills in parts.</summary>
public sealed class KillTests
{
    private const int KillsInCi = 8;

    /// <summary>About as many as a whole pass makes.</summary>
    private const int CallsInPass = 60;

    private readonly Random random = new(16);
    private int kills, withOrderUnbooked, withOrderUnsent, rounds, duplicates;

    /// <summary>DRMV_BROKER_KILLS sets how many kills must land.</summary>
    [Fact]
    public async Task No_order_is_placed_twice_nothing_is_borrowed_and_the_next_pass_finishes()
    {
        var wanted = Environment.GetEnvironmentVariable("DRMV_BROKER_KILLS") is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : KillsInCi;
        while (kills < wanted)
        {
            await RoundAsync(wanted);
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{kills} kills in {rounds} decisions: {withOrderUnbooked} between storing an order and booking it, "
            + $"{withOrderUnsent} of them before the broker had it. The broker refused {duplicates} second copies.");
        Assert.InRange(withOrderUnbooked, 1, kills);
    }

    private async Task RoundAsync(int wanted)
    {
        // The built program has the real clock, so the week is the real one. The broker's clock is in the session after it.
        var now = TimeProvider.System.GetUtcNow();
        var week = TestMarket.Calendar.LatestClosedWeek(now);
        Assert.SkipWhen(TestMarket.Calendar.LatestClosedWeek(now.AddMinutes(5)) != week, "The week is about to close, and its decision would lapse.");
        await using var broker = await TestBroker.StartAsync("Broker:MaxTurnover=1", week: week);
        var account = broker.Account;
        (account.Cash, account.Shares["A"], account.Shares["B"]) = (1000, 50, 80);
        (await broker.Workspace.RunAsync("rebalance")).Succeeded();
        broker.GoTo(TestMarket.Calendar.NextSession(week));
        (account.FateOf, account.PositionLag) = (_ => Fate.FillsInParts, TimeSpan.FromSeconds(random.Next(2) * 10));
        rounds++;

        // Some kills hit a pass that is recovering from another.
        for (var left = random.Next(1, 5); left > 0 && kills < wanted && !(await broker.StateAsync()).Target!.IsReached(); left--)
        {
            await KillAsync(broker);
        }

        broker.Simulator.FaultOf = Flaky();
        (await broker.Workspace.RunAsync("trade")).Succeeded();
        Assert.True((await broker.StateAsync()).Target!.IsReached());
        Assert.Equal(["A", "B", "C", "D"], broker.Orders.Select(order => order.Symbol).Order(StringComparer.Ordinal));
        broker.AssertEqualWeights();
        await broker.AssertBooksAsync();
        Assert.Empty((await broker.StateAsync()).Doubts);
        duplicates += account.Duplicates;
    }

    private async Task KillAsync(TestBroker broker)
    {
        var (flaky, callsLeft, pause) = (Flaky(), random.Next(1, CallsInPass), random.Next(2) * random.Next(60));
        var (started, reached) = (new TaskCompletionSource<Process>(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        broker.Simulator.FaultOf = call =>
        {
            if (--callsLeft == 0)
            {
                // With no pause it dies inside this call, which may still take effect.
                (pause == 0 ? started.Task.Result : null)?.Kill();
                reached.SetResult();
            }

            return flaky(call);
        };
        using var program = broker.Workspace.StartProgram("trade");
        started.SetResult(program);
        var exit = program.WaitForExitAsync(TestContext.Current.CancellationToken);
        await Task.WhenAny(reached.Task, exit);
        await Task.Delay(pause, TestContext.Current.CancellationToken);
        program.Kill();
        await exit;

        Assert.Equal("", await program.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken));
        var stored = await broker.LoadAsync();
        var open = stored.Broker!.Orders.FindAll(order => order.Ending is null);
        Assert.Equal((0, 0), (stored.Account.Debt, broker.Account.LowestCash));
        if (program.ExitCode != 0)
        {
            kills++;
            withOrderUnbooked += open.IsEmpty ? 0 : 1;
            withOrderUnsent += open.Exists(order => !broker.Orders.Exists(placed => placed.ClientId == order.Request.ClientId)) ? 1 : 0;
        }
    }

    /// <summary>Spoils half of the orders and a tenth of the other calls, but no call more than twice running.</summary>
    private Func<Call, Fault> Flaky()
    {
        var (chance, failures) = (new Random(random.Next()), new Dictionary<string, int>());
        return call =>
        {
            var fails = failures.GetValueOrDefault(call.Path + call.Body) < 2 && chance.Next(call.IsOrder ? 2 : 10) == 0;
            failures[call.Path + call.Body] = fails ? failures.GetValueOrDefault(call.Path + call.Body) + 1 : 0;
            return fails ? chance.GetItems([Fault.LostReply, Fault.LostReply, Fault.LostRequest, Fault.GatewayTimeout], 1)[0] : Fault.None;
        };
    }
}

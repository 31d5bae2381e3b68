using Drmv.Worker.Tests.Storage;
using Drmv.Worker.Verification;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Verification;

public sealed class SqliteEditedStoreTests() : EditedStoreTests(StoreKind.Sqlite);

public sealed class PostgresEditedStoreTests() : EditedStoreTests(StoreKind.Postgres);

/// <summary>Three weeks are stored, one commit each, and then something is changed.</summary>
public abstract class EditedStoreTests(StoreKind kind)
{
    private const string First = "2024-01-05";
    private const string Second = "2024-01-12";
    private const string Last = "2024-01-19";

    [Theory]
    [InlineData("drmv_events", "version = 1 and kind = 'filled'", "quantity", 1e-9, First, "fill[DEMO-A].quantity")]
    [InlineData("drmv_events", "version = 3 and kind = 'filled'", "quantity", 1, Last, "fill[DEMO-A].quantity")]
    [InlineData("drmv_events", "version = 3 and kind = 'filled'", "price", 0.01, Last, "fill[DEMO-A].price")]
    [InlineData("drmv_events", "version = 3 and kind = 'filled'", "cost", -1e-8, Last, "fill[DEMO-A].cost")]
    [InlineData("drmv_events", "version = 2 and kind = 'marked'", "marks.0.price", 1, Second, "valuation.equity")]
    [InlineData("drmv_events", "version = 2 and kind = 'valued'", "return", 1e-9, Second, "valuation.return")]
    [InlineData("drmv_events", "kind = 'opened'", "cash", 1, First, "valuation.cash")]
    [InlineData("drmv_weeks", "version = 1", "decision.allocation.weights.DEMO-C", 0.01, First, "weight of DEMO-C")]
    [InlineData("drmv_weeks", "version = 3", "decision.allocation.weights.DEMO-C", 1e-8, Last, "weight of DEMO-C")]
    [InlineData("drmv_weeks", "version = 3", "decision.allocation.theta", 1e-9, Last, "theta")]
    [InlineData("drmv_weeks", "version = 3", "decision.allocation.gap", 2e-8, Last, "gap")]
    [InlineData("drmv_weeks", "version = 3", "decision.allocation.objective", 1e-9, Last, "objective")]
    [InlineData("drmv_weeks", "version = 3", "decision.allocation.std", 1e-9, Last, "std")]
    [InlineData("drmv_weeks", "version = 3", "decision.meanBound", 1e-9, Last, "mean bound")]
    [InlineData("drmv_weeks", "version = 3", "decision.orders.0.quantity", -1, Last, "cash after the orders")]
    [InlineData("drmv_weeks", "version = 2", "valuation.equity", 1, Second, "valuation.equity")]
    [InlineData("drmv_inputs", "week = '2024-01-12'", "held.1", 1e-9, Second, "held weight of DEMO-B")]
    [InlineData("drmv_inputs", "week = '2024-01-12'", "strategy.seed", 1, Second, "theta")]
    [InlineData("drmv_inputs", "week = '2024-01-12'", "strategy.gamma", -1, Second, "allocation")]
    [InlineData("drmv_commits", "version = 1", "settings.Account.CostBps", -1, First, "cash after the orders")]
    [InlineData("drmv_accounts", "version = 3", "positions.DEMO-D.quantity", 1, Last, "account.positions.DEMO-D.quantity")]
    public async Task An_edit_is_named_even_with_a_mended_checksum(string table, string where, string path, double change, string week, string field)
    {
        await using var store = await ThreeWeeksAsync();
        var row = where.Contains("'filled'", StringComparison.Ordinal) ? $"{where} and body like '%DEMO-A%'" : where;

        await store.EditAsync(table, row, path, change, reseal: true);

        var difference = (await store.CheckAsync()).Difference;
        Assert.Equal((week, field, null), (difference?.Week, difference?.Field, difference?.ChangedRow));
    }

    [Theory]
    [InlineData("delete from drmv_events where version = 3 and place = (select max(place) from drmv_events where version = 3)", Last, "of commit 3")]
    [InlineData("delete from drmv_events where version = 2 and place = 1", Second, "event 1 of commit 2")]
    [InlineData("delete from drmv_commits where version = 3", Last, "commit 3")]
    [InlineData("delete from drmv_weeks where version = 2", Second, "the record of week 2024-01-12")]
    [InlineData("delete from drmv_inputs where week = '2024-01-19'", Last, "the inputs of week 2024-01-19")]
    [InlineData("delete from drmv_accounts", Last, "account")]
    [InlineData("update drmv_accounts set version = 2", Last, "account.version")]
    [InlineData("insert into drmv_events select portfolio, 3, 99, kind, body, checksum from drmv_events where kind = 'opened'", Last, "number of events")]
    [InlineData("update drmv_events set body = 'oops' where version = 2 and place = 1", Second, "event 1 of commit 2 (marked)")]
    [InlineData("update drmv_events set kind = 'gift' where version = 2 and place = 1", Second, "event 1 of commit 2 (gift)")]
    [InlineData("update drmv_weeks set body = '{}' where version = 3", Last, "the record of week 2024-01-19")]
    [InlineData("update drmv_weeks set status = 'missed' where version = 3", Last, "status")]
    [InlineData("update drmv_inputs set returns = substr(returns, 9) where week = '2024-01-05'", First, "the inputs of week 2024-01-05")]
    [InlineData("update drmv_weeks set body = replace(body, '\"late\":true', '\"late\":false')", First, "checksum of the record of week")]
    [InlineData("update drmv_accounts set body = '[]'", Last, "the account of portfolio default")]
    public async Task A_lost_added_or_unreadable_row_is_named(string sql, string week, string field)
    {
        await using var store = await ThreeWeeksAsync();

        await store.ExecuteAsync(sql);

        AssertDiffers((await store.CheckAsync()).Difference, week, field);
    }

    [Theory]
    [InlineData("quantity", -1, 5, ".quantity")]
    [InlineData("price", 1, 5, ".cost")]
    [InlineData("cost", 1, 5, ".cost")]
    [InlineData("price", 1, 0, "(filled)")]
    public async Task An_edited_fill_at_the_last_open_is_named(string path, double change, int costBps, string field)
    {
        await using var store = await CreateAsync(kind);
        var portfolio = store.Portfolio("Account:Fill=next-open", $"Account:CostBps={costBps}");
        foreach (var day in (DateOnly[])[Week(0), Week(1), Week(1).AddDays(4)])
        {
            await store.RebalanceAsync(portfolio, day);
        }

        await store.EditAsync("drmv_events", "version = 3 and kind = 'filled' and body like '%\"quantity\":\"-%'", path, change, reseal: false);

        var difference = (await store.CheckAsync()).Difference;
        AssertDiffers(difference, Second, field);
        Assert.EndsWith("of commit 3 (filled)", difference!.ChangedRow, StringComparison.Ordinal);
    }

    private static void AssertDiffers(Difference? difference, string week, string field)
    {
        Assert.Equal(week, difference?.Week);
        Assert.Contains(field, difference!.Field, StringComparison.Ordinal);
    }

    private async Task<TestStore> ThreeWeeksAsync()
    {
        var store = await CreateAsync(kind);
        await store.RunWeeksAsync(3);
        return store;
    }
}

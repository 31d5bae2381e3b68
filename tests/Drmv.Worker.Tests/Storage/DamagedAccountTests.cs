using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Storage;

public sealed class DamagedAccountTests
{
    private const string Both = "--set Portfolios:broken:Strategy:Gamma=1 --set Portfolios:sound:Strategy:Gamma=2";

    [Theory]
    [InlineData(StoreKind.Sqlite, "update drmv_accounts set body = 'x'")]
    [InlineData(StoreKind.Sqlite, "update drmv_weeks set checksum = 1")]
    [InlineData(StoreKind.Postgres, "delete from drmv_accounts")]
    public async Task Status_shows_the_sound_portfolio_beside_it_and_exits_5(StoreKind kind, string damage)
    {
        await using var store = await CreateAsync(kind);
        (await store.Workspace.RunAsync($"rebalance {Both}")).Succeeded();
        await store.ExecuteAsync($"{damage} where portfolio = 'broken'");

        var text = (await store.Workspace.RunAsync($"status {Both}")).Failed(5, "broken: ", "is damaged").Out;
        var json = (await store.Workspace.RunAsync($"status {Both} --json")).Failed(5, "broken: ").Json["portfolios"]!;

        Assert.All(["broken: the account cannot be read", "sound: week of 2025-01-03 decided"], line => Assert.Contains(line, text, StringComparison.Ordinal));
        Assert.Null(json[0]!["equity"]);
        Assert.Contains("is damaged", (string)json[0]!["trouble"]!, StringComparison.Ordinal);
        Assert.InRange((decimal)json[1]!["equity"]!, 99_000, 100_000);
    }
}

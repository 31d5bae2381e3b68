using System.Data.Common;
using Dapper;
using Drmv.Worker.Live;
using Drmv.Worker.Plugins;
using Drmv.Worker.Prices;
using Drmv.Worker.Settings;
using Drmv.Worker.Storage;
using Drmv.Worker.Storage.Databases;
using Drmv.Worker.Verification;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Drmv.Worker.Tests.Storage;

public enum StoreKind
{
    Sqlite,
    Postgres,
}

/// <summary>An empty store of either kind in a workspace, with ways to fill it and to reach behind the journal.</summary>
internal sealed class TestStore : IAsyncDisposable
{
    public static readonly DateOnly FirstWeek = new(2024, 1, 5);

    private TestStore(Workspace workspace, string address)
    {
        (Workspace, Address) = (workspace, address);
        workspace.Environment["Drmv__Store"] = address;
        Journal = Worker.Storage.Journal.Open(address);
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public Workspace Workspace { get; }

    /// <summary>The path or the URL.</summary>
    public string Address { get; }

    public IJournal Journal { get; }

    public static async Task<TestStore> CreateAsync(StoreKind kind) =>
        At(kind == StoreKind.Postgres ? await PostgresServer.NewDatabaseAsync() : null);

    /// <param name="url">Null for a SQLite file.</param>
    public static TestStore At(string? url)
    {
        var workspace = new Workspace();
        return new(workspace, url ?? workspace.Folder.PathOf("drmv.db"));
    }

    /// <summary>The Friday so many weeks after <see cref="FirstWeek"/>.</summary>
    public static DateOnly Week(int index) => FirstWeek.AddDays(7 * index);

    /// <param name="assignments">As <c>--set</c> takes them.</param>
    public PortfolioSettings Portfolio(params string[] assignments) => Workspace.Settings(assignments).OnePortfolio();

    /// <summary>Runs the live job on demo prices.</summary>
    public async Task<RebalanceOutcome> RebalanceAsync(PortfolioSettings portfolio, DateOnly asOf, bool isDryRun = false)
    {
        using var loader = new PriceLoader(Workspace.Settings(), Workspace.Clock);
        return await new Rebalancer(Journal, loader, Workspace.Clock, (_, _, _) => []).RunAsync(portfolio, asOf, isDryRun, Token);
    }

    public async Task RunWeeksAsync(int weeks, params string[] assignments)
    {
        var portfolio = Portfolio(assignments);
        for (var week = 0; week < weeks; week++)
        {
            await RebalanceAsync(portfolio, Week(week));
        }
    }

    /// <summary>The commit that the live job would make next, not yet stored.</summary>
    public async Task<Commit> PrepareAsync(DateOnly asOf, params string[] assignments)
    {
        var portfolio = Portfolio(assignments);
        var version = (await Journal.LoadAsync(portfolio.Name, Token)).Version;
        var outcome = await RebalanceAsync(portfolio, asOf, isDryRun: true);
        return new(portfolio.Name, version, Workspace.Clock.GetUtcNow(), outcome.Steps, portfolio.Effective, "the demo");
    }

    public async Task<PortfolioReport> CheckAsync(string portfolio = "default")
    {
        await using var reader = Worker.Storage.Journal.OpenRaw(Address);
        return await Verifier.VerifyAsync(reader, portfolio, PluginSet.None, _ => { }, Token);
    }

    /// <summary>Asserts that the portfolio has no difference.</summary>
    public async Task<PortfolioReport> VerifyAsync(string portfolio = "default")
    {
        var report = await CheckAsync(portfolio);
        Assert.True(report.Difference is null, report.Difference?.Describe(portfolio));
        return report;
    }

    public async Task<DbConnection> ConnectAsync()
    {
        DbConnection connection = TextFormat.IsPostgresUrl(Address)
            ? new NpgsqlConnection(PostgresUrl.ToConnectionString(Address) + ";Pooling=false")
            : new SqliteConnection($"Data Source={Address};Pooling=false");
        await connection.OpenAsync(Token);
        return connection;
    }

    public async Task<int> ExecuteAsync(string sql, object? parameters = null)
    {
        await using var connection = await ConnectAsync();
        return await connection.ExecuteAsync(sql, parameters);
    }

    public async Task<List<T>> QueryAsync<T>(string sql)
    {
        await using var connection = await ConnectAsync();
        return [.. await connection.QueryAsync<T>(sql)];
    }

    public async ValueTask DisposeAsync()
    {
        await Journal.DisposeAsync();
        Workspace.Dispose();
    }
}

using System.Data.Common;
using Dapper;

namespace Drmv.Worker.Storage.Databases;

/// <summary>Statements inside one transaction. A row maps to a tuple by position.</summary>
internal sealed class SqlSession(DbConnection connection, DbTransaction transaction, CancellationToken cancellationToken)
{
    /// <summary>The store's format. Reading never upgrades a store, so a query of a later format's table must check this first.</summary>
    public long Format { get; set; }

    /// <returns>The number of rows changed.</returns>
    public Task<int> ExecuteAsync(string sql, object? parameters = null) => connection.ExecuteAsync(Command(sql, parameters));

    public async Task<List<T>> ListAsync<T>(string sql, object? parameters = null) =>
        (await connection.QueryAsync<T>(Command(sql, parameters))).AsList();

    private CommandDefinition Command(string sql, object? parameters) => new(sql, parameters, transaction, cancellationToken: cancellationToken);
}

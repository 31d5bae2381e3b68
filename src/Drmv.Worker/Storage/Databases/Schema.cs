using Drmv.Worker.Storage.Format;

namespace Drmv.Worker.Storage.Databases;

/// <summary>The tables, as a list of migrations. A released migration never changes.</summary>
internal static class Schema
{
    public static IReadOnlyList<Func<SqlDialect, string>> Migrations { get; } = [First, Second];

    public static int Latest => Migrations.Count;

    /// <summary>How many migrations the store has had: 0 where it is empty.</summary>
    /// <exception cref="DrmvException">A newer version has upgraded it.</exception>
    public static async Task<long> VersionAsync(Database database, SqlSession session)
    {
        if ((await database.ListTablesAsync(session)).Count == 0)
        {
            return 0;
        }

        var rows = await session.ListAsync<(long Version, string Program)>(
            "select version, program from drmv_migrations order by version desc limit 1");
        if (rows is not [{ Version: > 0 } last])
        {
            throw new StoredFormatException("the table drmv_migrations is empty");
        }

        return last.Version <= Latest ? last.Version : throw database.Unusable(
            $"was written by a newer drmv ({last.Program}, format {last.Version}), and this one ({Names.Version}) knows formats up to {Latest}. "
            + "It was left as it is. Upgrade drmv.");
    }

    public static async Task UpgradeAsync(Database database, SqlSession session)
    {
        session.Format = Latest;
        if (await VersionAsync(database, session) == Latest)
        {
            return;
        }

        // Another process may have done the work while this one waited for the lock.
        await database.LockSchemaAsync(session);
        for (var version = await VersionAsync(database, session) + 1; version <= Latest; version++)
        {
            await session.ExecuteAsync(Migrations[(int)version - 1](database.Dialect));
            await session.ExecuteAsync("insert into drmv_migrations values (@version, @program)", new { version, program = Names.Version });
        }
    }

    private static string First(SqlDialect dialect) => $"""
        create table drmv_migrations (
            version bigint primary key,
            program text not null);

        create table drmv_accounts (
            portfolio text primary key,
            name text not null,
            version bigint not null,
            body text not null,
            checksum bigint not null);

        create table drmv_commits (
            portfolio text not null,
            version bigint not null,
            token text not null,
            body text not null,
            checksum bigint not null,
            primary key (portfolio, version));

        create table drmv_events (
            portfolio text not null,
            version bigint not null,
            place bigint not null,
            kind text not null,
            body text not null,
            checksum bigint not null,
            primary key (portfolio, version, place));

        create table drmv_weeks (
            portfolio text not null,
            version bigint not null,
            week text not null,
            status text not null,
            body text not null,
            checksum bigint not null,
            primary key (portfolio, week, version));
        create unique index drmv_weeks_once on drmv_weeks (portfolio, week) where status <> 'skipped';
        create index drmv_weeks_by_commit on drmv_weeks (portfolio, version, week);

        create table drmv_inputs (
            portfolio text not null,
            week text not null,
            body text not null,
            returns {dialect.Bytes} not null,
            checksum bigint not null,
            primary key (portfolio, week));

        create table drmv_messages (
            id {dialect.Serial},
            portfolio text not null,
            target text not null,
            news text not null,
            created_at text not null,
            outcome text,
            unique (portfolio, target, news));

        create table drmv_outbox (
            id bigint primary key,
            portfolio text not null,
            target text not null,
            name text not null,
            body text not null,
            due_at text not null,
            attempts bigint not null);
        create index drmv_outbox_in_order on drmv_outbox (portfolio, target, id);
        """;

    /// <summary>Format 2 has events and members that version 1.0.0 would misread. Format 1's rows keep their meaning, so none is rewritten.</summary>
    private static string Second(SqlDialect dialect) => """
        create table drmv_broker_accounts (
            account text primary key,
            portfolio text not null unique);
        """;
}

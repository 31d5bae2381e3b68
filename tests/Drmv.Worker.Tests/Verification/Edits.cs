using System.Globalization;
using System.Text.Json.Nodes;
using Drmv.Worker.Storage.Format;
using Drmv.Worker.Tests.Storage;

namespace Drmv.Worker.Tests.Verification;

/// <summary>Changes stored rows as someone with a SQL prompt could.</summary>
internal static class Edits
{
    /// <summary>Edits the first row that matches, and returns its body as it was.</summary>
    /// <param name="path">Keys and list places, joined by dots.</param>
    /// <param name="reseal">Whether to mend the checksum too, so that only the row's meaning can give the edit away.</param>
    public static Task<JsonNode> EditAsync(this TestStore store, string table, string where, string path, double change, bool reseal) =>
        store.EditAsync(table, where, reseal, body =>
        {
            var value = path.Split('.').Aggregate(
                body, (node, key) => node is JsonArray ? node[int.Parse(key, CultureInfo.InvariantCulture)]! : node[key]!);
            if (value.AsValue().TryGetValue(out string? money))
            {
                value.ReplaceWith(Stored.Money(decimal.Parse(money, CultureInfo.InvariantCulture) + (decimal)change));
            }
            else
            {
                value.ReplaceWith((double)value + change);
            }
        });

    public static async Task<JsonNode> EditAsync(this TestStore store, string table, string where, bool reseal, Action<JsonNode> edit)
    {
        var old = (await store.QueryAsync<string>($"select body from {table} where {where} order by body"))[0];
        var node = JsonNode.Parse(old)!;
        edit(node);
        var body = node.ToJsonString();
        Assert.Equal(1, await store.ExecuteAsync($"update {table} set body = @body where body = @old", new { body, old }));
        if (reseal)
        {
            var checksum = (await ReadAsync(store, table, body)).ComputeChecksum();
            await store.ExecuteAsync($"update {table} set checksum = @checksum where body = @body", new { checksum, body });
        }

        return JsonNode.Parse(old)!;
    }

    private static async Task<StoredRow> ReadAsync(TestStore store, string table, string body)
    {
        async Task<T> ColumnAsync<T>(string name) => (await store.QueryAsync<T>($"select {name} from {table} where body = '{body}'")).Single();

        return table switch
        {
            "drmv_events" => new EventRow(0, 0, await ColumnAsync<string>("kind"), body, 0),
            "drmv_weeks" => new WeekRow(0, await ColumnAsync<string>("week"), await ColumnAsync<string>("status"), body, 0),
            "drmv_inputs" => new InputsRow(await ColumnAsync<string>("week"), body, await ColumnAsync<byte[]>("returns"), 0),
            "drmv_commits" => new CommitRow(0, body, 0),
            _ => new AccountRow("", 0, body, 0),
        };
    }
}

using System.Text.Json.Nodes;
using Drmv.Worker.Tests.Storage;
using static Drmv.Worker.Tests.Storage.TestStore;

namespace Drmv.Worker.Tests.Verification;

public sealed class TermsCheckTests
{
    [Theory]
    [InlineData("MaxCommissionShare", "0.0001", "enough for Account:MaxCommissionShare")]
    [InlineData("DriftBand", "0.5", "within Account:DriftBand")]
    [InlineData("BuyOnly", "true", "none under Account:BuyOnly")]
    [InlineData("CashReserve", "100", "Account:CashReserve or more")]
    public async Task Orders_that_break_a_stored_term_are_named(string key, string value, string expected)
    {
        await using var store = await CreateAsync(StoreKind.Sqlite);
        var portfolio = store.Portfolio("Account:Commission=1", "Strategy:Model=equal");
        await store.RebalanceAsync(portfolio, Week(0));
        await store.RebalanceAsync(portfolio, Week(1));
        Assert.Null((await store.CheckAsync()).Difference);

        await store.EditAsync(
            "drmv_commits", "version = 2", reseal: true, body => body["settings"]!["Account"]![key] = JsonNode.Parse(value));

        Assert.Contains(expected, (await store.CheckAsync()).Difference?.ToString(), StringComparison.Ordinal);
    }
}

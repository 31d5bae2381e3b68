using System.Text.RegularExpressions;
using Drmv.MarketData.Files;

namespace Drmv.MarketData.Holdings;

/// <summary>The accounts of one file, which are named in columns or by the titles above their sections.</summary>
internal sealed partial class AccountListBuilder(string path)
{
    private const int LongestTitle = 200;

    private readonly OrderedDictionary<string, AccountBuilder> accounts = new(StringComparer.OrdinalIgnoreCase);
    private bool hasNamingColumn;

    /// <summary>Whether a title names an account for sure, by a number such as ...123 or XXXX-1234.</summary>
    public static bool HasAccountNumber(string title) => title.Length <= LongestTitle && AccountNumber().IsMatch(title);

    public AccountBuilder Numbered(string number, string name)
    {
        hasNamingColumn = true;
        var account = Get(number.Length > 0 ? number : name);
        account.Name = number.Length > 0 && name.Length > 0 && name != number ? $"{number} {name}" : account.Name;
        return account;
    }

    public AccountBuilder Titled(string title) => Get(title.Length > LongestTitle ? "" : TitlePadding().Replace(title, "").Trim());

    public List<HoldingsAccount> Build()
    {
        if (accounts.Count == 0)
        {
            throw FileErrors.Of($"{path} has a header but no holdings. "
                + "Add a row for each position, and one with the symbol $CASH for the cash.");
        }

        // The title of a lone table is seldom an account's name.
        if (accounts.Count == 1 && !hasNamingColumn && accounts.GetAt(0).Value is var only && !HasAccountNumber(only.Name))
        {
            only.Name = "";
        }

        return [.. accounts.Values.Select(account => account.Build())];
    }

    [GeneratedRegex(@"(\.\.\.|…|\*\*|XX)[- ]?\d{3}|\baccount\W+(no\W+|number\W+)?[A-Z]?\d{3}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AccountNumber();

    [GeneratedRegex(@"^positions for (account )?| as of .*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TitlePadding();

    private AccountBuilder Get(string name)
    {
        if (!accounts.TryGetValue(name, out var account))
        {
            accounts[name] = account = accounts.Count < FileLimits.Assets
                ? new AccountBuilder(name)
                : throw FileErrors.Of($"{path} has more than 10,000 accounts, which is the limit. Export only those that you need.");
        }

        return account;
    }
}

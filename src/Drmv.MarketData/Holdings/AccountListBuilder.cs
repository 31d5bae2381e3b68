using System.Text.RegularExpressions;
using Drmv.MarketData.Files;

namespace Drmv.MarketData.Holdings;

/// <summary>The accounts of one file, which are named in columns or by the titles above their sections.</summary>
internal sealed partial class AccountListBuilder(string path, TickerIndex tickers)
{
    private const int LongestTitle = 200;

    private readonly OrderedDictionary<string, AccountBuilder> accounts = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Figure> unowned = [];
    private readonly List<string> warnings = [];

    public bool HasNamingColumn { get; private set; }

    /// <summary>Whether a title names an account for sure, by a number such as ...123 or XXXX-1234.</summary>
    public static bool HasAccountNumber(string title) => title.Length <= LongestTitle && AccountNumber().IsMatch(title);

    public AccountBuilder Numbered(string number, string name)
    {
        HasNamingColumn = true;
        var account = Get(number.Length > 0 ? number : name);
        account.Name = number.Length > 0 && name.Length > 0 && name != number ? $"{number} {name}" : account.Name;
        return account;
    }

    public AccountBuilder Titled(string title) => Get(title.Length > LongestTitle ? "" : TitlePadding().Replace(title, "").Trim());

    public AccountBuilder? Existing(string number, string name) =>
        number.Length + name.Length > 0 ? accounts.GetValueOrDefault(number.Length > 0 ? number : name) : null;

    /// <summary>Keeps a figure that could be about one account or about all.</summary>
    public void AddUnowned(Figure figure) => unowned.Add(figure);

    public void Warn(string warning) => warnings.Add(warning);

    public List<AccountBuilder> Finish()
    {
        if (accounts.Count == 0)
        {
            throw FileErrors.Of($"{path} has a header but no holdings. "
                + "Add a row for each position, and one with the symbol $CASH for the cash.");
        }

        // The title of a lone table is seldom an account's name.
        if (accounts.Count == 1 && !HasNamingColumn && accounts.GetAt(0).Value is var only && !HasAccountNumber(only.Name))
        {
            only.Name = "";
        }

        if (accounts.Count == 1)
        {
            accounts.GetAt(0).Value.Figures.AddRange(unowned);
        }
        else if (unowned.Find(figure => figure.Kind < FigureKind.Total) is { } cash)
        {
            Warn($"{cash.Place}: this cash is not used, since the file does not say which account has it.");
        }

        foreach (var account in accounts.Values)
        {
            account.Warnings.AddRange(warnings);
        }

        return [.. accounts.Values];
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
                ? new AccountBuilder(name, path, tickers)
                : throw FileErrors.Of($"{path} has more than 10,000 accounts, which is the limit. Export only those that you need.");
        }

        return account;
    }
}

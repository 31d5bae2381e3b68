using System.Text.RegularExpressions;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>A column's heading, and what its words say that the column is about.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Key">The key of all of it.</param>
/// <param name="BareKey">The key without a currency, or a restatement in brackets.</param>
/// <param name="Currency">The currency that it names.</param>
internal sealed partial record Heading(string Text, string Key, string BareKey, string? Currency)
{
    /// <summary>Buy and Sell under it are advice, not trades.</summary>
    public bool IsAboutOpinions => Opinions().IsMatch(Key);

    /// <summary>Long and Short under it are lengths of time.</summary>
    public bool IsAboutPeriods => Periods().IsMatch(Key);

    public bool IsAboutNotes => Notes().IsMatch(Key);

    public bool IsAboutPurchase => Purchase().IsMatch(Key);

    public bool IsAboutResults => Results().IsMatch(Key);

    public bool IsAboutAccounts => Accounts().IsMatch(Key);

    /// <summary>Only an option or a future has anything under it.</summary>
    public bool IsAboutContracts => Contracts().IsMatch(Key);

    /// <summary>"Qty (Quantity)" and "Value in USD" go by their first parts, but "Value (%)" and "Value (Cost)" are something else.</summary>
    public static Heading Of(string text)
    {
        var key = CellText.Key(text);
        var words = Words().Matches(text).Select(word => word.Value).ToArray();
        if (words is [_, .., var last] && CurrencyUnits.Named(last) is { } trailing)
        {
            return new(text, key, CellText.Key(string.Concat(words is [_, .., "in" or "In" or "en" or "em", _] ? words[..^2] : words[..^1])), trailing);
        }

        if (words is [var first, _, ..] && CurrencyUnits.Named(first) is { } leading)
        {
            return new(text, key, CellText.Key(string.Concat(words[1..])), leading);
        }

        var isRestated = text.Split('(', ')') is [var outside, var inside, ""]
            && ((string[][])[HeadingKeys.Symbol, HeadingKeys.Quantity, HeadingKeys.Value])
                .Any(keys => keys.Contains(CellText.Key(outside)) && keys.Contains(CellText.Key(inside)));
        return new(text, key, isRestated ? CellText.Key(text.Split('(')[0]) : key, null);
    }

    public bool Is(string key) => Key == key || BareKey == key;

    public bool IsAny(string[] keys) => keys.Contains(Key) || keys.Contains(BareKey);

    public bool Mentions(params string[] stems) => Array.Exists(stems, Key.Contains);

    [GeneratedRegex(@"[A-Z]{0,2}\$|[£€¥]|[^\s_,()\[\]£€¥$]+")]
    private static partial Regex Words();

    [GeneratedRegex("rating|analyst|recommend|consensus|opinion|signal|score|grade|advice|sentiment|outlook|empfehl")]
    private static partial Regex Opinions();

    [GeneratedRegex("term|period|duration|maturity|horizon|tax|gain|stlt|ltst")]
    private static partial Regex Periods();

    [GeneratedRegex("note|comment|memo|remark|^tags?$|notiz|kommentar")]
    private static partial Regex Notes();

    [GeneratedRegex("cost|paid|purchas|acqui|bought|buydate|buyprice|book|basis|invested|avg|average|open(ed|date|price)|dateopen|tradedate|"
        + "vest(ed|ing|date)|grant|entry|^lot|lots?$|taxlot|positionid|commission|kauf|einstand|achat|aankoop|compra")]
    private static partial Regex Purchase();

    [GeneratedRegex("gain|loss|pnl|pl$|return|profit|change$|chng|result|income|dividend|yield|weight|%|percent|unreali|accrued")]
    private static partial Regex Results();

    [GeneratedRegex("account|acct|broker|custod|owner|portfolio|sleeve|wrapper|^plan$|^pie$|depot|konto|platform|institution|registration")]
    private static partial Regex Accounts();

    [GeneratedRegex("strike|exerciseprice|basispreis|ausubung|expir|^exp(date)?$|verfall|contractmonth|^contracts$")]
    private static partial Regex Contracts();
}

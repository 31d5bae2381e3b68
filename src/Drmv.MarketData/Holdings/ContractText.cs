using System.Text.RegularExpressions;
using Drmv.MarketData.Files.Cells;

namespace Drmv.MarketData.Holdings;

/// <summary>Knows the words for contracts, whose rows may bear a share's symbol without being that share.</summary>
internal static partial class ContractText
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestDescription = 200;

    public static bool IsKind(string cell) => cell.Length <= LongestDescription && Kind().IsMatch(CellText.Key(cell));

    /// <summary>A bond may bear its issuer's symbol, but people also class a fund of bonds so.</summary>
    public static bool IsBond(string assetClass) => CellText.Key(assetClass) is "bond" or "bonds" or "corporatebond" or "corporatebonds";

    /// <summary>Whether text names one contract, as "AAPL Jan 15 2027 110 Call" and "AAPL 270115C00110000" do.</summary>
    public static bool DescribesOption(string text) =>
        text.Length is > 5 and <= LongestDescription
        && (Coded().IsMatch(text) || (Right().IsMatch(text) && Expiry().IsMatch(text)) || (Struck().IsMatch(text) && !Fund().IsMatch(text)));

    public static bool HintsAtOption(string text) => text.Length <= LongestDescription && RightWord().IsMatch(text) && !Fund().IsMatch(text);

    [GeneratedRegex("^((equity|stock|index|etf|listed|us|equityandindex|long|short|call|put|futures?)*(options?|optn|opt|calls?|puts?)(contracts?|onfutures|call|put)?"
        + "|fop|futs?|futures?|war|warrants?|cfds?|derivatives?|op|contracts?|(kauf|verkaufs|aktien)option|optionen|optionsscheine?|optioner|opties?"
        + "|opcion|opciones|opzione|opzioni|opcao|opcoes|opcja|опцион|オプション|期权)$")]
    private static partial Regex Kind();

    [GeneratedRegex(@"\d{6} ?[CP]\d|\d[A-Z]{3}\d\d ?[CP]\d", AnyCase)]
    private static partial Regex Coded();

    [GeneratedRegex(@"\b(call|put)s?\b|\d ?[CP]$|\b[CP] ?\$?\d", AnyCase)]
    private static partial Regex Right();

    [GeneratedRegex(@"\b(call|put|warrant)s?\b", AnyCase)]
    private static partial Regex RightWord();

    [GeneratedRegex(@"\d[/-]\d\d?[/-]\d|\d\d?\.\d\d?\.\d\d|(\b|\d)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ '-]*\d", AnyCase)]
    private static partial Regex Expiry();

    [GeneratedRegex(@"\d (call|put)s?\b|\b(call|put)s? [$@]?\d", AnyCase)]
    private static partial Regex Struck();

    [GeneratedRegex(@"\b(etf|etn|funds?|fds?|cov\w*|cvr?d|trust|strategy|income|writ\w*|yield|premium|spread|ucits)\b", AnyCase)]
    private static partial Regex Fund();
}

using System.Text.RegularExpressions;
using Drmv.MarketData.Files.Cells;
using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Tells, by their headings, which columns of a wide table are not assets.</summary>
internal sealed partial class WideColumns
{
    /// <summary>The way out where a column is an asset after all.</summary>
    public const string IfAssets = "If every column is an asset, set PriceFileOptions.Layout to wide.";

    private const string Joints = " ._-:|/([";
    private const string Wrapping = " ._-:|/()[]%";

    private readonly TableHead head;
    private readonly TableRow header;
    private readonly HashSet<string> headings;
    private readonly bool hasCapitalTickers;

    /// <summary>For each heading that is another's ticker and something more: the column, and the something.</summary>
    private readonly Dictionary<int, string> extensions = [];

    public WideColumns(TableHead head, TableRow header)
    {
        this.head = head;
        this.header = header;
        var columns = head.NamedColumns(header);
        headings = new(columns.ConvertAll(column => header[column]), StringComparer.OrdinalIgnoreCase);
        hasCapitalTickers = headings.Any(heading => CellText.LooksLikeTicker(heading) && Headings.FieldOf(heading) == Field.Unknown);
        foreach (var column in columns)
        {
            FindExtension(column);
        }

        Figures.UnionWith(extensions.GroupBy(pair => CellText.Key(pair.Value), pair => pair.Key).Where(alike => alike.Count() > 1).SelectMany(alike => alike));
    }

    /// <summary>The columns that hold some other figure of a ticker, as "AAPL Dividend Yield" does.</summary>
    public HashSet<int> Figures { get; } = [];

    /// <summary>Why a column must not be taken for an asset unasked, or null where it may.</summary>
    public string? Fault(int column)
    {
        var problem = NamesField(column) ? $"that is not a ticker, though the other headings seem to be. {LayoutWarnings.HeadTheCloses}"
            : extensions.ContainsKey(column) ? "that may be an asset, or another figure of the ticker that it names."
            : null;
        return problem is null
            ? null
            : $"{FileErrors.Place(head.Source, header.Line, column, header[column])}: {problem} "
                + $"To leave it out, remove the column, or list the assets in PriceRequest.Tickers. {IfAssets}";
    }

    private bool NamesField(int column)
    {
        var heading = header[column];
        var field = Headings.FieldOf(heading);
        if (field is Field.CalendarPart or Field.Date && head.HoldsNumbers(column))
        {
            return head.Sample.TrueForAll(row => row[column].Length is 1 or 2 or 4 && row[column].All(char.IsAsciiDigit)) && heading.Any(c => char.IsLower(c) || field != Field.Date);
        }

        return field == Field.Unknown
            ? Statistic().IsMatch(heading)
            : field.IsNeverClose() && (Headings.IsNeverTicker(heading) || (hasCapitalTickers && heading.Any(char.IsLower)));
    }

    /// <summary>A figure in percent, a moving average, or one side of a quote.</summary>
    [GeneratedRegex(@"%[)\]]?$|^([SEW]?MA|ATR)[ _(]?\d+\)?$|[ _](Bid|Ask)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Statistic();

    private void FindExtension(int column)
    {
        var heading = Currencies.SplitFrom(header[column]).Heading;
        for (var at = 1; heading.Length <= 80 && at < heading.Length - 1; at++)
        {
            if (Joints.Contains(heading[at]))
            {
                // BRK.B and BTC-USD are tickers of their own, also beside BRK and BTC.
                var mayBeSuffix = heading[at] != '_' && CellText.LooksLikeTicker(heading);
                var (left, right) = (heading[..at].AsSpan().Trim(Wrapping).ToString(), heading[at..].AsSpan().Trim(Wrapping).ToString());
                Consider(column, left, right, mayBeSuffix, heading[at]);
                Consider(column, right, left, mayBeSuffix, heading[at]);
            }
            else if (char.IsUpper(heading[at - 1]) && char.IsUpper(heading[at]) && char.IsLower(heading[at + 1]) && headings.Contains(heading[..at]))
            {
                Consider(column, heading[..at], heading[at..], mayBeSuffix: false, heading[at]);
            }
        }
    }

    private void Consider(int column, string ticker, string rest, bool mayBeSuffix, char joint)
    {
        var (field, isBeside, isCapitals) = (Headings.FieldOf(rest), headings.Contains(ticker), CellText.LooksLikeTicker(ticker));
        if (isBeside && joint == '.' && rest is [>= '1' and <= '9'])
        {
            // pandas numbers the repeats of a heading.
            extensions[column] = rest;
        }
        else if (mayBeSuffix && rest.Length < 5 && field != Field.Volume)
        {
            return;
        }
        else if (isBeside ? field.IsNeverClose() : isCapitals && field is Field.Volume or Field.Figure)
        {
            Figures.Add(column);
        }
        else if (isBeside && (isCapitals || joint == '_') && !mayBeSuffix && ticker.Length > 1 && rest.Length > 1 && header[column] != "Mkt-RF")
        {
            extensions[column] = rest;
        }
    }
}

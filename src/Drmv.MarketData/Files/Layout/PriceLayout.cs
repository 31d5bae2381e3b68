using Drmv.MarketData.Files.Tables;

namespace Drmv.MarketData.Files.Layout;

/// <summary>Where a table keeps its prices.</summary>
/// <param name="Head">The top of the table.</param>
/// <param name="Header">The row that names the columns.</param>
/// <param name="Groups">A group of columns for each ticker of a wide table, or the one group of any other.</param>
internal sealed record PriceLayout(TableHead Head, TableRow Header, List<ColumnGroup> Groups)
{
    /// <summary>The column that names each row's ticker in a long table; otherwise -1.</summary>
    public int TickerColumn { get; init; } = -1;

    /// <summary>Whether that column is one of names, which need not be tickers.</summary>
    public bool HasLooseNames { get; init; }

    /// <summary>A column of words under an unknown heading, which holds the tickers if the dates turn out to repeat; otherwise -1.</summary>
    public int SpareTextColumn { get; init; } = -1;

    /// <summary>More columns of dates, which must agree with the first.</summary>
    public List<int> OtherDateColumns { get; init; } = [];

    /// <summary>The columns of a wide table that hold other figures than prices.</summary>
    public List<int> FigureColumns { get; init; } = [];

    /// <summary>The number of columns up to the last that has a heading.</summary>
    public int NamedWidth { get; init; } = Header.FilledWidth;
}

/// <summary>The columns of one series. Each is -1 where the table has none.</summary>
/// <param name="ticker">The ticker, or nothing where the header does not give it.</param>
internal sealed class ColumnGroup(string ticker)
{
    private Field closeField;
    private bool hasTradedDividends;
    private bool hasTradedSplits;

    public string Ticker { get; } = ticker;

    public string? Currency { get; set; }

    /// <summary>Why these columns must not be taken for an asset's.</summary>
    public string? Fault { get; init; }

    /// <summary>Whether only its place in a wide table says that the column is an asset's, so that its numbers must bear that out.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Whether a minus sign only marks a price as the middle of a bid and an ask, as in CRSP's files.</summary>
    public bool HasSignedPrices { get; set; }

    /// <summary>The adjusted close, or the only price of a table that does not say what its prices are.</summary>
    public int Adjusted { get; private set; } = -1;

    public string AdjustedHeading { get; private set; } = "";

    public int Close { get; private set; } = -1;

    public string CloseHeading { get; private set; } = "";

    public int Open { get; private set; } = -1;

    public int AdjustedOpen { get; private set; } = -1;

    public int Dividend { get; private set; } = -1;

    public int SplitRatio { get; private set; } = -1;

    /// <summary>Whether that column has the product of all later splits, and not each on its day.</summary>
    public bool HasCumulativeSplits { get; private set; }

    public int CapitalGain { get; private set; } = -1;

    public int CurrencyColumn { get; private set; } = -1;

    public bool HasAppliedSplits { get; private set; }

    /// <summary>A heading that stands twice, so that either column could be the close.</summary>
    public string? RepeatedHeading { get; private set; }

    public bool HasClose => Adjusted >= 0 || Close >= 0;

    /// <summary>Whether the headings are those of a source whose closes are as traded.</summary>
    public bool MayBeAsTraded => Adjusted >= 0 && Close >= 0 && hasTradedDividends && hasTradedSplits;

    public bool HasActions => Dividend >= 0 || SplitRatio >= 0 || CapitalGain >= 0;

    public bool IsAction(int column) => column == Dividend || column == SplitRatio || column == CapitalGain;

    /// <summary>The columns whose numbers are read.</summary>
    public int[] NumberColumns() => Array.FindAll(
        [Adjusted, Close, Open < 0 ? AdjustedOpen : Open, Dividend, SplitRatio, CapitalGain],
        column => column >= 0);

    public void Add(Field field, int column, string heading)
    {
        switch (field)
        {
            case Field.AdjustedClose when Adjusted < 0:
                (Adjusted, AdjustedHeading) = (column, heading);
                break;
            case Field.Close or Field.Price or Field.MaybePrice when Close < 0 || field < closeField:
                (Close, CloseHeading, closeField) = (column, heading, field);
                break;
            case var _ when field.IsClose() && (heading == AdjustedHeading || heading == CloseHeading):
                RepeatedHeading = heading;
                break;
            case Field.Open when Open < 0:
                Open = column;
                break;
            case Field.AdjustedOpen:
                AdjustedOpen = column;
                break;
            case Field.Dividend:
                (Dividend, hasTradedDividends) = (column, true);
                break;
            case Field.ListedDividend when Dividend < 0:
                Dividend = column;
                break;
            case Field.CapitalGain:
                CapitalGain = column;
                break;
            case Field.SplitRatio:
                (SplitRatio, hasTradedSplits, HasCumulativeSplits) = (column, true, false);
                break;
            case Field.ListedSplit when SplitRatio < 0:
                SplitRatio = column;
                break;
            case Field.CumulativeSplit when SplitRatio < 0:
                (SplitRatio, HasCumulativeSplits) = (column, true);
                break;
            case Field.AppliedSplit:
                (SplitRatio, HasAppliedSplits, HasCumulativeSplits) = (hasTradedSplits ? SplitRatio : column, true, false);
                break;
            case Field.Currency:
                CurrencyColumn = column;
                break;
        }
    }
}

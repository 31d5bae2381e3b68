namespace Drmv.MarketData;

/// <summary>What a table's headings name.</summary>
public enum TableLayout
{
    /// <summary>Each column of numbers is an asset.</summary>
    Wide,

    /// <summary>The columns are fields, such as a close and a volume: those of one ticker, or of the ticker that each row names.</summary>
    Fields,
}

/// <summary>How a file writes a return.</summary>
public enum ReturnUnit
{
    /// <summary>0.01 is one percent.</summary>
    Fractions,

    /// <summary>1 is one percent.</summary>
    Percent,
}

/// <summary>What a price file may not show about itself.</summary>
public sealed record PriceFileOptions
{
    /// <summary>Whether the day or the month comes first, for a file whose dates do not show it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>What the headings name. Null works it out, and refuses a table that could be either.</summary>
    public TableLayout? Layout { get; init; }

    /// <summary>Set for a file of simple returns, which are compounded into prices from 100. Null for a file of prices.</summary>
    public ReturnUnit? Returns { get; init; }
}

namespace Drmv.MarketData;

/// <summary>What a price file may not show about itself.</summary>
public sealed record PriceFileOptions
{
    /// <summary>Whether the day or the month comes first, for a file whose dates do not show it.</summary>
    public DateOrder? DateOrder { get; init; }
}

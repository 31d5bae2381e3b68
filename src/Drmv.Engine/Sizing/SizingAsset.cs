namespace Drmv.Engine.Sizing;

/// <summary>An asset that can be traded now.</summary>
/// <param name="Price">The price of one share, above zero.</param>
/// <param name="Held">The shares held, which may be a fraction even where orders are whole.</param>
/// <param name="Weight">Its target share of equity. 0 sells it all, unless only purchases are allowed.</param>
internal readonly record struct SizingAsset(decimal Price, decimal Held, double Weight)
{
    /// <summary>Whether it has left the portfolio's assets, so that its sale is forced.</summary>
    public bool IsDropped { get; init; }

    /// <summary>The caps that it counts toward: its own, and those of its groups.</summary>
    public IReadOnlyList<WeightCap> Caps { get; init; } = [];
}

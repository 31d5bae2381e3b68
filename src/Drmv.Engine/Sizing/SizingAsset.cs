namespace Drmv.Engine.Sizing;

/// <summary>An asset that can be traded now.</summary>
/// <param name="Price">The price of one share, above zero.</param>
/// <param name="Held">The shares held, which may be a fraction even where orders are whole.</param>
/// <param name="Weight">Its target share of equity. 0 sells it all.</param>
internal readonly record struct SizingAsset(decimal Price, decimal Held, double Weight);

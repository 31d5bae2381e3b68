namespace Drmv.MarketData;

/// <summary>Something in one ticker's prices that looks wrong or was mended, but does not stop a run.</summary>
/// <param name="Ticker">The ticker.</param>
/// <param name="Date">The day it happened or began.</param>
/// <param name="Message">Whole sentences that name the ticker and the date.</param>
public sealed record Finding(string Ticker, DateOnly Date, string Message);

using System.Globalization;

namespace Drmv.MarketData;

/// <summary>An amount of money.</summary>
/// <param name="Amount">How much.</param>
/// <param name="Currency">A code such as USD or GBp, a sign that several currencies share, or null where nothing names it.</param>
public readonly record struct CurrencyAmount(decimal Amount, string? Currency)
{
    /// <summary>As in 1,500.25 USD, or $1,500.25.</summary>
    public override string ToString() => Currency == "$"
        ? Amount.ToString("$#,0.00;-$#,0.00", CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{Amount:N2} {Currency}").TrimEnd();
}

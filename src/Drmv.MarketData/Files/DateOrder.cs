namespace Drmv.MarketData;

/// <summary>How to read a date such as 01/02/2024 in a file whose other dates do not settle it.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year: 1 February 2024.</summary>
    Dmy,

    /// <summary>Month, day, year: 2 January 2024.</summary>
    Mdy,
}

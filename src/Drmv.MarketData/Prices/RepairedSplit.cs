namespace Drmv.MarketData;

/// <summary>A split that the source reported but left out of its adjusted closes, and that has been applied to them.</summary>
/// <param name="Date">The day on which the closes jump, which is taken as the first on the new shares.</param>
/// <param name="ReportedDate">The day that the source gives, at most seven sessions from the jump.</param>
/// <param name="Ratio">New shares for each old one.</param>
public readonly record struct RepairedSplit(DateOnly Date, DateOnly ReportedDate, double Ratio);

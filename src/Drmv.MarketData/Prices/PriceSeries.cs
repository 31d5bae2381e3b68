namespace Drmv.MarketData;

/// <summary>One ticker's bars, all from one download.</summary>
public sealed record PriceSeries
{
    /// <summary>The ticker as it was requested, or as the source spells it where all were requested.</summary>
    public required string Ticker { get; init; }

    /// <summary>Daily or weekly bars, oldest first. A day with no price has no bar.</summary>
    public required IReadOnlyList<Bar> Bars { get; init; }

    /// <summary>Whether the bars carry <see cref="Bar.Close"/> as traded, and <see cref="Actions"/> lists every dividend and split.</summary>
    public bool IsAsTraded { get; init; }

    /// <summary>The dividends and splits that the source reports, oldest first.</summary>
    public IReadOnlyList<CorporateAction> Actions { get; init; } = [];

    /// <summary>The currency of the prices, where the source names it. Case matters: GBp is pence.</summary>
    public string? Currency { get; init; }

    /// <summary>The column or field that <see cref="Bar.AdjustedClose"/> was read from.</summary>
    public string? Column { get; init; }

    /// <summary>For a series that is not as traded: the dividends that its source reports, measured before its other close was dropped.</summary>
    internal IReadOnlyList<Payout>? Payouts { get; init; }
}

/// <summary>One session's prices, or one week's in a weekly file.</summary>
/// <param name="Date">The session's date at its exchange.</param>
/// <param name="AdjustedClose">The close adjusted for splits and dividends, as far as the source does so. Returns come from it.</param>
/// <param name="Close">The close as traded, or <paramref name="AdjustedClose"/> again where the series is not as traded.</param>
/// <param name="Open">The open on the same scale as <paramref name="Close"/>, or NaN where there is none.</param>
public readonly record struct Bar(DateOnly Date, double AdjustedClose, double Close, double Open)
{
    /// <summary>A bar from a source that gives only an adjusted close.</summary>
    public Bar(DateOnly date, double adjustedClose)
        : this(date, adjustedClose, adjustedClose, double.NaN)
    {
    }

    /// <summary>The bar with the adjusted close for both, and the open scaled to match.</summary>
    internal Bar OnAdjustedScale() =>
        new(Date, AdjustedClose, AdjustedClose, Open * (AdjustedClose / Close) is > 0 and < double.PositiveInfinity and var open ? open : double.NaN);
}

/// <summary>A dividend, a split, or both on one day. The split comes first.</summary>
/// <param name="ExDate">The first session that trades without the dividend, or on the new shares.</param>
/// <param name="Dividend">The cash for each share as it traded on <paramref name="ExDate"/>; 0 for none.</param>
/// <param name="SplitRatio">New shares for each old one: 4 for a 4-for-1, and 1 for none.</param>
public readonly record struct CorporateAction(DateOnly ExDate, double Dividend, double SplitRatio)
{
    /// <summary>The part of <see cref="Dividend"/> that a fund pays out as a capital gain.</summary>
    public double CapitalGain { get; init; }

    internal bool ChangesHoldings => Dividend != 0 || SplitRatio != 1;

    /// <summary>Joins a capital gain that is listed beside the dividend. Yahoo's dividend holds it already, unless it is too small to.</summary>
    internal CorporateAction WithListedGain(double gain) => this with { Dividend = Dividend < gain * 0.99 ? Dividend + gain : Dividend, CapitalGain = gain };

    /// <summary>The splits alone, which adjusted closes may still lack.</summary>
    internal static CorporateAction[] SplitsOf(IEnumerable<CorporateAction> actions) =>
        [.. actions.Where(action => action.SplitRatio != 1).Select(action => new CorporateAction(action.ExDate, 0, action.SplitRatio))];
}

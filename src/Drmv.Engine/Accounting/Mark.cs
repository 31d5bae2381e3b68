namespace Drmv.Engine.Accounting;

/// <summary>A closing price, and the session that it is from.</summary>
public readonly record struct Mark(decimal Price, DateOnly Date)
{
    /// <summary>What came before it in the same download, so that a later one can tell a corrected close from a rescaled history.</summary>
    public EarlierCloses Earlier { get; init; }
}

/// <summary>Two earlier weekly closes, each as a multiple of a mark's price. 0 where there was none.</summary>
public readonly record struct EarlierCloses(float WeekBefore, float FourWeeksBefore);

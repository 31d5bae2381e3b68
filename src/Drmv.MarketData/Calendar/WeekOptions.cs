namespace Drmv.MarketData;

/// <summary>Where a weekly row's weekend date lies against the close that it carries.</summary>
public enum WeekendRows
{
    /// <summary>The date comes before the close, as vendors have it.</summary>
    Before,

    /// <summary>The date comes after the close, as pandas has it.</summary>
    After,
}

/// <summary>What to do about a jump of 50 times or more, either way, that no reported split explains.</summary>
public enum UnitJumps
{
    /// <summary>Refuse the prices.</summary>
    Stop,

    /// <summary>Read a jump of 50 to 200 times as a slip between pence and pounds, and undo it. Refuse a larger one.</summary>
    Repair,

    /// <summary>Take the jump as real.</summary>
    Accept,
}

/// <summary>Which weeks a run uses, and how to read them.</summary>
public sealed record WeekOptions
{
    /// <summary>Says when each week ends.</summary>
    public required TradingCalendar Calendar { get; init; }

    /// <summary>The present. Bars of sessions that have not closed by then are ignored.</summary>
    public required DateTimeOffset Now { get; init; }

    /// <summary>The Friday of the first week to keep. Null sets no bound.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The Friday of the last week to keep. Only a bound: the prices may end sooner.</summary>
    public DateOnly? To { get; init; }

    /// <summary>Keep at most so many weeks, ending at the last whole one.</summary>
    /// <remarks>Where <see cref="From"/> is set too, whichever reaches further back wins.</remarks>
    public int? LastWeeks { get; init; }

    /// <summary>Also keep and check the closed sessions of the week after the last, for fills at the next open.</summary>
    public bool KeepFollowingWeek { get; init; }

    /// <summary>Whether the week <see cref="To"/> is due to be decided, and so cannot simply be left out for want of its last session.</summary>
    /// <remarks>Prices that lack only that session are then stale for <see cref="WeeklyPrices.StaleFor"/>, and used after that.</remarks>
    public bool IsLive { get; init; }

    /// <summary>Series that are not assets, such as a benchmark. They are checked, but have no say in the weeks or their last sessions.</summary>
    public IReadOnlyList<string> ReferenceTickers { get; init; } = [];

    /// <summary>Tickers whose price may rightly stand still, so that it is no finding when it does.</summary>
    public IReadOnlyList<string> SteadyPrices { get; init; } = [];

    /// <summary>How to read a weekly row that is dated on a weekend.</summary>
    public WeekendRows WeekendRows { get; init; }

    /// <summary>What to do about an unexplained jump.</summary>
    public UnitJumps UnitJumps { get; init; }
}
